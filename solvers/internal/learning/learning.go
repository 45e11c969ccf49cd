// Package learning is what the solvers built on the clause-learning engine share:
// its parameters and its counters. The defaults stand only in the table, so a solver
// that shows few of the parameters starts from cdcl's.
package learning

import (
	"fmt"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/solvers"
)

// LoadTicks is what it costs to give an engine a clause.
const LoadTicks = 4

// Parameters is the engine's table. The choices stand in the order of its constants.
func Parameters() []solvers.Parameter {
	return []solvers.Parameter{
		Mode("focused-first"),
		{Name: "mode-interval", Kind: solvers.Integer, Min: 1, Max: 1e8, Default: "1000", When: "mode in {focused-first, stable-first}", Help: "conflicts before the first change of style"},
		{Name: "phase", Kind: solvers.Choice, Choices: []string{"true", "false", "random"}, Default: "true", Help: "value that a variable is first tried with"},
		{Name: "order", Kind: solvers.Choice, Choices: []string{"last-first", "first-first", "shuffled"}, Default: "last-first",
			Help: "initial order of decisions; further copies of a profile always shuffle"},
		{Name: "decay", Kind: solvers.Real, Min: 0.5, Max: 0.9999, Default: "0.95", When: "mode != focused", Help: "fading of variable scores at each conflict in stable search"},
		{Name: "bump-reasons", Kind: solvers.Switch, Default: "true", Help: "also favour the variables just behind a learned clause"},
		{Name: "restart-margin", Kind: solvers.Real, Min: 0.5, Max: 4, Default: "1.1", When: "mode != stable", Help: "focused search restarts when recent glue is this many times the usual"},
		{Name: "restart-interval", Kind: solvers.Integer, Min: 1, Max: 1e6, Default: "1", When: "mode != stable", Help: "least conflicts between restarts in focused search"},
		{Name: "reluctant-period", Kind: solvers.Integer, Min: 1, Max: 1e6, Default: "1024", When: "mode != focused", Help: "conflicts in the shortest run of stable search"},
		{Name: "target-focused", Kind: solvers.Switch, Default: "false", When: "mode != stable", Help: "use target phases and rephasing in focused search too"},
		{Name: "rephase-interval", Kind: solvers.Integer, Min: 0, Max: 1e8, Default: "1000", Help: "conflicts before the first rephasing; 0 for none"},
		{Name: "walk-effort", Kind: solvers.Real, Min: 0, Max: 10, Default: "0.05", When: "rephase-interval != 0", Help: "local search for phases, as a share of the search's work"},
		{Name: "shrink", Kind: solvers.Switch, Default: "true", Help: "replace a level's literals in a learned clause by one where possible"},
		{Name: "reduce-interval", Kind: solvers.Integer, Min: 1, Max: 1e8, Default: "500", Help: "conflicts before learned clauses are first thinned out"},
		{Name: "reduce-share", Kind: solvers.Real, Min: 0.1, Max: 1, Default: "0.75", Help: "share of the unprotected learned clauses dropped each time"},
		{Name: "probe-interval", Kind: solvers.Integer, Min: 1, Max: 1e8, Default: "300", Help: "conflicts before the first probing and vivification"},
		{Name: "vivify-effort", Kind: solvers.Real, Min: 0, Max: 10, Default: "0.3", Help: "probing and vivification, as a share of the search's work"},
		{Name: "simplify-interval", Kind: solvers.Integer, Min: 0, Max: 1e8, Default: "2000", Help: "conflicts before the first simplification during search; 0 for none"},
		{Name: "growth", Kind: solvers.Integer, Min: 0, Max: 1000, Default: "16", When: "simplify-interval != 0", Help: "most clauses that eliminating a variable may add"},
		{Name: "share-glue", Kind: solvers.Integer, Min: 0, Max: 100, Default: "7", Help: "highest glue of a clause sent to other workers"},
		{Name: "share-size", Kind: solvers.Integer, Min: 0, Max: 1000, Default: "40", Help: "most literals in a clause sent to other workers"},
		{Name: "lucky", Kind: solvers.Switch, Default: "true", Help: "first try one value for all variables, in their order and against it"},
		{Name: "chrono-levels", Kind: solvers.Integer, Min: 0, Max: 1e9, Default: "100",
			Help: "longest jump back after a conflict, past which one step is taken instead; 0 for no limit"},
		{Name: "sweep-effort", Kind: solvers.Real, Min: 0, Max: 10, Default: "0.05", Help: "proving nearby variables equal, as a share of the search's work"},
		{Name: "add-variables", Kind: solvers.Switch, Default: "true", Help: "add variables that replace many clauses by few"},
	}
}

// Mode is the parameter for engine.Mode.
func Mode(initially string) solvers.Parameter {
	return solvers.Parameter{
		Name: "mode", Kind: solvers.Choice, Choices: []string{"focused-first", "stable-first", "focused", "stable"}, Default: initially,
		Help: "style of search: focused suits refutation, stable suits models, the others alternate",
	}
}

// Defaults is the options of an engine inside another solver. The table's last four
// techniques are tuned for cdcl alone, and are off.
func Defaults() engine.Options {
	settings, _ := solvers.NewSettings(Parameters(), nil) // the defaults are valid
	options := Options(settings)
	options.Lucky, options.ChronoLevels, options.SweepEffort, options.Addition = false, 0, 0, false
	return options
}

// ModeOptions is the options of a solver whose table has only Mode of the engine's parameters.
func ModeOptions(settings solvers.Settings, request contract.Request, race contract.Race) engine.Options {
	options := Defaults()
	options.Mode = engine.Mode(settings.Choice("mode"))
	Vary(&options, request, race)
	return options
}

// Vary seeds the options, and keeps a further copy of a profile from retracing the first one's steps.
func Vary(options *engine.Options, request contract.Request, race contract.Race) {
	options.Seed = race.Seed()
	if request.Copy > 0 {
		options.Order = engine.Shuffled
	}
}

// Options converts settings of Parameters.
func Options(settings solvers.Settings) engine.Options {
	conflicts := func(name string) int64 { return int64(settings.Integer(name)) }
	return engine.Options{
		Mode:             engine.Mode(settings.Choice("mode")),
		ModeInterval:     conflicts("mode-interval"),
		Phase:            engine.Phase(settings.Choice("phase")),
		Order:            engine.Order(settings.Choice("order")),
		Decay:            settings.Real("decay"),
		BumpReasons:      settings.Switch("bump-reasons"),
		RestartMargin:    settings.Real("restart-margin"),
		RestartInterval:  conflicts("restart-interval"),
		ReluctantPeriod:  conflicts("reluctant-period"),
		TargetFocused:    settings.Switch("target-focused"),
		RephaseInterval:  conflicts("rephase-interval"),
		WalkEffort:       settings.Real("walk-effort"),
		Shrink:           settings.Switch("shrink"),
		ReduceInterval:   conflicts("reduce-interval"),
		ReduceShare:      settings.Real("reduce-share"),
		ProbeInterval:    conflicts("probe-interval"),
		VivifyEffort:     settings.Real("vivify-effort"),
		SimplifyInterval: conflicts("simplify-interval"),
		NewSimplifier:    prepare.NewSimplifier,
		Growth:           settings.Integer("growth"),
		ShareGlue:        settings.Integer("share-glue"),
		ShareSize:        settings.Integer("share-size"),
		Lucky:            settings.Switch("lucky"),
		ChronoLevels:     uint32(settings.Integer("chrono-levels")),
		SweepEffort:      settings.Real("sweep-effort"),
		Addition:         settings.Switch("add-variables"),
	}
}

// Crew is the same for settings that simplify alike, and empty for those that never do.
func Crew(settings solvers.Settings) string {
	options := Options(settings)
	if options.SimplifyInterval == 0 {
		return ""
	}
	return fmt.Sprint(options.SimplifyInterval, options.Growth, options.SweepEffort, options.Addition)
}

// Room is the words to reserve for so many clauses and literals, with a quarter more for learning.
func Room(clauses, literals int) int { return (clauses + literals) * 5 / 4 }

// Reply is that of a solver whose engine has searched the request's own formula.
func Reply(searcher *engine.Engine, outcome engine.Outcome) (contract.Reply, error) {
	switch outcome {
	case engine.Satisfiable:
		return contract.Reply{Satisfied: true, Values: searcher.Model()}, nil
	case engine.Unsatisfiable:
		return contract.Reply{Refuted: true, Failed: searcher.Failed()}, nil
	case engine.OutOfMemory:
		return contract.Reply{}, contract.ErrMemory
	default:
		return contract.Reply{}, nil
	}
}

// Count reports an engine's counters.
func Count(race contract.Race, counters *engine.Counters) {
	race.Count("conflicts", counters.Conflicts)
	race.Count("decisions", counters.Decisions)
	race.Count("propagations", counters.Propagations)
	race.Count("restarts", counters.Restarts)
	race.Count("reductions", counters.Reductions)
	race.Count("exported", counters.Exported)
	race.Count("imported", counters.Imported)
	race.Count("vivified", counters.Vivified)
	race.Count("removed-variables", counters.Removed)
	race.Count("flips", counters.Flips)
}
