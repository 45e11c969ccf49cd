package cnf

import (
	"errors"
	"fmt"
)

// finish judges the input as a whole, once it has ended.
func (p *parser) finish() error {
	if p.header.line == 0 && p.size() == 1 && !p.hasPrefix() {
		if p.prefixing.weighted() {
			p.warn(warnHeader, 1, "there are no clauses, so every assignment costs 0")
			return nil
		}
		if p.total == 0 {
			return p.errorAt(1, errors.New("empty input"))
		}
		return p.errorAt(1, errors.New("no header and no clauses"))
	}
	if err := p.finishClause(); err != nil {
		return err
	}
	declared := p.header.clauses
	switch {
	case p.header.line == 0 && p.prefixing.weighted():
	case p.header.line == 0:
		p.warn(warnHeader, 1, "no p cnf header, so a file cut short cannot be noticed")
		if p.emptyLine != 0 {
			p.warn(warnEmpty, p.emptyLine, "a 0 alone is an empty clause, which makes the formula unsatisfiable")
		}
	case p.clauses > declared && p.emptyLine != 0:
		// Taking a stray 0 for a clause would answer "unsatisfiable" to any formula.
		return p.errorAt(p.emptyLine, fmt.Errorf("extra (empty) clause; header says %d clauses, found %d "+
			"(a SATLIB trailer without its %%, a doubled 0, or 0-based variables?)", declared, p.clauses))
	case p.clauses > declared:
		p.warn(warnClauses, p.extraLine, fmt.Sprintf("declared %d clauses, found %d; all are kept", declared, p.clauses))
	case p.clauses < declared && !p.options.Relaxed:
		return p.errorAt(p.header.line, fmt.Errorf("declared %d clauses, found %d; the file may be truncated (--relaxed accepts it)", declared, p.clauses))
	case p.clauses < declared:
		p.warn(warnClauses, p.header.line, fmt.Sprintf("declared %d clauses, found %d; the file may be truncated", declared, p.clauses))
	}
	return p.checkLimits()
}

// finishClause deals with a last clause that no 0 ends.
func (p *parser) finishClause() error {
	if p.openLiterals() == 0 {
		if p.hasPrefix() {
			p.cutLine = p.prefixing.line
		}
		if p.cutLine == 0 {
			return nil
		}
		p.clauseLine, p.literalLine = p.cutLine, p.cutLine
	}
	lineEnded := p.line > p.literalLine && p.cutLine == 0
	switch {
	case lineEnded && p.clauses+1 == p.header.clauses:
		p.warn(warnUnfinished, p.clauseLine, "the last clause has no terminating 0; it is kept, as the clause count then matches")
		p.endClause()
	case p.clauses == 0 && p.literalLine > p.clauseLine:
		return p.errorAt(p.clauseLine, fmt.Errorf("clause begun on line %d has no terminating 0; newlines do not end clauses", p.clauseLine))
	case p.options.Relaxed:
		// Part of a clause says more than the whole, so keeping it could refute a satisfiable formula.
		p.warn(warnUnfinished, p.clauseLine, "the last clause has no terminating 0 and is left out")
		p.dropClause()
	default:
		return p.errorAt(p.clauseLine, fmt.Errorf("clause begun on line %d has no terminating 0; "+
			"the file may be cut short (--relaxed leaves the clause out)", p.clauseLine))
	}
	return nil
}
