package prepare

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// factor splits on the variable that is in the most open clauses, depth times over (Moritz and Springer).
func (r *reduction) factor(ctx context.Context, depth int) (instances, others [][]dense.Literal, err error) {
	switch root := [][]dense.Literal{nil}; {
	case r.refuted:
		return nil, root, nil
	case depth == 0:
		return root, nil, nil
	}
	p := newPropagator(r.formula)
	var split func(cube []dense.Literal, consistent bool)
	split = func(cube []dense.Literal, consistent bool) {
		if consistent && ctx.Err() == nil {
			variable, found := p.commonest()
			if len(cube) == depth || !found {
				instances = append(instances, cube)
				return
			}
			for _, literal := range []dense.Literal{dense.Positive(variable), dense.Positive(variable).Not()} {
				mark := len(p.trail)
				split(append(slices.Clip(cube), literal), p.assume(literal))
				p.undo(mark)
			}
		}
		others = append(others, cube)
	}
	split(nil, p.assumeUnits())
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return instances, others, nil
}
