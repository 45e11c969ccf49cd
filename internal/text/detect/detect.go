// Package detect tells file formats apart by their content. It only picks a reader,
// and so is lenient: a file with a mistake in it should reach the reader that can
// best explain the mistake. Whatever is neither fuzzy nor OPB goes to the DIMACS reader, which
// knows many foreign formats by name.
package detect

import (
	"strings"

	"github.com/racesat/racesat/internal/text/input"
)

// Fuzzy reports whether a decoded text that begins with head, its first 64 KiB or
// so, is in one of the fuzzy formats.
func Fuzzy(head []byte) bool {
	text := input.UnifyLines(string(head))
	for line := range strings.Lines(text) {
		if isHeader(line) {
			return false
		}
	}
	// A text may turn binary part of the way, as when a shell appends UTF-16 to it.
	if at := strings.IndexFunc(text, isBinary); at >= 0 {
		text = text[:strings.LastIndexByte(text[:at], '\n')+1]
	}
	if Lukasol(text) {
		return true
	}
	// The first line that only one side could have decides. Failing that, the others vote.
	votes := 0
	for line := range strings.Lines(text) {
		switch judge(uncommented(line)) {
		case fuzzy:
			return true
		case foreign:
			return false
		case maybeFuzzy:
			votes++
		case maybeForeign:
			votes--
		}
	}
	return votes > 0
}

// StrayWord returns the last word of a whole text and its line, if no line has more than a
// word, and else 0 for the line. The .fz format takes such a text for variables of degree 1,
// but it is more likely what is left of a header, or the last word of a program that died.
func StrayWord(whole []byte) (word string, line int) {
	for index, text := range strings.Split(input.UnifyLines(string(whole)), "\n") {
		text = uncommented(text)
		if text == "" {
			continue
		}
		if inner := strings.Trim(text, "() \t"); !isName(inner) && !isNumeric(inner) {
			return "", 0
		}
		word, line = text, index+1
	}
	return word, line
}

// Lukasol reports whether a fuzzy text, with LF line ends, is in lukasol's format.
func Lukasol(text string) bool {
	header, other := false, false
	for line := range strings.Lines(text) {
		line = uncommented(line)
		switch {
		case hasPrefixFold(line, "unit") && strings.Contains(line, "::"), strings.EqualFold(line, "f:"),
			strings.HasPrefix(line, "-=") && hasPrefixFold(strings.TrimLeftFunc(line[2:], input.IsBlank), "formula"):
			return true
		case line == "Sat" || line == "Cons":
			header = true
		case line != "" && line != "C:" && line != "c" && !strings.HasPrefix(line, "c "):
			other = true
		}
	}
	return header && !other // cut short before its first unit
}

// SATFuL reports whether a fuzzy text, with LF line ends, begins with low;high;formula.
func SATFuL(text string) bool {
	for line := range strings.Lines(text) {
		line = uncommented(line)
		if line != "" {
			low, rest, found := strings.Cut(line, ";")
			return found && (isNumeric(strings.TrimFunc(low, input.IsBlank)) || strings.Contains(strings.TrimRight(rest, ";"), ";"))
		}
	}
	return false
}

func uncommented(line string) string {
	line, _, _ = strings.Cut(line, "#")
	return strings.TrimFunc(line, input.IsBlank)
}

// isHeader knows p cnf and its relatives.
func isHeader(line string) bool {
	first, rest := cutWord(line)
	if first != "p" && first != "P" {
		return false
	}
	format, rest := cutWord(rest)
	count, _ := cutWord(rest)
	return strings.Contains(strings.ToLower(format), "cnf") && !hasOperator(format) || isName(format) && isNumeric(count)
}
