package cnf

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

var errCutHeader = errors.New("the header is cut short; expected p cnf VARIABLES CLAUSES")

// header is the "p cnf" line. Its counts are checked against the clauses at the end.
type header struct {
	line      int64 // 0 if there is none
	variables int
	clauses   int64
}

// readHeader takes the rest of a line that begins with p.
func (p *parser) readHeader() error {
	format := strings.ToLower(string(p.word()))
	p.grouping.grouped = format == "gcnf" && p.options.Clause != nil
	if !p.takeFormat(format) && format != "cnf" && !p.grouping.grouped {
		if slices.Contains([]string{"", "c", "cn"}, format) && len(p.ahead(1)) == 0 {
			return p.errorAt(p.line, errCutHeader)
		}
		return p.errorAt(p.line, errors.New(describeHeader(format)))
	}
	if p.header.line != 0 {
		return p.errorAt(p.line, fmt.Errorf("a second header; the first is on line %d (two files joined?)", p.header.line))
	}
	if p.size() > 1 || p.hasPrefix() {
		return p.errorAt(p.line, errors.New("the header comes after clauses; it must come first"))
	}
	variables, err := p.headerCount("variable", MaxVariable)
	if err != nil {
		return err
	}
	clauses, err := p.headerCount("clause", math.MaxInt64-1)
	if err == nil && p.grouping.grouped {
		err = p.readGroupCount()
	} else if err == nil && p.prefixing.weighted() {
		err = p.readTop()
	}
	if err != nil {
		return err
	}
	if extra := p.word(); len(extra) > 0 {
		if !startsComment(extra) {
			return p.errorAt(p.line, fmt.Errorf("%q follows the header's two counts; clauses begin on the next line", extra))
		}
		p.comment(extra)
	}
	p.header = header{line: p.line, variables: int(variables), clauses: clauses}
	p.ceiling = uint64(variables)
	return nil
}

func (p *parser) headerCount(noun string, most int64) (int64, error) {
	word := p.unglue(p.word())
	count, valid := parseCount(word)
	switch {
	case len(word) == 0 && len(p.ahead(1)) == 0:
		return 0, p.errorAt(p.line, errCutHeader)
	case len(word) == 0:
		return 0, p.errorAt(p.line, errors.New("header needs variable and clause counts: p cnf VARIABLES CLAUSES"))
	case len(word) > 1 && word[0] == '-' && isDigit(word[1]):
		return 0, p.errorAt(p.line, fmt.Errorf("negative %s count %q", noun, word))
	case !valid:
		return 0, p.errorAt(p.line, fmt.Errorf("bad %s count %q in the header; it takes digits only", noun, word))
	case count > most || len(word) == longestWord:
		return 0, p.errorAt(p.line, fmt.Errorf("%s count too large: %s is above the limit of %d", noun, word, most))
	}
	return count, nil
}
