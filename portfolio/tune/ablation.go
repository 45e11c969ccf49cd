package tune

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"
)

const mostAblationSeeds = 20

// Change is one value of a tuned profile, and what it is worth.
type Change struct {
	// Profile counts from 1. Value is the tuned one.
	Profile   int    `json:"profile"`
	Parameter string `json:"parameter"`
	Value     string `json:"value"`
	// Ratio is the profile's PAR-2 with the parameter back at its default, over its own.
	Ratio float64 `json:"ratio"`
	// Runs counts those of each, alone on the training files.
	Runs int `json:"runs"`
}

// ablate undoes each change by itself. All variants get the same files and new seeds, for as long as the budget lasts.
func (s *search) ablate(ctx context.Context, members map[int]candidate) (changes []Change, err error) {
	var variants []candidate
	var pairs [][2]string // the names of a profile and of its variant, by change
	for _, place := range slices.Sorted(maps.Keys(members)) {
		c := members[place]
		variants = with(variants, c)
		for _, name := range slices.Sorted(maps.Keys(c.Values)) {
			values := maps.Clone(c.Values)
			delete(values, name)
			if variant, allowed := s.space.settle(c.Algorithm, values); allowed && !isOutside(c.Algorithm) {
				changes = append(changes, Change{Profile: place + 1, Parameter: name, Value: c.Values[name]})
				variants, pairs = with(variants, variant), append(pairs, [2]string{c.Name, variant.Name})
			}
		}
	}
	if len(changes) == 0 {
		return nil, nil
	}
	s.runner.note = "undoing the changes, one at a time"
	tasks, err := s.measure(ctx, "ablation", variants, mostAblationSeeds, s.plan.budget)
	if len(tasks) == 0 {
		return nil, err
	}
	totals := map[string]float64{}
	for _, t := range tasks {
		for index, variant := range variants {
			totals[variant.Name] += t.costs[index]
		}
	}
	for index, pair := range pairs {
		changes[index].Ratio, changes[index].Runs = totals[pair[1]]/totals[pair[0]], len(tasks)
	}
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Or(cmp.Compare(a.Profile, b.Profile), cmp.Compare(b.Ratio, a.Ratio)) })
	return changes, err
}

// measured has each of some candidates' PAR-2 on one file and seed.
type measured struct {
	file  int
	costs []float64
}

// measure runs all the candidates on passes through the training files, until a time. One that takes
// many times the mean of the first is stopped, and has missed that limit.
func (s *search) measure(ctx context.Context, stage string, candidates []candidate, seeds int, end float64) (tasks []measured, err error) {
	const slowest, leastPaced = 20, 3
	files, firsts := shuffled(s.training, &s.source), 0.0
	for number := range seeds * len(files) {
		next, seed, limit := measured{files[number%len(files)], make([]float64, len(candidates))}, uint32(s.source.Uint64()), s.plan.timeout
		if number >= leastPaced {
			limit = min(limit, slowest*firsts/float64(number))
		}
		err := s.runner.each(ctx, len(candidates), func(ctx context.Context, index int) error {
			wanted := job{Stage: stage, Contender: candidates[index].Name, File: next.file, Seed: seed, Limit: microseconds(limit)}
			outcome, err := s.runner.run(ctx, wanted, s.space.alone(candidates[index]), 1, end)
			next.costs[index] = max(outcome.PAR2(time.Duration(wanted.Limit)*time.Microsecond), leastSeconds)
			return err
		})
		if errors.Is(err, errOutOfTime) {
			break
		} else if err != nil {
			return nil, err
		}
		tasks, firsts = append(tasks, next), firsts+next.costs[0]
	}
	return tasks, nil
}
