package stated

import (
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
)

// Relation is how a Sum compares with its bound.
type Relation uint8

// The relations.
const (
	AtLeast Relation = iota
	AtMost
	Equal
)

func (r Relation) String() string { return [...]string{">=", "<=", "="}[r] }

// Term counts its Coefficient if its Literal is true.
type Term struct {
	Coefficient int64
	Literal     cnf.Literal
}

// Sum is a linear constraint. Its Terms may name a variable more than once.
type Sum struct {
	Terms    []Term
	Relation Relation
	Bound    int64
	// Large, if not nil, has the coefficients and then the bound, in the place of the small
	// ones. Without it, the sizes of them all add up to no more than 2^62.
	Large []*big.Int
}

// Coefficient is that of a term, to be read only.
func (s *Sum) Coefficient(index int) *big.Int {
	if s.Large != nil {
		return s.Large[index]
	}
	return big.NewInt(s.Terms[index].Coefficient)
}

// Limit is the bound, to be read only.
func (s *Sum) Limit() *big.Int {
	if s.Large != nil {
		return s.Large[len(s.Terms)]
	}
	return big.NewInt(s.Bound)
}

// excess is the value of the terms less the bound. It is small unless large is not nil.
func (s *Sum) excess(model *cnf.Model) (small int64, large *big.Int) {
	if s.Large == nil {
		for _, term := range s.Terms {
			if model.Holds(term.Literal) {
				small += term.Coefficient
			}
		}
		return small - s.Bound, nil
	}
	large = new(big.Int).Neg(s.Limit())
	for index, term := range s.Terms {
		if model.Holds(term.Literal) {
			large.Add(large, s.Large[index])
		}
	}
	return int64(large.Sign()), large
}

// SumBuilder makes Sums whose numbers are small if they can be. The zero SumBuilder is ready.
type SumBuilder struct {
	terms []Term
	large []*big.Int
	size  uint64
}

// Len counts the terms so far.
func (b *SumBuilder) Len() int { return len(b.terms) }

// Add adds a term. The large number, if not nil, stands for the small one and must not change.
func (b *SumBuilder) Add(small int64, large *big.Int, literal cnf.Literal) {
	const most = 1 << 62
	if large != nil && large.IsInt64() {
		small, large = large.Int64(), nil
	}
	b.size += min(uint64(max(small, -small)), most+1)
	if b.large == nil && (large != nil || b.size > most) {
		b.large = make([]*big.Int, len(b.terms), len(b.terms)+1)
		for index, term := range b.terms {
			b.large[index] = big.NewInt(term.Coefficient)
		}
	}
	if b.large != nil {
		if large == nil {
			large = big.NewInt(small)
		}
		b.large = append(b.large, large)
	}
	b.terms = append(b.terms, Term{small, literal})
}

// Finish gives the Sum its bound, as Add takes a number, and starts the next.
func (b *SumBuilder) Finish(relation Relation, small int64, large *big.Int) Sum {
	b.Add(small, large, 0)
	last := len(b.terms) - 1
	sum := Sum{Terms: append([]Term(nil), b.terms[:last]...), Relation: relation, Bound: b.terms[last].Coefficient, Large: b.large}
	*b = SumBuilder{terms: b.terms[:0]}
	return sum
}
