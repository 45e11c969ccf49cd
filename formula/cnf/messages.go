package cnf

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// warning is a kind of warning; each is given once.
type warning int

const (
	warnHeader warning = iota
	warnVariables
	warnClauses
	warnUnfinished
	warnEmpty
	warnMinus
	warnLeadingZero
	warningKinds
)

func (p *parser) errorAt(line int64, cause error) error {
	return fmt.Errorf("%s:%d: %w", p.options.Name, line, cause)
}

func (p *parser) warn(kind warning, line int64, cause string) {
	if !p.warned[kind] && p.options.Warn != nil {
		p.warned[kind] = true
		p.options.Warn(fmt.Sprintf("%s:%d: %s", p.options.Name, line, cause))
	}
}

// describeHeader says what a header of another format announces.
func describeHeader(format string) string {
	switch format {
	case "":
		return "header needs a format and counts: p cnf VARIABLES CLAUSES"
	case "wcnf":
		return "WCNF (MaxSAT), not CNF"
	case "gcnf":
		return "clauses in groups (gcnf), which only explain takes"
	case "inccnf":
		return "incremental CNF (inccnf) is not supported"
	case "knf", "cnf+":
		return "cardinality constraints (" + format + ") are not supported in plain CNF"
	case "edge", "col":
		return "a DIMACS graph, not CNF"
	}
	return fmt.Sprintf("the header names the format %q, not CNF; expected p cnf VARIABLES CLAUSES", format)
}

// refuseWord explains a word that has no place in DIMACS.
func (p *parser) refuseWord(word string) error {
	rest := p.ahead(longestWord)
	after := string(rest[:min(len(rest), longestWord)])
	cause := describeExtension(word, after)
	if cause == "" && p.header.line == 0 {
		cause = describeFormat(word, after)
	}
	if cause == "" {
		cause = describeWord(word)
		if first, _ := utf8.DecodeRuneInString(word); unicode.IsLetter(first) && p.header.line == 0 && p.size() == 1 {
			cause += " (read as DIMACS; if this is a fuzzy problem, give --format fz)"
		}
	}
	return p.errorAt(p.line, errors.New(cause))
}

// describeExtension knows the lines that other tools add to DIMACS.
func describeExtension(word, after string) string {
	fields := strings.Fields(after)
	if len(fields) > 0 && strings.Trim(fields[0], "-0123456789") != "" && len(word) == 1 {
		return "" // no literal follows
	}
	switch {
	case word[0] == 'x' && (strings.Contains(after, "=") || strings.Contains(after, " x")):
		return "looks like OPB (pseudo-Boolean), not CNF"
	case strings.TrimRight(strings.ToLower(word), "-0123456789") == "x":
		return "XOR constraints are not supported in plain CNF"
	case word == "h":
		return "a hard clause of WCNF (MaxSAT), not CNF"
	case word == "a" || word == "e":
		return "a quantifier line of QDIMACS (or a cube of incremental CNF), not CNF"
	case word == "d":
		return "a deletion line of a DRAT proof, not CNF"
	}
	return ""
}

// describeFormat knows the files that are mistaken for DIMACS.
func describeFormat(word, after string) string {
	switch {
	case word == "version" && strings.Contains(after, "git-lfs"):
		return "a Git LFS pointer, not CNF; fetch the file with git lfs pull"
	case word == "*" || word == "min:":
		return "looks like OPB (pseudo-Boolean), not CNF"
	case word == "aag" || word == "aig":
		return "an AIGER circuit, not CNF"
	case word == "s" || word == "v" || word == "SAT" || word == "UNSAT":
		return "looks like a solver's output, not CNF"
	case strings.HasPrefix(word, "%PDF"):
		return "a PDF document, not CNF"
	case isBinary(word):
		return ""
	case word[0] == '(' || word[0] == ';':
		return "looks like SMT-LIB, not CNF"
	case word[0] == '<':
		return "looks like HTML or XML, not CNF (a web page saved in place of the file?)"
	case strings.HasPrefix(word, `{\rtf`):
		return "an RTF document, not CNF; save it as plain text"
	case word[0] == '{' || word[0] == '[':
		return "looks like JSON, not CNF"
	}
	return ""
}

func isBinary(word string) bool {
	return !utf8.ValidString(word) || strings.ContainsFunc(word, unicode.IsControl)
}

func describeWord(word string) string {
	hint := "expected a literal or 0; comments begin with c"
	characters := []rune(word)
	foreign := slices.IndexFunc(characters, func(character rune) bool { return character >= utf8.RuneSelf })
	switch {
	case isBinary(word):
		hint = "binary data or a legacy encoding, not CNF text"
	case characters[0] == utf8.RuneError || characters[len(characters)-1] == utf8.RuneError:
		hint = "a broken character; the file may be cut short"
	case foreign >= 0:
		hint = fmt.Sprintf("%#U has no meaning outside a comment", characters[foreign])
	case strings.ContainsAny(word, ",;"):
		hint = "literals are separated by spaces, and have no separators within"
	case strings.Contains(word, ".") && strings.Trim(word, "+-.0123456789eE") == "":
		hint = "literals are whole numbers"
	}
	if quoted := fmt.Sprintf("%q", word); foreign >= 0 || len(quoted) != len(word)+2 {
		word = quoted
	}
	return fmt.Sprintf("bad token %s: %s", word, hint)
}
