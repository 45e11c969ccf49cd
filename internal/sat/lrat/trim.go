package lrat

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
)

// trimmed knows which lemmas the refutation needs.
type trimmed struct {
	*lemmas
	uses []use // by number
}

type use struct {
	last number // the last lemma that needs the clause, or zero
	name number // in the proof, which leaves no gaps
}

func trim(ctx context.Context, all *lemmas, empty number) (*trimmed, error) {
	t := &trimmed{lemmas: all, uses: pages.Zeros[use](int(all.next))}
	t.uses[empty].last = all.next
	var r reader
	for _, c := range slices.Backward(all.chunks) {
		some, err := r.read(all, c)
		if err != nil {
			return nil, err
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, l := range slices.Backward(some) {
			if t.uses[l.number].last != 0 {
				t.markHints(l)
			}
		}
	}
	var name number
	for index := 1; index < len(t.uses); index++ {
		if index <= all.inputs || t.uses[index].last != 0 {
			name++
			t.uses[index].name = name
		}
	}
	return t, nil
}

// markHints leaves out the resolvents with a clause that is gone by then. The hints of
// another resolvent may keep it, and then it takes a second look.
func (t *trimmed) markHints(l lemma) {
	for again := true; again; {
		skipping, skipped, marked := false, false, false
		for _, hint := range l.hints {
			switch {
			case hint&partnerBit != 0:
				skipping = t.uses[hint&^partnerBit].last == 0
				skipped = skipped || skipping
			case !skipping && t.uses[hint].last == 0:
				t.uses[hint].last, marked = l.number, true
			}
		}
		again = skipped && marked
	}
}
