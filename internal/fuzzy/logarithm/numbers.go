package logarithm

import (
	"math/big"
	"slices"

	"github.com/racesat/racesat/internal/base/equations"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// coprimeBases gives numbers above one that share no factor, of which each part of each fraction is a product.
func coprimeBases(fractions []rational.Number, watch rational.Watch) (bases []*big.Int) {
	var pending []*big.Int
	for _, fraction := range slices.CompactFunc(slices.SortedFunc(slices.Values(fractions), rational.Number.Compare), rational.Number.Equal) {
		pending = append(pending, fraction.Big().Num(), fraction.Big().Denom())
	}
	for len(pending) > 0 {
		watch.Check()
		next, common := pending[len(pending)-1], new(big.Int)
		pending = pending[:len(pending)-1]
		if next.BitLen() <= 1 {
			continue
		}
		place := slices.IndexFunc(bases, func(base *big.Int) bool { return common.GCD(nil, nil, base, next).BitLen() > 1 })
		if place < 0 {
			bases = append(bases, next)
			continue
		}
		pending = append(pending, common, new(big.Int).Quo(next, common), new(big.Int).Quo(bases[place], common))
		bases = slices.Delete(bases, place, place+1)
	}
	return bases
}

// degreeOf takes one of the problem's constants.
func (s *Space) degreeOf(constant rational.Number) (degree Degree) {
	if constant.IsZero() {
		return Degree{isZero: true}
	}
	fraction := constant.Big()
	for index, base := range s.bases {
		if power := powerIn(fraction.Denom(), base) - powerIn(fraction.Num(), base); power != 0 {
			degree.cost = append(degree.cost, equations.Term{Variable: uint32(len(s.graph.Names) + index), Weight: rational.Whole(power)})
		}
	}
	return degree
}

func powerIn(number, base *big.Int) (power int) {
	rest, remainder := new(big.Int).Set(number), new(big.Int)
	for rest.QuoRem(rest, base, remainder); remainder.Sign() == 0; rest.QuoRem(rest, base, remainder) {
		power++
	}
	return power
}

// logarithmOf encloses the natural one of a whole number above one, within a few 2^-bits.
func logarithmOf(number *big.Int, bits int) dag.Range {
	// Each term of a series is cut by a unit or two, which these further bits take up.
	const guardBits = 64
	twos := number.BitLen() - 1
	sum := logarithmNear(big.NewInt(2), big.NewInt(1), bits+guardBits)
	sum.Mul(sum, big.NewInt(int64(twos)))
	sum.Add(sum, logarithmNear(number, new(big.Int).Lsh(big.NewInt(1), uint(twos)), bits+guardBits))
	sum.Rsh(sum, guardBits)
	end := func(units int64) rational.Number {
		return rational.FromBig(new(big.Rat).SetFrac(new(big.Int).Add(sum, big.NewInt(units)), new(big.Int).Lsh(big.NewInt(1), uint(bits))))
	}
	return dag.Range{Low: end(0), High: end(2)}
}

// logarithmNear is just below that of a fraction from 1 to 2, in units of 2^-bits: twice the series of artanh.
func logarithmNear(top, bottom *big.Int, bits int) *big.Int {
	less, more, sum := new(big.Int).Sub(top, bottom), new(big.Int).Add(top, bottom), new(big.Int)
	power := new(big.Int).Lsh(less, uint(bits)+1)
	power.Quo(power, more)
	less, more = less.Mul(less, less), more.Mul(more, more)
	for odd := int64(1); power.Sign() > 0; odd += 2 {
		sum.Add(sum, new(big.Int).Quo(power, big.NewInt(odd)))
		power.Quo(power.Mul(power, less), more)
	}
	return sum
}

// A radical is a root of a fraction.
type radical struct {
	power *big.Rat
	root  int64
}

// mostBits bounds a radical's fraction.
const mostBits = 1 << 18

// radicalOf is the degree that has a cost, given the degrees of cost 1 in each column. It has no root if it is too long.
func radicalOf(cost []equations.Term, columns []rational.Number) radical {
	const highestRoot = 1 << 10
	root, bits := int64(1), 0.0
	for _, term := range cost {
		root = term.Weight.CommonDenominator(root, highestRoot)
		bits += term.Weight.Abs().Float() * float64(columns[term.Variable].Bits())
	}
	if root == 0 || bits*float64(root) > mostBits {
		return radical{}
	}
	top, bottom := big.NewInt(1), big.NewInt(1)
	for _, term := range cost {
		exponent, factor := term.Weight.Mul(rational.Whole(int(root))).Big().Num(), columns[term.Variable].Big()
		if exponent.Sign() < 0 {
			exponent, factor = exponent.Neg(exponent), factor.Inv(factor)
		}
		top.Mul(top, new(big.Int).Exp(factor.Num(), exponent, nil))
		bottom.Mul(bottom, new(big.Int).Exp(factor.Denom(), exponent, nil))
	}
	return radical{new(big.Rat).SetFrac(top, bottom), root}
}

// wholeRoot is rounded down, by Newton's method from above.
func wholeRoot(number *big.Int, root int64) (floor *big.Int, isExact bool) {
	floor = new(big.Int).Lsh(big.NewInt(1), uint(int64(number.BitLen())/root+1))
	for floor.Sign() > 0 {
		next := new(big.Int).Quo(number, new(big.Int).Exp(floor, big.NewInt(root-1), nil))
		next.Quo(next.Add(next, new(big.Int).Mul(floor, big.NewInt(root-1))), big.NewInt(root))
		if next.Cmp(floor) >= 0 {
			break
		}
		floor = next
	}
	return floor, new(big.Int).Exp(floor, big.NewInt(root), nil).Cmp(number) == 0
}

// enclosure is one point if the radical is a fraction, and else two neighbours of 14 decimal places.
func (r radical) enclosure() dag.Range {
	const places = 1e14
	top, topIsExact := wholeRoot(r.power.Num(), r.root)
	if bottom, isExact := wholeRoot(r.power.Denom(), r.root); isExact && topIsExact {
		point := rational.FromBig(new(big.Rat).SetFrac(top, bottom))
		return dag.Range{Low: point, High: point}
	}
	scaled := new(big.Int).Exp(big.NewInt(places), big.NewInt(r.root), nil)
	floor, _ := wholeRoot(scaled.Quo(scaled.Mul(scaled, r.power.Num()), r.power.Denom()), r.root)
	return dag.Range{Low: rational.New(floor.Int64(), places), High: rational.New(floor.Int64()+1, places)}
}
