package portfolio

import (
	"slices"

	"github.com/racesat/racesat/formula/cnf"
)

// A shape is a kind of problem that profiles can have a share of their own for.
type shape uint8

const (
	anyShape shape = iota
	randomShape
	circuitShape
	fuzzyShape
	productShape // fuzzy, and not piecewise linear
)

func (s shape) parameter() string {
	return [...]string{"share", "share-random", "share-circuit", "share", "share-product"}[s]
}

func (s shape) isFuzzy() bool { return s >= fuzzyShape }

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
	case twoCommonestLengths >= clauses*99/100 && spread > 0.5 && spread < 1.6 && signs > 0.5 && signs < 1.6 && !hasCompanions(formula):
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

// hasCompanions reports whether the same two variables meet in clauses far more
// often than by chance, as those of a gate do. It looks at a sample of variables.
func hasCompanions(formula *cnf.Formula) bool {
	const sampleSize, longest = 64, 16
	var degrees [sampleSize]float64
	meetings, repeats := map[[2]int]float64{}, 0.0
	first := max(0, formula.Variables()-sampleSize) / 2
	for clause := range formula.Clauses() {
		if degrees[0] > 2000 {
			break // plenty to judge by
		}
		clause = clause[:min(len(clause), longest)]
		for _, literal := range clause {
			sample := literal.Variable() - 1 - first
			if sample < 0 || sample >= sampleSize {
				continue
			}
			for _, other := range clause {
				if pair := [2]int{sample, other.Variable()}; other != literal {
					repeats += meetings[pair]
					meetings[pair]++
					degrees[sample]++
				}
			}
		}
	}
	expected := 0.0
	for _, degree := range degrees {
		expected += degree * degree / 2 / float64(formula.Variables())
	}
	return repeats > 1.5*expected+20
}
