package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/fuzzyrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// solving is the coordinator of one problem. Only its own goroutine touches it.
type solving struct {
	*session
	problem  problem.Problem
	job      job
	upload   *upload
	agenda   *agenda
	progress func(portfolio.Event)
	news     chan news
	best     portfolio.Result // so far; without an answer, it has the last reason
	failure  error
	proof    []byte // once it has been checked
	answered bool   // some job ended without a failure
}

// news is a report on a part, or why there will be none.
type news struct {
	part   part
	report report
	err    error
}

// Solve is portfolio.Solve, SolveWeighted or SolveFuzzy on the workers.
func (c *Connection) Solve(ctx context.Context, p problem.Problem, options portfolio.Options) (portfolio.Result, error) {
	s := &solving{problem: p, progress: options.Progress, news: make(chan news)}
	result, err := s.solve(ctx, c, options)
	if err != nil && ctx.Err() != nil {
		s.best.Reason = context.Cause(ctx).Error()
		return s.best, nil
	}
	if err == nil && result.Status == portfolio.Unsatisfiable && options.Proof != nil {
		if _, err := options.Proof.Write(s.proof); err != nil {
			return portfolio.Result{}, fmt.Errorf("writing the proof: %w", err)
		}
	}
	return result, err
}

func (s *solving) solve(ctx context.Context, c *Connection, options portfolio.Options) (_ portfolio.Result, err error) {
	if options.Workers != 0 || options.Memory != 0 || options.Trace != nil {
		return s.best, errors.New("in a cluster, each worker process has its own Workers and Memory, and there is no Trace")
	}
	options.Profiles, err = orDefault(options.Profiles)
	if err != nil {
		return s.best, err
	}
	s.job, err = newJob(options)
	if err != nil {
		return s.best, err
	}
	packed, err := objectOf(s.problem)
	if err != nil {
		return s.best, err
	}
	s.warnOfUnused(options)
	if settled, err := s.plan(ctx, options, c.slice); s.agenda == nil {
		return settled, err
	}
	s.session, err = c.open(ctx, s.note)
	if err != nil {
		return s.best, err
	}
	var submitting sync.WaitGroup
	defer submitting.Wait()
	defer s.close()
	s.upload = &upload{object: packed}
	return s.coordinate(&submitting)
}

// warnOfUnused speaks for the workers, whose events stay with them.
func (s *solving) warnOfUnused(options portfolio.Options) {
	for _, message := range raceOptions(options).Unused(s.problem.Kind()) {
		s.emit(portfolio.Event{Kind: portfolio.Warning, Message: message})
	}
}

// plan makes the agenda, or returns what ended the call before there was one. A Boolean
// formula is factored here. Any other problem has no cubes, nor has a proof, and each worker factors.
func (s *solving) plan(ctx context.Context, options portfolio.Options, slice time.Duration) (portfolio.Result, error) {
	s.job.describe(s.problem)
	switch {
	case s.problem.Boolean == nil && s.job.Proof != nil:
		return portfolio.Result{}, fmt.Errorf("a proof is for Boolean formulas, and this is %v", s.problem.Kind())
	case s.problem.Boolean == nil || s.job.Proof != nil:
		s.agenda = newAgenda(nil, false, slice)
	case s.job.Factor == 0:
		s.agenda = newAgenda([][]cnf.Literal{nil}, false, slice)
	default:
		own := raceOptions(options)
		own.OnNote = s.note
		plan, err := race.NewPlan(own, contract.CNF, s.problem.Size())
		if err != nil {
			return portfolio.Result{}, err
		}
		cubes, outcome := cnfrace.Factor(ctx, plan, s.problem.Boolean)
		if len(cubes) == 0 {
			return reportOf(outcome).checked(s.problem)
		}
		s.agenda, s.job.Factor = newAgenda(cubes, true, slice), 0
	}
	return portfolio.Result{}, nil
}

func (s *solving) coordinate(submitting *sync.WaitGroup) (portfolio.Result, error) {
	for known := (census{}); ; {
		counted, recounted := s.counted()
		if counted.workers != known.workers || counted.cores != known.cores {
			known = counted
			s.note(fmt.Sprintf("cluster: %d worker processes, %d cores", counted.workers, counted.cores))
		}
		fit := s.fit()
		for next, due := s.agenda.next(fit); due; next, due = s.agenda.next(fit) {
			j := s.job
			j.Part, j.Unfit, j.Seed = &next, s.unfitKeys(), j.Seed+uint64(s.agenda.issued-1)<<40
			submitting.Go(func() { s.follow(j) })
		}
		if s.agenda.idle() && !s.answered {
			return portfolio.Result{}, s.failure
		} else if s.agenda.idle() {
			return s.best, nil
		}
		select {
		case <-s.life.Done():
			return s.best, context.Cause(s.life)
		case <-recounted:
			s.emit(portfolio.Event{Kind: portfolio.Running, Workers: s.standing(counted), Cost: s.best.Cost, LowerBound: s.best.LowerBound})
		case n := <-s.news:
			if n.err != nil {
				return s.best, n.err
			} else if n.report.Ending == fatal {
				return s.best, errors.New(n.report.Error)
			}
			if result, decided := s.take(n, fit); decided {
				return result, nil
			}
		}
	}
}

// follow sends the news of one job.
func (s *solving) follow(j job) {
	tell := func(r report, err error) {
		select {
		case s.news <- news{*j.Part, r, err}:
		case <-s.life.Done():
		}
	}
	tell(s.submit(s.life, j, s.upload, func(r report) { tell(r, nil) }))
}

// take acts on a report, and returns the answer if that settles the problem.
func (s *solving) take(n news, workers int) (_ portfolio.Result, decided bool) {
	result, err := s.believe(n.report)
	s.lock.Lock()
	if err != nil || n.report.showsUnfit() {
		s.unfit[n.report.Key] = true
	}
	distrusted := s.unfit[n.report.Key] && (result.Model == nil || result.Cost != nil) // a checked model is good from anyone
	s.lock.Unlock()
	if err != nil {
		s.failure = fmt.Errorf("worker %s: %w", n.report.Worker, err)
		s.best.Reason = s.failure.Error()
		s.emit(portfolio.Event{Kind: portfolio.Warning, Message: s.best.Reason})
	} else if n.report.Ending != declined {
		s.keep(result)
		s.answered = true
	}
	if n.report.Ending == finished {
		s.best.Reason = cmp.Or(result.Reason, s.best.Reason)
	}
	switch {
	case n.report.Ending == improving:
	case distrusted || n.report.Ending == declined:
		s.agenda.retry(n.part)
	case n.report.Ending == handedBack:
		s.agenda.handBack(n.part, n.report.Split, n.report.Afresh, workers)
	case result.Status == portfolio.Unknown || result.Reason != "":
		s.agenda.giveUp(n.part)
	case n.report.CubeOnly && (!n.part.IsCube || !s.agenda.refute()):
	default:
		if s.agenda.refuted > 0 {
			s.note(fmt.Sprintf("%d cubes were refuted", s.agenda.refuted))
		}
		s.note("the answer is from worker " + n.report.Worker)
		return result, true
	}
	return result, false
}

// believe checks a report against the problem, and against the best model so far.
func (s *solving) believe(r report) (portfolio.Result, error) {
	if r.Ending == failed {
		return portfolio.Result{}, errors.New(r.Error)
	}
	result, err := r.checked(s.problem)
	if result.Status == portfolio.Unsatisfiable && s.job.Proof != nil {
		if err := s.checkProof(r); err != nil {
			return portfolio.Result{}, err
		}
	}
	if s.best.Degree != nil && (result.Status == portfolio.Unsatisfiable ||
		result.Status == portfolio.Optimum && fuzzyrace.IsBetter(graphOf(s.problem), s.best.Degree, result.Degree)) ||
		s.best.Cost != nil && (result.Status == portfolio.Unsatisfiable || result.Status == portfolio.Optimum && s.best.Cost.Cmp(result.Cost) < 0) {
		return portfolio.Result{}, errors.New("its answer is wrong: a model that has been checked contradicts it")
	}
	return result, err
}

// keep remembers what to say if no answer comes.
func (s *solving) keep(result portfolio.Result) {
	if result.Workers != nil {
		s.best.Workers = result.Workers
	}
	s.keepCheaper(result)
	if result.Nearest != nil && s.best.Degree == nil {
		s.best.Nearest = result.Nearest
	}
	if result.Degree != nil && fuzzyrace.IsBetter(graphOf(s.problem), result.Degree, s.best.Degree) {
		s.best.Status, s.best.FuzzyModel, s.best.Degree, s.best.Nearest = portfolio.Satisfiable, result.FuzzyModel, result.Degree, nil
		s.emit(portfolio.Event{Kind: portfolio.Improved, FuzzyModel: result.FuzzyModel, Degree: result.Degree})
	}
}

func (s *solving) standing(counted census) []portfolio.Worker {
	return []portfolio.Worker{{Profile: "cluster", Solver: "cluster", Counters: map[string]int64{
		"processes": int64(counted.workers), "racers": int64(len(s.agenda.racing)),
		"open-cubes": int64(len(s.agenda.open) + s.agenda.cubesOut), "refuted-cubes": int64(s.agenda.refuted),
	}}}
}

func (s *solving) emit(event portfolio.Event) {
	if s.progress != nil {
		s.progress(event)
	}
}

func (s *solving) note(message string) {
	s.emit(portfolio.Event{Kind: portfolio.Note, Message: message})
}
