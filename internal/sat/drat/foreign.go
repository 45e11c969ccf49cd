package drat

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Several formats parse as DRAT that makes no sense. To reject such a proof would call
// it wrong, so they are told by their first steps and refused by name.

func refuseFormat(name string) error {
	return fmt.Errorf("this looks like %s, %w", name, ErrFormat)
}

// IsLRAT reports whether a file that starts with the sample looks like LRAT.
func IsLRAT(sample []byte) bool {
	return strings.TrimPrefix(foreignFormat(sample), "binary ") == "LRAT"
}

func (p *parser) isHinted() bool { return IsLRAT(p.buffer[p.position:]) }

// foreignFormat names the format of a proof that starts with the sample, unless that may be DRAT.
func foreignFormat(sample []byte) string {
	if bytes.IndexByte(sample, 0) >= 0 {
		switch {
		case sample[0] == 'o' && !bytes.HasPrefix(sample, []byte("o ")):
			return "binary FRAT"
		case sample[0] == 'i' || sample[0] == 'q':
			return "binary IDRUP"
		case looksBinary(sample) && hasBinaryHints(sample):
			return "binary LRAT"
		case looksBinary(sample):
			return ""
		}
	}
	const enoughLines = 20
	var lines [][]string
	for line := range strings.FieldsFuncSeq(string(sample), func(r rune) bool { return r == '\n' || r == '\r' }) {
		if words := strings.Fields(line); len(words) > 0 && words[0][0] != 'c' && !isHeader(line) {
			lines = append(lines, words)
		}
		if len(lines) > enoughLines {
			break
		}
	}
	if len(lines) == 0 {
		return ""
	}
	if name := formatByWord(lines[0]); name != "" {
		return name
	}
	isCut := len(sample) >= bufferSize-len(byteOrderMark)
	switch {
	case len(lines) > 2 || isCut && len(lines) == 2:
		lines = lines[:len(lines)-1]
	case isCut:
		lines[0][len(lines[0])-1] = "0"
	case len(lines) == 1 && !slices.Contains(lines[0], "d") && !isLoneRefutation(lines[0]):
		return "" // DRAT may have two steps on a line
	}
	return numberedFormat(lines)
}

// formatByWord goes by the words of a text's first line.
func formatByWord(words []string) string {
	line := strings.ToLower(strings.Join(words, " "))
	for _, known := range [][2]string{
		{"pseudo-boolean proof", "VeriPB"}, {"o proof", "a proof headed " + strconv.Quote(line[:min(len(line), 40)])},
		{"o ", "FRAT"}, {"p idrup", "IDRUP"}, {"p lidrup", "LIDRUP"}, {"i ", "IDRUP"}, {"q ", "IDRUP"}, {"p qrp", "QRP"},
		{"p cnf", "a formula"}, {"s satisfiable", "a model"}, {"v ", "a model"}, {"(", "an SMT proof"},
	} {
		if strings.HasPrefix(line, known[0]) {
			return known[1]
		}
	}
	if words[0] == "a" && words[len(words)-1] == "0" {
		return "FRAT"
	}
	return ""
}

// numberedFormat knows the formats whose every line is a clause's number, the clause, and its antecedents.
func numberedFormat(lines [][]string) string {
	name := "LRAT"
	for index, words := range lines {
		number, err := strconv.ParseUint(words[0], 10, 64)
		end := slices.Index(words, "0")
		switch {
		case err != nil || len(words) < 3:
			return ""
		case words[1] == "d":
		case words[1] == "*":
			name = "TraceCheck"
		case number == 0 || end < 0 || end+1+slices.Index(words[end+1:], "0") != len(words)-1 || end == len(words)-1:
			return ""
		case index == 0 && number == 1 && end == len(words)-2:
			name = "TraceCheck" // it lists the formula's clauses too
		}
	}
	return name
}

// isLoneRefutation reports whether the words are the empty clause with hints, all of them earlier clauses.
func isLoneRefutation(words []string) bool {
	own, _ := strconv.Atoi(words[0])
	return len(words) > 3 && words[1] == "0" && !slices.ContainsFunc(words[2:len(words)-1], func(word string) bool {
		hint, _ := strconv.Atoi(word)
		return hint < 1 || hint >= own
	})
}

// hasBinaryHints reports whether most additions are followed by a list of hints. Such a list may start
// with the byte of a step, so it must then name only earlier clauses.
func hasBinaryHints(sample []byte) bool {
	lists := bytes.Split(sample, []byte{0})
	votes := 0
	for index := 0; index+1 < len(lists); index++ {
		step, next := lists[index], lists[index+1]
		if !bytes.HasPrefix(step, []byte("a")) || index+2 == len(lists) && (len(next) == 0 || len(sample) < bufferSize) {
			continue
		}
		if len(step) > 1 && (len(next) == 0 || next[0] != 'a' && next[0] != 'd' || next[0] == 'd' && precede(next, step[1:])) {
			votes++
		} else {
			votes--
		}
	}
	return votes > 0 && !bytes.HasSuffix(sample, []byte("\x00a\x00"))
}

// precede reports whether the binary hints are all below the number that the step starts with.
func precede(hints, step []byte) bool {
	own, _ := binary.Uvarint(step)
	for len(hints) > 0 {
		hint, size := binary.Uvarint(hints)
		if size <= 0 {
			break // the sample is cut here
		}
		if hint >= own {
			return false
		}
		hints = hints[size:]
	}
	return own%2 == 0
}

// isHeader knows the lines that solvers write before a DRUP or DRAT proof.
func isHeader(line string) bool {
	line = strings.ToLower(strings.Join(strings.Fields(line), " "))
	return strings.HasPrefix(line, "%rup") || strings.HasPrefix(line, "%drup") ||
		slices.Contains([]string{"o proof drup", "o proof drat", "o proof rup", "p drup", "p drat", "s unsatisfiable"}, line)
}

// hasWitness reports whether a lemma repeats its first literal and goes on, as in DPR and DSR.
func hasWitness(numbers []int32) bool {
	return len(numbers) > 2 && slices.Contains(numbers[1:len(numbers)-1], numbers[0])
}
