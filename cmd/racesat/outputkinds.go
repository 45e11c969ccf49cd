package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/fuzzy/certificate"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/text/input"
)

const (
	// headSize is how much of a binary proof or a trace is looked at.
	headSize = 64 << 10
	// longestClause bounds a line of a text proof, in bytes.
	longestClause = 16 << 20

	unfinishedProof = "c this proof refutes nothing"
)

func compressedEndings() []string { return []string{".gz", ".xz", ".lzma", ".bz2", ".zst"} }

func hasFormulaName(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	for _, compressed := range compressedEndings() {
		name = strings.TrimSuffix(name, compressed)
	}
	return slices.Contains([]string{".cnf", ".dimacs", ".aig", ".aag", ".fz", ".limodsat"}, filepath.Ext(name))
}

// fileIs takes an empty file for one of any kind, and one that cannot be read for none.
func fileIs(path string, isKind func(io.Reader) bool) (is bool) {
	if info, err := os.Stat(path); err == nil && info.Size() == 0 {
		return true
	}
	err := withInput(path, func(file *os.File, _ string) error {
		content, err := input.Decompress(file)
		if err != nil {
			return err
		}
		is = isKind(content)
		return content.Close()
	})
	return is && err == nil
}

func isTrace(content io.Reader) bool {
	head, _ := bufio.NewReaderSize(content, headSize).Peek(headSize) // most are shorter
	line, _, _ := bytes.Cut(head, []byte("\n"))
	return bytes.HasPrefix(line, []byte(`{"seconds":`)) && bytes.Contains(line, []byte(`,"worker":`))
}

func isProof(content io.Reader) bool {
	buffered := bufio.NewReaderSize(content, headSize)
	head, _ := buffered.Peek(headSize) // most are shorter
	if drat.IsLRAT(head) || bytes.HasPrefix(head, []byte(certificate.Header)) {
		return true
	} else if bytes.IndexByte(head, 0) >= 0 {
		return isBinaryProof(head)
	}
	return isTextProof(buffered)
}

// In a binary proof, each step starts with a or d and ends with the only NUL that it has.
func isBinaryProof(head []byte) bool {
	for step := range bytes.SplitSeq(bytes.TrimSuffix(head, []byte{0}), []byte{0}) {
		if len(step) == 0 || step[0] != 'a' && step[0] != 'd' {
			return false
		}
	}
	return true
}

// A text proof is a list of clauses, as a formula without a header is. Only a deletion, or
// an end that no formula has, tells them apart.
func isTextProof(content io.Reader) bool {
	lines, ended := bufio.NewScanner(content), false
	lines.Buffer(nil, longestClause)
	for lines.Scan() {
		switch words := strings.Fields(lines.Text()); {
		case len(words) == 0:
		case words[0] == "c":
			ended = ended || lines.Text() == unfinishedProof
		case words[0] == "d":
			return isClause(words[1:])
		case !isClause(words):
			return false
		default:
			ended = len(words) == 1
		}
	}
	return ended && lines.Err() == nil
}

func isClause(words []string) bool {
	isNoNumber := func(word string) bool {
		_, err := strconv.Atoi(word)
		return err != nil
	}
	return len(words) > 0 && slices.Index(words, "0") == len(words)-1 && !slices.ContainsFunc(words, isNoNumber)
}
