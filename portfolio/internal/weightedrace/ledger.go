package weightedrace

import (
	"context"
	"fmt"
	"math/big"
	"sync"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// nobody is the finder of a model that came from outside the race.
const nobody = -1

// book is the best of what all workers have found, in the input's terms.
type book struct {
	Link
	repeatable bool

	lock        sync.Mutex
	model       *cnf.Model
	values      []dense.Value
	cost, lower *big.Int
	found       exchange.Moment
	finder      int
	announced   *big.Int
}

// enter checks a model of the task against the input, and keeps it if it is the best.
func (p *problem) enter(values []dense.Value, claimed uint64, now exchange.Moment, finder int) error {
	model := p.lowered.Lift(p.prepared.Extend(values))
	cost, err := p.input.Cost(model)
	if err != nil {
		return fmt.Errorf("it returned a wrong model: %w", err)
	}
	if part, valid := p.course.Part(cost); !valid || part != claimed {
		return fmt.Errorf("its model costs %v, and not %v", cost, p.course.Whole(claimed))
	}
	p.book.keep(model, values, cost, now, finder)
	return nil
}

// keep lets the earlier in work win a tie, whichever came first in time.
func (b *book) keep(model *cnf.Model, values []dense.Value, cost *big.Int, now exchange.Moment, finder int) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.model == nil || cost.Cmp(b.cost) < 0 || cost.Cmp(b.cost) == 0 && b.repeatable && now.Before(b.found) {
		b.model, b.values, b.cost, b.found, b.finder = model, values, cost, now, finder
		if !b.repeatable {
			b.tell(model, cost)
		}
	}
}

func (b *book) tell(model *cnf.Model, cost *big.Int) {
	if b.Improved != nil && model != nil && (b.announced == nil || cost.Cmp(b.announced) < 0) {
		b.announced = cost
		b.Improved(model, new(big.Int).Set(cost))
	}
}

// announce tells of the best model, between races.
func (b *book) announce() { b.tell(b.model, b.cost) }

func (b *book) raise(lower *big.Int) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.model != nil && lower.Cmp(b.cost) > 0 {
		lower = b.cost // it holds only of better models
	}
	if b.lower == nil || lower.Cmp(b.lower) > 0 {
		b.lower = lower
		if b.Raised != nil {
			b.Raised(new(big.Int).Set(lower))
		}
	}
}

// ledger is an entrant's contract.Ledger.
type ledger struct {
	*problem
	entrant *race.Entrant
	seen    uint64 // the upper bound when it last looked
	offers  int64
	err     error
}

func (p *problem) newLedger(e *race.Entrant) *ledger {
	return &ledger{problem: p, entrant: e, seen: task.NoCost}
}

func (l *ledger) Offer(offered []dense.Value) {
	t := l.course.Task
	values := make([]dense.Value, t.Hard.Variables())
	for variable := range values {
		values[variable] = dense.ValueOf(offered[variable] == dense.True)
	}
	cost := t.Cost(values)
	if l.err != nil || cost >= l.Bounds().Upper {
		return
	}
	l.err = l.enter(values, cost, l.entrant.Port.Now(), l.entrant.Number)
	if l.err == nil {
		l.offers++
		l.entrant.Count("improvements", l.offers)
		l.entrant.Port.Post(exchange.Bounds{Upper: cost, Values: values})
	}
}

func (l *ledger) Raise(lower uint64) {
	if known := l.Bounds(); l.err == nil && lower > known.Lower {
		l.entrant.Port.Post(exchange.Bounds{Lower: lower, Upper: task.NoCost})
		l.book.raise(l.course.Whole(min(lower, known.Upper)))
	}
}

// Bounds are closed for a solver that has failed, so that it returns.
func (l *ledger) Bounds() exchange.Bounds {
	if l.err != nil {
		return exchange.Bounds{}
	}
	bounds := l.start.With(l.entrant.Port.Bounds())
	if bounds.Upper < l.seen && l.book.repeatable && l.entrant.Number == 0 {
		// Which worker is first in time varies, but not what one of them gets to see.
		model := l.lowered.Lift(l.prepared.Extend(bounds.Values))
		if cost, err := l.input.Cost(model); err == nil {
			l.book.tell(model, cost)
		}
	}
	l.seen = bounds.Upper
	return bounds
}

// relayHints posts the models that come from elsewhere.
func (p *problem) relayHints(ctx context.Context, port *exchange.Port, _ func()) {
	for {
		select {
		case <-ctx.Done():
			return
		case model := <-p.book.Hints:
			if cost, err := p.input.Cost(model); err == nil {
				p.book.keep(model, p.lowered.Values(model, p.prepared.Names), cost, port.Now(), nobody)
				port.Post(p.known())
			}
		}
	}
}
