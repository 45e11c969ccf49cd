package lrat

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
)

func TestDecimals(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for round := range int64(200_000) {
		for _, value := range []int64{round - 5, source.Int64N(2e8), 1e8 - round} {
			if got := string(appendDecimal([]byte("x"), value)); got != "x"+strconv.FormatInt(value, 10)+" " {
				t.Fatalf("%d became %q", value, got)
			}
		}
	}
}

// refuting has an engine refute pigeons whose variables are so far apart, beside a clause that it never sees.
func refuting(ctx context.Context, spacing int, memory int64) (*cnf.Formula, *Builder) {
	pigeons, _ := generate.Pigeonhole(7)
	input, names := &cnf.Formula{}, make([]uint32, pigeons.Variables())
	for variable := range names {
		names[variable] = uint32((variable+1)*spacing - 1)
	}
	for clause := range (packed.View{Formula: pigeons}).Clauses() {
		input.Add(dense.AppendSigned([]cnf.Literal{}, dense.AppendRenamed(nil, clause, names))...)
	}
	input.Add(cnf.Literal(input.Variables()+1), cnf.Literal(input.Variables()+2))
	builder := NewBuilder(ctx, packed.View{Formula: input}, memory)
	log := proof.NewWriter(builder, input.Variables(), proof.Journal, func(error) {}).NewLog(names)
	solver := engine.NewSmall(len(names), 1<<40, log)
	for clause := range (packed.View{Formula: pigeons}).Clauses() {
		solver.Add(clause)
	}
	solver.Try()
	return input, builder
}

func TestProofsFromMemoryOrAFileWhateverTheNumbering(t *testing.T) {
	for round, spacing := range []int{1, 1, 30_000_000} {
		input, builder := refuting(t.Context(), spacing, int64(round)<<30)
		var written bytes.Buffer
		if err := builder.WriteProof(&written, round == 1, 1+round); err != nil {
			t.Fatal(err)
		}
		report, err := drat.Check(t.Context(), input.Clauses(), &written)
		if err != nil || report.AbsentDeletions > 0 || report.Lemmas >= int(builder.follower.lemmas.next)-input.Len() || len(builder.follower.lemmas.chunks) < 2 {
			t.Errorf("round %d: %+v, %v", round, report, err)
		}
		if core, err := builder.Core(); err != nil || slices.Index(core, false) != input.Len()-1 || builder.Close() != nil {
			t.Errorf("round %d: the core is %v, %v", round, core, err)
		}
	}
}

func TestNoProofIsWrittenInPart(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, builder := refuting(ctx, 1, 1<<30)
	cancel()
	var written bytes.Buffer
	if err := builder.WriteProof(&written, true, 1); !errors.Is(err, context.Canceled) || builder.Close() != nil {
		t.Errorf("after cancelling: %v", err)
	}
	input, _ := generate.Pigeonhole(3)
	builder = NewBuilder(t.Context(), packed.View{Formula: input}, 0)
	if err := builder.WriteProof(&written, true, 1); err == nil || written.Len() > 0 || builder.Close() != nil {
		t.Errorf("without a refutation: %v", err)
	}
}
