package drat

import (
	"errors"
	"fmt"
	"slices"
)

// A judge checks lemmas of an LRAT proof on one goroutine, and changes nothing but itself.
type judge struct {
	*hintedChecker
	falses  []bool // by literal
	trail   []literal
	now     int64
	covered []int64
	_       [64]byte // keeps judges off each other's cache lines
}

func (j *judge) check(b *batch) {
	j.falses = append(j.falses, make([]bool, 2*len(j.variables.names)-len(j.falses))...)
	for {
		end := int(b.taken.Add(stepsPerTake))
		if end-stepsPerTake >= len(b.steps) {
			return
		}
		for index := end - stepsPerTake; index < min(end, len(b.steps)); index++ {
			s := &b.steps[index]
			if s.deletion {
				continue
			}
			j.now = b.first + int64(index)
			err := j.checkLemma(s, b.numbers[s.middle:s.end])
			j.undo(0)
			if err != nil {
				b.fail(index, j.reject(s, err.Error()))
				return
			}
		}
	}
}

// fail keeps the first fault, whichever judge finds it first.
func (b *batch) fail(index int, fault error) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.fault == nil || index < b.failed {
		b.failed, b.fault = index, fault
	}
}

func (j *judge) checkLemma(s *hintedStep, hints []int64) error {
	if j.falsify(s.literals, noLiteral) {
		return nil
	}
	hints, conflict, err := j.follow(hints)
	switch {
	case conflict || err != nil:
		return err
	case len(s.literals) == 0 || len(hints) == 0 && s.middle < s.end && s.partners > 0:
		return errors.New("its hints end without a conflict")
	}
	// Each negative hint names a clause with the negated pivot, and those after it refute their resolvent.
	resolved, common := s.literals[0].negation(), len(j.trail)
	for j.covered = j.covered[:0]; len(hints) > 0; j.undo(common) {
		name := -hints[0]
		partner := j.clauses.find(name, j.now)
		if partner == nil || !slices.Contains(partner.literals, resolved) {
			return fmt.Errorf("clause %d is not live with the negation of the first literal", name)
		}
		hints, conflict = hints[1:], j.falsify(partner.literals, resolved)
		if !conflict {
			hints, conflict, err = j.follow(hints)
		}
		if err != nil {
			return err
		} else if !conflict {
			return fmt.Errorf("the hints for its resolvent with clause %d end without a conflict", name)
		}
		for len(hints) > 0 && hints[0] > 0 {
			hints = hints[1:]
		}
		j.covered = append(j.covered, name)
	}
	return j.checkCover(resolved, s.partners)
}

// checkCover wants every clause with the literal named, even one whose resolvent is a tautology, as other checkers do.
func (j *judge) checkCover(resolved literal, partners int) error {
	slices.Sort(j.covered)
	j.covered = slices.Compact(j.covered)
	if len(j.covered) == partners {
		return nil
	}
	for clause := range j.clauses.allAt(j.now) {
		if _, listed := slices.BinarySearch(j.covered, clause.name); !listed && slices.Contains(clause.literals, resolved) {
			return fmt.Errorf("its hints give no conflict, and none is for its resolvent with clause %d", clause.name)
		}
	}
	return nil
}

// falsify makes the literals false but for one, and reports whether one is true.
func (j *judge) falsify(literals []literal, except literal) (conflict bool) {
	for _, l := range literals {
		switch {
		case l == except || j.falses[l]:
		case j.falses[l.negation()]:
			return true
		default:
			j.falses[l], j.trail = true, append(j.trail, l)
		}
	}
	return false
}

// follow takes hints up to a conflict or a negative one. Each must have one literal left at most.
func (j *judge) follow(hints []int64) (rest []int64, conflict bool, err error) {
	falses := j.falses
	for ; len(hints) > 0 && hints[0] > 0; hints = hints[1:] {
		clause := j.clauses.find(hints[0], j.now)
		if clause == nil {
			return nil, false, fmt.Errorf("its hint %d is no live clause", hints[0])
		}
		var left, count literal
		for _, l := range clause.literals {
			if !falses[l] {
				left, count = l, count+1
			}
		}
		switch {
		case count == 0:
			return hints[1:], true, nil
		case count > 1:
			return nil, false, fmt.Errorf("its hint %d has %d literals that are not false", hints[0], count)
		case !falses[left.negation()]:
			falses[left.negation()], j.trail = true, append(j.trail, left.negation())
		}
	}
	return hints, false, nil
}

func (j *judge) undo(kept int) {
	for _, l := range j.trail[kept:] {
		j.falses[l] = false
	}
	j.trail = j.trail[:kept]
}
