package cnfrace

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Growing races on a formula that gains clauses between races. Its solvers go on with what they have learned.
type Growing struct {
	problem
	shape   race.Shape
	planned int // the formula's size when the lineup was made
	front   int // the first seat with a contract.Learner, or -1
	allLogs []*proof.Log
}

// A Call is what a Growing is asked beside its formula.
type Call struct {
	Assumptions []dense.Literal
	// Frozen only grows from call to call.
	Frozen   []uint32
	Steering contract.Steering
	// Polled is that of race.Job.
	Polled bool
	// Names is what the proof calls the variables.
	Names []uint32
	// Judge checks a model, on any goroutine. Keep is called if it wins.
	Judge func(values []dense.Value) (keep func(), err error)
}

// NewGrowing takes a writer that may be nil.
func NewGrowing(plan *race.Plan, formula *packed.Formula, writer *proof.Writer) *Growing {
	return &Growing{problem: problem{
		plan: plan, shared: &packed.Prepared{Formula: formula}, proof: writer, future: contract.Future{Incremental: true},
	}}
}

// Fit plans the memory at the first call, and whenever the formula has grown by
// half. The solvers stay, unless some have to go.
func (g *Growing) Fit() (fits bool, err error) {
	formula := g.shared.Formula
	if g.lineup != nil && formula.Size() <= g.planned+g.planned/2 {
		return true, nil
	}
	if g.lineup == nil {
		// Only clause learning carries anything from call to call, so it keeps its share.
		g.shape = shapeOf(formula)
		if g.shape == randomShape {
			g.shape = race.AnyShape
		}
	}
	lineup, err := lineUp(g.plan, g.shape, formula, formula)
	if lineup == nil {
		return false, err
	}
	if g.lineup != nil && lineup.Like(g.lineup) {
		lineup.Inherit(g.lineup)
	}
	g.lineup, g.planned, g.front = lineup, formula.Size(), slices.IndexFunc(lineup.Seats, isLearner)
	g.openLogs()
	return true, nil
}

// openLogs is for solvers that may be new. The old ones keep the logs that they began with.
func (g *Growing) openLogs() {
	if g.proof == nil {
		return
	}
	g.logs = nil
	for range g.lineup.Seats {
		g.logs = append(g.logs, g.proof.NewLog(nil))
	}
	g.allLogs = append(g.allLogs, g.logs...)
}

func isLearner(seat race.Seat) bool {
	_, is := seat.Solver.(contract.Learner)
	return is
}

// Front follows Fit. It gives the seat that may be used outside a race, or nil, and a request for it.
func (g *Growing) Front(call *Call) (*race.Seat, contract.Request) {
	if g.front < 0 {
		return nil, contract.Request{}
	}
	g.pose(call)
	request := g.request(g.front)
	request.Memory = g.lineup.MemoryOf(g.front)
	return &g.lineup.Seats[g.front], request
}

func (g *Growing) pose(call *Call) {
	g.future.Frozen, g.steering, g.judge = call.Frozen, call.Steering, call.Judge
	for _, log := range g.allLogs {
		log.Grow(call.Names)
	}
}

// Race follows Fit. After Unsatisfiable, it names the assumptions that failed.
func (g *Growing) Race(ctx context.Context, call *Call) (_ race.Outcome, failed []dense.Literal, err error) {
	g.pose(call)
	if err := g.lineup.Renew(); err != nil {
		return race.Outcome{}, nil, err
	}
	job := g.job([][]dense.Literal{call.Assumptions})
	job.Polled = call.Polled
	// The others could honour neither a preference nor the proof.
	if attempt := job.Attempt; g.proof != nil || call.Steering.Phases != nil || call.Steering.Order != nil {
		job.Attempt = func(ctx context.Context, e *race.Entrant, instance int) (race.Verdict, error) {
			if !isLearner(*e.Seat) {
				return race.Verdict{}, nil
			}
			return attempt(ctx, e, instance)
		}
	}
	outcome, err := g.lineup.Run(ctx, job)
	if err == nil && g.lineup.Faulty() {
		err = g.lineup.Renew() // before Front can hand out a broken solver
	}
	return outcome, g.failed, err
}
