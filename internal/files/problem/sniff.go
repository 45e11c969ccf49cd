package problem

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/files/aiger"
	"github.com/racesat/racesat/internal/files/queries"
	"github.com/racesat/racesat/internal/text/detect"
	"github.com/racesat/racesat/internal/text/input"
)

// What a file's head may show, beside the formats that have a name.
const (
	anyFuzzy  = "a fuzzy format"
	anyDIMACS = "DIMACS or one of its dialects"
	// cnfOrWCNF has no header, and nothing yet that only one of the two could have.
	cnfOrWCNF = "DIMACS or WCNF"
)

// sniff tells a file's format, and returns a reader of all of it.
// An error in reading will come again there, where it gets its place.
func sniff(ctx context.Context, file *os.File, name string) (whole io.Reader, format string, err error) {
	// The head cannot reach far back, and a decoder fills its whole window before it gives any of it.
	const headBytes, headMemory = 64 << 10, 2 << 20
	var taken bytes.Buffer
	format = anyDIMACS
	if text, err := input.TextUntil(ctx, io.TeeReader(file, &taken), headMemory); err == nil {
		head, err := readHead(text, headBytes)
		_ = text.Close()
		format = formatOf(head, name)
		if format == anyFuzzy && err == nil && len(head) < headBytes {
			if err := refuseStrayWord(head, name); err != nil {
				return nil, "", err
			}
		}
	}
	// The DIMACS reader sizes its memory by a file that it is handed itself.
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if _, err := file.Seek(-int64(taken.Len()), io.SeekCurrent); err == nil {
			return file, format, nil
		}
	}
	return io.MultiReader(&taken, file), format, nil
}

// readHead stops early at incremental CNF, whose writer may be waiting for an answer.
func readHead(text io.Reader, size int) ([]byte, error) {
	head := make([]byte, size)
	for length := 0; ; {
		count, err := text.Read(head[length:])
		length += count
		if err == io.EOF || length == size {
			return head[:length], nil
		} else if err != nil || queries.Begins(head[:length]) {
			return head[:length], err
		}
	}
}

func formatOf(head []byte, name string) string {
	endings := strings.Split(strings.ToLower(name), ".")[1:]
	switch {
	case aiger.Begins(head):
		return "aiger"
	case queries.Begins(head):
		return "icnf"
	case detect.OPB(head) && slices.Contains(endings, "fz"):
		return anyFuzzy // its first label is min
	case detect.OPB(head):
		return "opb"
	case detect.Fuzzy(head):
		return anyFuzzy
	}
	switch sure, possible := detect.WCNF(head); {
	case sure || possible && slices.Contains(endings, "wcnf"):
		return "wcnf"
	case possible:
		return cnfOrWCNF
	}
	return anyDIMACS
}

func refuseStrayWord(text []byte, name string) error {
	const advice = "if this is a fuzzy problem, give --format fz"
	switch word, line := detect.StrayWord(text); {
	case line == 0:
		return nil
	case strings.EqualFold(word, "p"):
		return fmt.Errorf("%s:%d: the header is cut short; expected p cnf VARIABLES CLAUSES (%s)", name, line, advice)
	default:
		return fmt.Errorf("%s:%d: the format cannot be told from lone words such as %.40q; did the program that wrote the file fail? (%s)", name, line, word, advice)
	}
}
