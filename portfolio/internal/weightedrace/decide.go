package weightedrace

import (
	"context"
	"sync"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/weighted/lower"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Constraints without a cost are a Boolean formula once they are encoded, and get all that is
// built for those. The specialists and the optimisers in that race get them as they are. If an
// encoding would be large, the optimisers race alone, and propagate the sums themselves.

const sumsShape race.Shape = "share-sums"

// All encodings together may have so many clauses, and so many more for each term.
const spareClauses, clausesPerTerm = 1_000_000, 20

// encode returns the problem as clauses, or nil if that takes too many.
func (p *problem) encode(ctx context.Context) *packed.Formula {
	const bytesPerClause = 400
	clauses := p.lowered.Clauses.Copy()
	most := clauses.Len() + min(spareClauses+clausesPerTerm*p.input.Size(), int(p.plan.Spare(heldCopies*p.input.Bytes())/bytesPerClause))
	for _, constraint := range p.lowered.Knapsacks {
		if ctx.Err() != nil || !encode.Knapsack(clauses, constraint, min(most-clauses.Len(), spareClauses/4)) {
			return nil
		}
	}
	for _, literals := range p.lowered.Parities {
		encode.Parity(clauses, literals)
	}
	return clauses.Formula
}

func (p *problem) decide(ctx context.Context, encoded *packed.Formula) (Result, error) {
	plan, origin := p.plan.For(contract.CNF), &cnfrace.Origin{Suits: p.takesAsStated, Check: func(model *cnf.Model) error {
		_, err := p.input.Cost(p.lowered.Lift(model))
		return err
	}}
	if len(p.lowered.Knapsacks) > 0 {
		plan, origin.Shape = p.plan.For(contract.Sums), sumsShape
	}
	var once sync.Once
	var unprepared error
	origin.Attempt = func(attempting context.Context, e *race.Entrant) (*cnf.Model, bool, error) {
		if !e.Spend(setupTicks * int64(p.input.Size())) {
			return nil, false, nil
		}
		if !e.Can(contract.Optimise) {
			return p.askSpecialist(attempting, e)
		}
		once.Do(func() { unprepared = p.prepareUnencoded(ctx) })
		if unprepared != nil || p.prepared.Refuted || p.course.Refuted {
			return nil, unprepared == nil && e.Can(contract.Refute), unprepared
		}
		reply, err := e.Ask(attempting, contract.Request{Task: p.course.Task})
		return modelOf(p.prepared, reply), reply.Refuted, err
	}
	found, err := cnfrace.SolveEncoding(ctx, plan, encoded.Signed(), origin)
	if found.Model == nil {
		return Result{Outcome: found.Outcome}, err
	}
	return Result{Outcome: found.Outcome, Model: p.lowered.Lift(found.Model)}, err
}

func (p *problem) takesAsStated(e *race.Entrant) bool {
	return e.Can(contract.Optimise) || e.Can(contract.TakeParities) && len(p.lowered.Parities) > 0 ||
		e.Can(contract.TakeCounts) && len(p.lowered.Knapsacks) > 0
}

// prepareUnencoded makes the optimisers' task, and leaves the lowered problem as it is.
func (p *problem) prepareUnencoded(ctx context.Context) (err error) {
	clauses := p.lowered.Clauses.Copy()
	for _, literals := range p.lowered.Parities {
		encode.Parity(clauses, literals)
	}
	frozen := append(p.lowered.Frozen(), make([]bool, clauses.Variables()-p.lowered.Clauses.Variables())...)
	p.prepared, err = prepare.Formula(ctx, clauses, prepare.Units, packed.Setting{Frozen: frozen})
	if err == nil && !p.prepared.Refuted {
		p.course = lower.NewCourse(p.lowered, p.prepared)
	}
	return err
}

// askSpecialist encodes only what the solver cannot take.
func (p *problem) askSpecialist(ctx context.Context, e *race.Entrant) (*cnf.Model, bool, error) {
	clauses, request := p.lowered.Clauses.Copy(), contract.Request{}
	for _, literals := range p.lowered.Parities {
		if e.Can(contract.TakeParities) {
			request.Parities = append(request.Parities, literals)
		} else {
			encode.Parity(clauses, literals)
		}
	}
	for _, constraint := range p.lowered.Knapsacks {
		if e.Can(contract.TakeCounts) && constraint.IsCardinality() {
			request.Counts = append(request.Counts, constraint)
		} else {
			encode.Any(clauses, constraint, spareClauses)
		}
	}
	// With every variable frozen, this only tidies the clauses.
	frozen := make([]bool, clauses.Variables())
	for variable := range frozen {
		frozen[variable] = true
	}
	tidy, err := prepare.Formula(ctx, clauses, prepare.Renumber, packed.Setting{Frozen: frozen})
	if err != nil || tidy.Refuted {
		return nil, err == nil, err
	}
	request.Formula = tidy.Formula
	reply, err := e.Ask(ctx, request)
	return modelOf(tidy, reply), reply.Refuted, err
}

func modelOf(prepared *packed.Prepared, reply contract.Reply) *cnf.Model {
	if !reply.Satisfied {
		return nil
	}
	return prepared.Extend(reply.Values)
}
