package portfolio

import (
	"slices"

	"github.com/racesat/racesat/formula/cnf"
)

// A shape is a kind of formula that profiles can have a share of their own for.
// Its value is the name of that parameter.
type shape string

const (
	anyShape     shape = "share"
	randomShape  shape = "share-random"
	circuitShape shape = "share-circuit"
)

// shapeOf judges a formula by the statistics of its clauses.
func shapeOf(formula *cnf.Formula) shape {
	if formula.Variables() > formula.Size() {
		return anyShape
	}
	var lengths [16]int
	var oneSigned, expectedOneSigned float64
	occurrences := make([]uint32, formula.Variables()+1)
	for clause := range formula.Clauses() {
		negative := 0
		for _, literal := range clause {
			occurrences[literal.Variable()]++
			negative += int(uint32(literal) >> 31)
		}
		length := min(len(clause), len(lengths)-1)
		lengths[length]++
		expectedOneSigned += 2 / float64(int(1)<<length)
		if negative == 0 || negative == len(clause) {
			oneSigned++
		}
	}
	clauses, short := formula.Len(), lengths[1]+lengths[2]+lengths[3]
	slices.Sort(lengths[:])
	twoCommonestLengths := lengths[len(lengths)-1] + lengths[len(lengths)-2]
	// Drawn at random, clauses have one or two lengths, signs are coin tosses, and
	// occurrence counts have a variance near their mean.
	spread, signs := dispersion(occurrences), oneSigned/max(expectedOneSigned, 1)
	switch {
	case twoCommonestLengths >= clauses*99/100 && spread > 0.5 && spread < 1.6 && signs > 0.5 && signs < 1.6:
		return randomShape
	case short >= clauses*8/10 && clauses <= 8*formula.Variables():
		return circuitShape // a few short clauses define each gate's output
	}
	return anyShape
}

// dispersion is the variance of the counts that are not zero, over their mean.
func dispersion(counts []uint32) float64 {
	var used, sum, squares float64
	for _, count := range counts {
		if count > 0 {
			used, sum, squares = used+1, sum+float64(count), squares+float64(count)*float64(count)
		}
	}
	return squares/sum - sum/used
}
