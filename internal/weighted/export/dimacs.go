package export

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/weighted/lower"
	"github.com/racesat/racesat/internal/weighted/stated"
)

func fitsWCNF(weights []uint64) bool {
	total := uint64(0)
	for _, weight := range weights {
		if weight > math.MaxInt64 || weight >= math.MaxUint64-total {
			return false
		}
		total += weight
	}
	return true
}

// wcnf writes the format of 2022, without a header.
func (w *writer) wcnf(p *stated.Problem) error {
	units, weights, offset, err := softUnits(p.Objective)
	if err != nil || !fitsWCNF(slices.Concat(weights, p.Weights)) {
		return errors.New("the costs are too large for WCNF, whose weights go up to 2^63-1 and add up to less than 2^64-1; use opb")
	}
	hard, err := hardClauses(p)
	if err != nil {
		return err
	}
	w.text("c WCNF, in the format of the MaxSAT Evaluations since 2022\n")
	if offset.Sign() != 0 {
		w.text(fmt.Sprintf("c add %v to a cost to get the objective's value\n", offset))
	}
	largest := 0
	line := func(prefix string, clause ...cnf.Literal) {
		w.line(prefix, clause)
		for _, literal := range clause {
			largest = max(largest, literal.Variable())
		}
	}
	for clause := range hard.Clauses() {
		line("h ", clause...)
	}
	for index, unit := range units {
		line(strconv.FormatUint(weights[index], 10)+" ", unit)
	}
	weights = p.Weights
	for clause := range p.Soft.Clauses() {
		line(strconv.FormatUint(weights[0], 10)+" ", clause...)
		weights = weights[1:]
	}
	// Only a clause can declare a variable, and only a hard one shows the format.
	if last := cnf.Literal(p.Variables()); last > 0 && (largest < p.Variables() || hard.Len() == 0) {
		line("h ", last, -last)
	}
	return nil
}

// softUnits puts an objective as unit clauses, whose cost plus an offset is its value.
func softUnits(objective *stated.Sum) (units []cnf.Literal, weights []uint64, offset *big.Int, err error) {
	offset = new(big.Int)
	if objective == nil {
		return nil, nil, offset, nil
	}
	offset.Neg(objective.Limit())
	for index, term := range objective.Terms {
		weight, unit := objective.Coefficient(index), -term.Literal
		if weight.Sign() < 0 {
			offset.Add(offset, weight)
			weight, unit = new(big.Int).Neg(weight), term.Literal
		}
		if !weight.IsUint64() {
			return nil, nil, nil, strconv.ErrRange
		}
		units, weights = append(units, unit), append(weights, weight.Uint64())
	}
	return units, weights, offset, nil
}

// knf writes a header of plain CNF if there is no cardinality line.
func (w *writer) knf(p *stated.Problem) error {
	if p.Objective != nil || p.Soft.Len() > 0 {
		return errCost
	}
	clauses, counts := &p.Clauses, p.Sums
	if p.Format != stated.KNF {
		encoding, lowered := lower.Counts(p)
		converted, err := signed(encoding)
		if err != nil {
			return err
		}
		clauses, counts = converted, lowered
	}
	format := "cnf"
	if len(counts) > 0 {
		format = "knf"
	}
	w.text(fmt.Sprintf("p %s %d %d\n", format, max(p.Variables(), clauses.Variables()), clauses.Len()+p.Parities.Len()+len(counts)))
	for clause := range clauses.Clauses() {
		w.line("", clause)
	}
	for literals := range p.Parities.Clauses() {
		w.line("x", literals)
	}
	for _, count := range counts {
		literals := make([]cnf.Literal, len(count.Terms))
		for index, term := range count.Terms {
			literals[index] = term.Literal
		}
		w.line(fmt.Sprintf("k %d ", count.Bound), literals)
	}
	return nil
}
