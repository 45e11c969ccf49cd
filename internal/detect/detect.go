// Package detect tells file formats apart by their content. It only picks a reader,
// and so is lenient: a file with a mistake in it should reach the reader that can
// best explain the mistake. Whatever is not fuzzy goes to the DIMACS reader, which
// knows many foreign formats by name.
package detect

import (
	"slices"
	"strings"
	"unicode"
)

// Fuzzy reports whether a decoded text that begins with head, its first 64 KiB or
// so, is in one of the fuzzy formats.
func Fuzzy(head []byte) bool {
	text := Lines(string(head))
	for line := range strings.Lines(text) {
		if isHeader(line) {
			return false
		}
	}
	if strings.ContainsFunc(text, isBinary) {
		return false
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

// Lines returns the text with every line end as LF, and without padding at its end.
func Lines(text string) string {
	for _, ending := range [...]string{"\r\n", "\r", "\u0085", "\u2028", "\u2029"} {
		text = strings.ReplaceAll(text, ending, "\n")
	}
	return strings.TrimRight(text, "\x00\x1a")
}

// Blank reports whether a character is a space, or invisible as a stray byte-order mark is.
func Blank(character rune) bool {
	return unicode.IsSpace(character) || character > unicode.MaxASCII && unicode.Is(unicode.Cf, character)
}

// Lukasol reports whether a fuzzy text, with LF line ends, is in lukasol's format.
func Lukasol(text string) bool {
	header, other := false, false
	for line := range strings.Lines(text) {
		switch line = uncommented(line); {
		case hasPrefixFold(line, "unit") && strings.Contains(line, "::"), strings.EqualFold(line, "f:"),
			strings.HasPrefix(line, "-=") && hasPrefixFold(strings.TrimLeftFunc(line[2:], Blank), "formula"):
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
		if line = uncommented(line); line != "" {
			low, rest, found := strings.Cut(line, ";")
			return found && (isNumeric(strings.TrimFunc(low, Blank)) || strings.Contains(strings.TrimRight(rest, ";"), ";"))
		}
	}
	return false
}

func uncommented(line string) string {
	line, _, _ = strings.Cut(line, "#")
	return strings.TrimFunc(line, Blank)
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

func cutWord(text string) (word, rest string) {
	text = strings.TrimLeftFunc(text, Blank)
	if end := strings.IndexFunc(text, Blank); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}

func isBinary(character rune) bool { return character < ' ' && !unicode.IsSpace(character) }

func isNumeric(word string) bool {
	return strings.Trim(word, "0123456789+-−.,/") == "" && strings.ContainsAny(word, "0123456789")
}

func isName(word string) bool {
	return word != "" && !isNumeric(word) && !strings.ContainsFunc(word, func(character rune) bool {
		return character != '_' && !unicode.In(character, unicode.Letter, unicode.Number, unicode.Mark)
	})
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

func isAmong(word string, list ...string) bool {
	return slices.ContainsFunc(list, func(other string) bool { return strings.EqualFold(word, other) })
}
