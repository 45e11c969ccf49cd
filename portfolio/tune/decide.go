package tune

import (
	"context"
	"fmt"
	"slices"

	"github.com/racesat/racesat/profiles"
)

// A decision is one round's way from its search to its report.
type decision struct {
	*search
	heldOut []int
	report  Report
	tuned   assembly
}

// decide searches, compares and decides.
func decide(ctx context.Context, runner *runner, space *space, r round) (Report, error) {
	options := runner.options
	plan := newPlan(options, r, len(runner.files))
	training, heldOut := split(len(runner.files), plan.heldOut, options.Seed)
	d := decision{search: newSearch(runner, space, plan, training), heldOut: heldOut}
	d.report = Report{Workers: options.Workers, Timeout: plan.timeout, Partial: options.Shards > 0}
	for _, file := range heldOut {
		d.report.KeptAside = append(d.report.KeptAside, runner.files[file].Path)
	}
	chosen, err := d.choose(ctx)
	if err != nil {
		return Report{}, err
	}
	for _, c := range with(with(nil, chosen...), d.finalists...) {
		d.report.Finalists = append(d.report.Finalists, c.Name)
	}
	if len(chosen) == 0 {
		d.report.Notes = append(d.report.Notes, "No candidate solved a training file in time; try easier files, or a larger budget and timeout.")
	} else if !d.report.Partial {
		err = d.test(ctx)
	}
	if err != nil {
		return Report{}, err
	}
	report, written := d.report, setText(options.Start, nil)
	if report.Helped {
		written = setText(&d.tuned.set, d.tuned.comments)
	}
	if earlier := r.earlier; earlier.Helped && (!report.Helped || earlier.HeldOut.ratio() > report.HeldOut.ratio()) {
		earlier.Notes = append(slices.Clone(earlier.Notes), fmt.Sprintf("Another %g s found no better set.", plan.budget))
		report, written = earlier, withoutReport(earlier.TOML)
		report.Finalists = append(d.report.Finalists, earlier.Finalists...)
	}
	report.Seconds, report.Runs = r.earlier.Seconds+runner.elapsed, r.earlier.Runs+runner.runs
	report.TOML = signature + "\n#\n" + comment(report.String()) + written
	return report, nil
}

// test makes the set, and races it on files that the search never saw.
func (d *decision) test(ctx context.Context) (err error) {
	d.tuned = d.space.assemble(d.chosen, d.runner.options.Workers)
	if err := d.tryRule(ctx); err != nil {
		return err
	}
	d.report.Notes = d.tuned.notes
	for _, profile := range d.tuned.set.Profiles {
		d.report.Profiles = append(d.report.Profiles, describe(profile))
	}
	final := duel{d.runner, d.plan, [2]string{"starting set", "tuned set"}, [2]*profiles.Set{d.runner.options.Start, &d.tuned.set}, 0}
	d.report.HeldOut, err = final.compare(ctx, "kept-aside", d.heldOut, mostHeldOutSeeds, d.plan.heldOutEnd)
	if err != nil {
		return err
	}
	d.report.Training, err = final.compare(ctx, "training", d.training, mostTrainingSeeds, d.plan.trainingEnd)
	d.report.Helped = d.report.HeldOut.isClear()
	if err == nil && d.report.Helped && d.plan.method == modelled {
		d.report.Ablation, err = d.ablate(ctx, d.tuned.members)
	}
	return err
}

// tryRule replaces the set by one that chooses by instance, if that beats it on the files kept aside.
func (d *decision) tryRule(ctx context.Context) error {
	found, err := d.bestRule(ctx)
	if found == nil || err != nil {
		return err
	}
	chooser := d.space.assembleBy(*found, d.runner.options.Workers)
	rivals := duel{d.runner, d.plan, [2]string{"tuned set", "choosing set"}, [2]*profiles.Set{&d.tuned.set, &chooser.set}, 1}
	outcome, err := rivals.compare(ctx, "choice-kept-aside", d.heldOut, mostHeldOutSeeds, (d.runner.elapsed+d.plan.heldOutEnd)/2)
	note := "did not clearly win on the files kept aside, and is left out"
	if outcome.isClear() {
		d.tuned, note = chooser, fmt.Sprintf("is %.2f times better on the files kept aside than one choice for all", outcome.ratio())
	}
	d.tuned.notes = append(d.tuned.notes, fmt.Sprintf("Choosing profiles by the feature %s %s.", found.feature, note))
	return err
}
