// Package preprocess makes a formula ready for the race, and knows the way back
// from a model of the result to a model of the input.
//
// Simplify renumbers the variables densely, so that memory follows the variables
// used, and then applies its passes under a work budget. Factor
// splits the result into instances, each described by the literals that it assumes.
package preprocess

import (
	"context"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
)

// Depth is how far Simplify goes.
type Depth uint8

const (
	// Full applies every technique.
	Full Depth = iota
	// Units propagates unit clauses, and no more.
	Units
	// Renumber only drops unused variables, repeated literals and tautologies.
	Renumber
)

// Options adjusts Simplify.
type Options struct {
	Depth Depth
	// Assume lists literals to be taken as unit clauses, at a Depth other than Renumber.
	Assume []cnf.Literal
}

// Simplified is a formula that has a model exactly if its input has.
type Simplified struct{ prepared packed.Prepared }

// Simplify simplifies the input, which it leaves unchanged. The only error is the context's.
func Simplify(ctx context.Context, input *cnf.Formula, options Options) (*Simplified, error) {
	prepared, err := prepare.Formula(ctx, packed.View{Formula: input}, prepare.Depth(options.Depth), packed.Setting{Assumed: dense.AppendDIMACS(nil, options.Assume)})
	if err != nil {
		return nil, err
	}
	return &Simplified{*prepared}, nil
}

// Formula is the result, which must not be changed. No clause of it names a
// variable twice, and it has an empty clause only if it is Refuted.
func (s *Simplified) Formula() *cnf.Formula { return s.prepared.Formula.Signed() }

// Refuted reports whether simplifying showed that the input has no model.
func (s *Simplified) Refuted() bool { return s.prepared.Refuted }

// Original is the input's variable behind one of Formula's.
func (s *Simplified) Original(variable int) int { return int(s.prepared.Names[variable-1]) + 1 }

// Extend turns a model of Formula into one of the input.
func (s *Simplified) Extend(model *cnf.Model) *cnf.Model {
	return s.prepared.Extend(packed.ValuesOf(model, len(s.prepared.Names)))
}
