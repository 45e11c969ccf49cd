// Package exhaustive is a specialist for formulas that a few variables decide, such as
// arithmetic on short words and ciphers with most of the key known. Clause learning does no
// better there than to try them all, at some thousands a second. This solver tries up to
// a billion (after Chen and others' exact simulation).
//
// It finds the variables with solvers/internal/backdoor, builds a circuit that gives all others
// from them, and runs that with solvers/internal/muxes. Its pace soon tells when it will
// end, so the race knows what share it is worth, and helpers divide the work evenly.
package exhaustive

import (
	"context"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/base/vector"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/backdoor"
	"github.com/racesat/racesat/solvers/internal/muxes"
)

const (
	// With so few inputs, trying them all is quicker than looking for fewer.
	fewInputs = 24
	// A row's offset must fit 32 bits, and a larger formula would take too long anyway.
	mostLiterals = 2_000_000
	// The order and the circuit take about so many bytes for each literal.
	bytesPerLiteral = 120
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "exhaustive",
		Help:  "tries all values of a few variables that decide the rest; gives up on other formulas",
		Takes: contract.CNF,
		Can:   contract.Refute | contract.Specialise | contract.Recruit,
		Parameters: []solvers.Parameter{
			{Name: "max-inputs", Kind: solvers.Integer, Min: 0, Max: muxes.MaxInputs, Default: "44", Help: "most variables whose values are tried"},
		},
		New: func(settings solvers.Settings) adapter.Solver {
			return solver{mostInputs: settings.Integer("max-inputs")}
		},
	}.Public()
}

type solver struct{ mostInputs int }

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	formula := request.Formula
	spare := request.Memory - bytesPerLiteral*int64(formula.Size())
	if formula.Size() > mostLiterals || spare < 0 {
		return contract.Reply{}, nil
	}
	kernel, err := vector.Choose()
	if err != nil {
		return contract.Reply{}, err
	}
	work := &meter.Meter{Spend: race.Spend}
	order := backdoor.Find(formula, fewInputs, s.mostInputs, work, func() { request.Claim(1) })
	if order == nil {
		work.Flush()
		return contract.Reply{}, nil
	}
	race.Count("inputs", int64(len(order.Inputs)))
	request.Claim(1)
	circuit := newCircuit(formula, order, work)
	if circuit == nil {
		return contract.Reply{}, nil
	}
	program := circuit.Compile(circuit.conditions)
	race.Count("gates", int64(program.Gates()))
	work.Count(10 * int64(circuit.Len()))
	work.Flush()
	request.Claim(0)
	runners := min(1+request.Helpers.Count, int(spare/program.Bytes()), int(program.Points()))
	if runners == 0 {
		return contract.Reply{}, nil
	}
	search := newSearch(circuit, program, kernel, runners)
	if runners > 1 {
		request.Helpers.Recruit(runners-1, search.run)
	}
	return search.run(request, race)
}
