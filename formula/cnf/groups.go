package cnf

import (
	"errors"
	"fmt"
	"math"
)

// NoGroup is the group of a clause in a file without groups.
const NoGroup = -1

// grouping is the state of a "p gcnf" file, in which each clause starts with {GROUP}.
type grouping struct {
	grouped bool
	last    int64 // by the header
	group   int   // of the clause being read, or NoGroup
}

func (p *parser) readGroupCount() (err error) {
	p.grouping.last, err = p.headerCount("group", math.MaxInt32)
	return err
}

// takeGroup takes the first word of a clause, and gives back a literal that is glued to it.
func (p *parser) takeGroup(word []byte) error {
	end := 1
	for end < len(word) && isDigit(word[end]) {
		end++
	}
	group, valid := parseCount(word[1:end])
	switch {
	case word[0] != '{' || end == len(word) || word[end] != '}' || !valid:
		return p.errorAt(p.line, errors.New("each clause of a p gcnf file starts with its group, as in {1}"))
	case group > p.grouping.last:
		return p.errorAt(p.line, fmt.Errorf("group %s is above the %d that the header declares", word[1:end], p.grouping.last))
	}
	p.grouping.group, p.position = int(group), p.position-(len(word)-end-1)
	return nil
}
