package model

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/racesat/racesat/portfolio"
)

// Conflict names requirements that cannot all hold, though they can without any one of them. The names
// are in the order in which they were first required. There are none if the unnamed requirements are
// enough, and it is an error if the Model has a solution. If a limit comes while it narrows them
// down, it returns the fewest so far, with an error.
func (m *Model) Conflict(ctx context.Context, options portfolio.Options) ([]string, error) {
	n := &narrowing{Model: m, options: options, kept: map[string]bool{}}
	var names []string
	for _, required := range m.requirements {
		if required.name != "" && !n.kept[required.name] {
			names, n.kept[required.name] = append(names, required.name), true
		}
	}
	if conflicts, err := n.conflicts(ctx); err != nil {
		return nil, err
	} else if !conflicts {
		return nil, errors.New("there is no conflict: the requirements can all hold")
	}
	err := n.drop(ctx, names)
	return slices.DeleteFunc(names, func(name string) bool { return !n.kept[name] }), err
}

// narrowing runs a whole race for each question. A conflict among sums often comes down to counting,
// which one engine under assumptions would never finish.
type narrowing struct {
	*Model
	options portfolio.Options
	kept    map[string]bool // these conflict
}

func (n *narrowing) conflicts(ctx context.Context) (bool, error) {
	t := newTranslator()
	for _, required := range n.requirements {
		if required.name == "" || n.kept[required.name] {
			t.require(required.Bool)
		}
	}
	result, err := portfolio.SolveWeighted(ctx, t.problem(), n.options)
	switch {
	case err != nil || result.Status != portfolio.Unknown:
		return result.Status == portfolio.Unsatisfiable, err
	case ctx.Err() != nil:
		return false, context.Cause(ctx)
	}
	return false, fmt.Errorf("narrowing the conflict: %s", result.Reason)
}

// drop does without all the names if it can, and else tries each half. A few that are needed among
// many thus take few races.
func (n *narrowing) drop(ctx context.Context, names []string) error {
	keep := func(kept bool) {
		for _, name := range names {
			n.kept[name] = kept
		}
	}
	keep(false)
	conflicts, err := n.conflicts(ctx)
	keep(!conflicts)
	if err != nil || conflicts || len(names) < 2 {
		return err
	}
	if err := n.drop(ctx, names[len(names)/2:]); err != nil {
		return err
	}
	return n.drop(ctx, names[:len(names)/2])
}
