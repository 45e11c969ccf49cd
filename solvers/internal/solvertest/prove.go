package solvertest

import (
	"bytes"
	"io"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/sat/lrat"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/solvers"
)

// Prove runs a specialist under a DRAT and an LRAT proof, and reports whether it refutes the
// formula. A wrong proof or model fails the test.
func Prove(t testing.TB, algorithm solvers.Algorithm, changes string, formula *cnf.Formula) (refuted bool) {
	t.Helper()
	const ticks, memory = 100_000_000, 1 << 26
	plain, err := prepare.Formula(t.Context(), packed.View{Formula: formula}, prepare.Units, packed.Setting{})
	if err != nil || plain.Refuted {
		return err == nil
	}
	builder := lrat.NewBuilder(t.Context(), packed.View{Formula: formula}, memory)
	defer func() { _ = builder.Close() }()
	var written bytes.Buffer
	for format, output := range map[proof.Format]io.Writer{proof.Binary: &written, proof.Journal: builder} {
		race := NewLimited(1, ticks)
		request := race.Request
		request.Formula, request.Proof = plain.Formula, proof.NewWriter(output, formula.Variables(), format, nil).NewLog(plain.Names)
		reply, err := adapter.Make(algorithm, contract.CNF, Settings(algorithm, changes)).Solve(t.Context(), request, race)
		request.Proof.Flush()
		if err == nil && reply.Satisfied {
			err = formula.Check(plain.Extend(reply.Values))
		}
		if err != nil {
			t.Fatalf("%s: %v", algorithm.Name, err)
		}
		refuted = reply.Refuted
	}
	if !refuted {
		return false
	}
	var hinted bytes.Buffer
	if err := builder.WriteProof(&hinted, true, 1); err != nil {
		t.Fatalf("%s: %v", algorithm.Name, err)
	}
	for _, text := range []*bytes.Buffer{&written, &hinted} {
		if _, err := drat.Check(t.Context(), formula.Clauses(), text); err != nil {
			t.Fatalf("%s: %v", algorithm.Name, err)
		}
	}
	return true
}
