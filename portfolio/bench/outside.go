package bench

import (
	"context"
	"sync"
	"time"

	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/profiles"
)

// A probe remembers which of a contender's outside programs refute anything. It tries one only when it
// first refutes without a proof.
type probe struct {
	lock    sync.Mutex
	answers map[string]bool // by profile
}

func (p *probe) ask(ctx context.Context, c contender, winner string, timeout time.Duration) (refutesAnything bool, err error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.answers == nil {
		p.answers = map[string]bool{}
	}
	for _, profile := range c.set.Profiles {
		if _, asked := p.answers[winner]; !asked && profile.Name == winner && len(trial.CommandOf(profile)) > 0 {
			alone := portfolio.Options{Workers: 1, Profiles: &profiles.Set{Profiles: []profiles.Profile{profile}}}
			p.answers[winner], err = trial.RefutesAnything(ctx, alone, timeout)
		}
	}
	return p.answers[winner], err
}
