package detect

import (
	"strings"

	"github.com/racesat/racesat/internal/text/input"
)

// OPB reports whether a decoded text begins like a pseudo-Boolean problem: with its kind of
// comment, with an objective, or with a coefficient and a variable.
func OPB(head []byte) bool {
	const enough = 256
	text := strings.TrimLeftFunc(string(head[:min(len(head), 16*enough)]), input.IsBlank)
	line, _, _ := strings.Cut(input.UnifyLines(text[:min(len(text), enough)]), "\n")
	line = strings.ToLower(strings.Join(strings.FieldsFunc(line, input.IsBlank), ""))
	if strings.HasPrefix(line, "*") || strings.HasPrefix(line, "min:") {
		return true
	}
	unsigned := strings.TrimLeftFunc(line, func(character rune) bool { return character == '+' || input.IsMinus(character) })
	term := strings.TrimLeft(unsigned, "0123456789")
	variable := strings.TrimPrefix(strings.TrimPrefix(term, "*"), "~")
	named := len(variable) > 1 && (variable[0] == 'x' || variable[0] == 'v') && isNumeric(variable[1:2])
	return named && (term != unsigned || strings.HasSuffix(line, ";") && strings.Contains(line, "+") && strings.Contains(line, "="))
}

// WCNF judges a text without a header, which DIMACS and the MaxSAT format of 2022 may both be. It is
// sure if a hard clause or the evaluations' preamble shows. If all clauses so far begin with a number
// that is not negative, only the rest of the text or its name can tell.
func WCNF(head []byte) (sure, possible bool) {
	possible = true
	for line := range strings.Lines(input.UnifyLines(string(head))) {
		switch first, _ := cutWord(line); {
		case strings.EqualFold(first, "p"):
			return false, false
		case strings.EqualFold(first, "h") && !hasOperator(line) || strings.HasPrefix(line, "c Standardized MaxSAT Instance"):
			return true, true
		case first != "" && first[0] != 'c' && first[0] != 'C':
			possible = possible && strings.Trim(first, "+0123456789") == ""
		}
	}
	return false, possible
}
