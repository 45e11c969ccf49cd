package automorphism

import (
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Conjugates lists a symmetry and what the others carry it to, up to so many moves in all. If
// it swaps two rows of a matrix and they shuffle the rows, that is the swap of every two. Those
// are symmetries too, and take no search.
func (f *Finder) Conjugates(first Permutation, others []Permutation, mostMoves int) []Permutation {
	var images [][]dense.Literal
	for _, other := range others {
		image := make([]dense.Literal, f.literals)
		for literal := range image {
			image[literal] = dense.Literal(literal)
		}
		for _, move := range other {
			image[move.From] = move.To
		}
		images = append(images, image)
	}
	found, known := []Permutation{first}, map[uint64]bool{first.hash(): true}
	for next := 0; next < len(found); next++ { //nolint:intrange // the list grows
		for _, image := range images {
			if len(found)*len(first) > mostMoves || !f.meter.Charge(len(first)) {
				return found
			}
			carried := make(Permutation, len(first))
			for index, move := range found[next] {
				carried[index] = Move{image[move.From], image[move.To]}
			}
			if hash := carried.hash(); !known[hash] {
				found, known[hash] = append(found, carried), true
			}
		}
	}
	return found
}

func (p Permutation) hash() (sum uint64) {
	for _, move := range p {
		sum += random.Mix(uint64(move.From)<<32 | uint64(move.To))
	}
	return sum
}
