package prepare

import (
	"testing"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/removal"
	"github.com/racesat/racesat/internal/sat/simplifier"
)

// Each shape stands beside one clause of all the variables up to its length.
func TestWorkIsLinearInAClausesLengthAndAChainsDepth(t *testing.T) {
	shapes := map[string]func(link, length int32) [][]int32{
		"units against the order": func(link, length int32) [][]int32 {
			if link == length-2 {
				return [][]int32{{-link}}
			}
			return [][]int32{{-link, link + 1}}
		},
		"equalities": func(link, _ int32) [][]int32 { return [][]int32{{-link, link + 1}, {link, -link - 1}} },
		"at most one": func(link, length int32) [][]int32 {
			return [][]int32{{-link, length + link}, {-link - 1, -length - link}, {-length - link, length + link + 1}}
		},
	}
	const length, mostTicksPerLink = 5000, 1500
	for name, shape := range shapes {
		ticks, outer, long := int64(0), make([]uint32, 2*length), make([]dense.Literal, length)
		for variable := range outer {
			outer[variable] = uint32(variable)
			long[variable%length] = dense.Positive(uint32(variable % length))
		}
		s := NewSimplifier(simplifier.Setting{Outer: outer, Stack: &removal.Stack{}, Spend: func(spent int64) bool { ticks += spent; return true }})
		s.Add(long, proof.Owned)
		for link := int32(1); link < length-1; link++ {
			for _, clause := range shape(link, length) {
				s.Add(dense.AppendDIMACS(nil, clause), proof.Owned)
			}
		}
		report := s.Run(simplifier.Effort{Ticks: 1 << 40, Gates: true})
		if !report.Complete || ticks > mostTicksPerLink*length {
			t.Errorf("%s: %d ticks a link, %+v", name, ticks/length, report)
		}
	}
}
