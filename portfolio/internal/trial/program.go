package trial

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/process"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
)

// A proof's check gets so many timeouts, and at least so long.
const proofTimeouts, leastProofTime = 10, time.Minute

// A batch system signals every process of a job. A program's death is no fault if ours follows so soon.
const signalLag = 100 * time.Millisecond

// CommandOf is the words of a profile that runs an outside program, or nil.
func CommandOf(profile profiles.Profile) []string {
	settings, err := profile.Settings()
	if err != nil || profile.Algorithm.Name != "command" {
		return nil
	}
	return settings.List("command")
}

// FindProgram is the path of the outside program that a profile runs, or empty if it runs none.
func FindProgram(profile profiles.Profile) (string, error) {
	words := CommandOf(profile)
	if profile.Algorithm.Name != "command" {
		return "", nil
	} else if len(words) == 0 {
		return "", fmt.Errorf(`profile %s has no program; set one, as in command = ["kissat", "-q"]`, profile.Name)
	}
	path, err := exec.LookPath(words[0])
	if err != nil {
		return "", fmt.Errorf("profile %s: %w", profile.Name, err)
	}
	return path, nil
}

// IsProgram reports whether the options are for one outside program, with nothing for a race to do.
func IsProgram(options portfolio.Options) bool {
	if len(options.Profiles.Profiles) != 1 || options.Factor != 0 {
		return false
	}
	words := CommandOf(options.Profiles.Profiles[0])
	return len(words) > 0 && (options.Workers == 1 || process.Has(words, process.Workers))
}

// Run is the package's Run on the File's problem, except that an outside program by itself gets the
// file as it is, and only the program is timed.
func (f File) Run(ctx context.Context, p problem.Problem, options portfolio.Options, timeout time.Duration) (Outcome, error) {
	if !IsProgram(options) {
		return Run(ctx, p, options, timeout)
	}
	program, err := process.New()
	if err != nil {
		return Outcome{}, err
	}
	defer program.Close()
	profile := options.Profiles.Profiles[0]
	r := programRun{Process: program, words: CommandOf(profile), problem: p, timeout: timeout}
	r.call = process.Call{Proof: filepath.Join(program.Folder, "proof"), Seed: options.Seed, Workers: options.Workers}
	if p.Fuzzy != nil && process.Has(r.words, process.SMT) {
		if (*dag.Box)(p.Fuzzy).Query().IsRange {
			return Outcome{Reason: "SMT-LIB has no range"}, nil
		}
		r.call.File, err = writeCopy(filepath.Join(program.Folder, "problem.smt2"), smtScript{p.Fuzzy})
	} else {
		r.call.File, err = f.plain(ctx, p, program.Folder)
	}
	if err != nil {
		return Outcome{}, err
	}
	if err := r.run(ctx); ctx.Err() != nil {
		return Outcome{}, ctx.Err()
	} else if err != nil {
		r.outcome.Fault = profile.Name + ": " + err.Error()
	}
	if r.outcome.Answer != "" {
		r.outcome.Winner = profile.Name
	}
	return r.outcome, nil
}

// plain is the path of the file, or of an unpacked copy in the folder. A circuit becomes clauses.
func (f File) plain(ctx context.Context, p problem.Problem, folder string) (path string, err error) {
	if f.Path == "" || p.Circuit != nil {
		return writeCopy(filepath.Join(folder, "formula.cnf"), p.Boolean)
	}
	file, err := os.Open(f.Path)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	packed := bufio.NewReader(input.Until(ctx, file))
	if head, _ := packed.Peek(16); !input.IsCompressed(head) {
		return filepath.Abs(f.Path)
	}
	content, err := input.Decompress(packed)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	// Programs tell formats by the ending that is left.
	return writeCopy(filepath.Join(folder, "problem"+filepath.Ext(strings.TrimSuffix(f.Path, filepath.Ext(f.Path)))), bufio.NewReader(content))
}

func writeCopy(path string, content io.WriterTo) (string, error) {
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	_, err = content.WriteTo(file)
	return path, errors.Join(err, file.Close())
}

type programRun struct {
	*process.Process
	words   []string
	call    process.Call
	problem problem.Problem
	timeout time.Duration
	outcome Outcome
}

// run fills in the outcome. Its error is the program's fault.
func (r *programRun) run(ctx context.Context) error {
	notice := time.Duration(0)
	if r.problem.Optimises() {
		notice = process.LastModelWait
	}
	started := time.Now()
	limited, cancel := context.WithDeadline(ctx, started.Add(r.timeout))
	defer cancel()
	finished, err := r.Run(limited, r.call.Fill(r.words), process.Watch{Notice: func() time.Duration { return notice }})
	r.outcome.Seconds = min(time.Since(started), r.timeout).Seconds()
	if err != nil {
		return err
	}
	spent, peak := r.Usage()
	r.outcome.Usage = Usage{CPUSeconds: spent.Seconds(), PeakBytes: peak}
	if !finished {
		if r.problem.Optimises() {
			_ = r.takeModel() // it may have been cut off amid its lines
		}
		return nil
	}
	if r.Status() < 0 {
		time.Sleep(signalLag)
	}
	if err := r.CheckStatus(r.problem.Boolean == nil); err != nil {
		return err
	}
	switch {
	case r.problem.Boolean != nil:
		err = r.takeBoolean(ctx)
	case r.problem.Fuzzy != nil:
		err = r.takeFuzzy()
	default:
		err = r.takeWeighted()
	}
	if err == nil && r.outcome.Answer == "" {
		r.outcome.Reason = "the program gave up"
	}
	return err
}

func (r *programRun) takeBoolean(ctx context.Context) error {
	model, refuted, err := solution.Read(r.Printed())
	if err != nil {
		return fmt.Errorf("the output of %s: %w", r.words[0], err)
	}
	switch err := r.CheckAnswer(model != nil, refuted); {
	case err != nil:
		return err
	case model != nil:
		if err := r.problem.Boolean.Check(model); err != nil {
			return fmt.Errorf("wrong model: %w", err)
		}
		r.outcome.Answer = portfolio.Satisfiable.String()
	case refuted:
		r.outcome.Answer, r.outcome.Hearsay = portfolio.Unsatisfiable.String(), r.words[0]
		if process.Has(r.words, process.Proof) {
			return r.checkProof(ctx)
		}
	}
	return nil
}

func (r *programRun) checkProof(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, max(proofTimeouts*r.timeout, leastProofTime))
	defer cancel()
	proof, err := os.Open(r.call.Proof)
	if err != nil {
		return errors.New("it wrote no proof")
	}
	_, err = drat.CheckOn(ctx, r.problem.Boolean.Clauses(), proof, r.call.Workers)
	if err := errors.Join(err, proof.Close()); err != nil {
		return fmt.Errorf("its proof confirms nothing: %w", err)
	}
	r.outcome.Hearsay = ""
	return nil
}

func (r *programRun) takeWeighted() error {
	model, final, err := solution.ReadWeighted(r.Printed(), r.problem.Stated().Variables())
	if err == nil && model != nil {
		err = r.takeModel()
	}
	switch {
	case err != nil:
		return err
	case model != nil && !r.problem.Optimises():
		r.outcome.Answer = portfolio.Satisfiable.String()
	case model != nil && final:
		r.outcome.Answer, r.outcome.Hearsay = AnswerOf(portfolio.Result{Status: portfolio.Optimum, Cost: r.outcome.BestCost()}), r.words[0]
	case final:
		r.outcome.Answer, r.outcome.Hearsay = portfolio.Unsatisfiable.String(), r.words[0]
	}
	return nil
}

// takeModel checks a weighted problem's models, and notes the cost of the last.
func (r *programRun) takeModel() error {
	report, err := solution.CheckWeighted(r.problem.Stated(), r.Printed(), "the output of "+r.words[0])
	if report.Cost != nil {
		r.outcome.Improvements = &[]Improvement{{r.outcome.Seconds, report.Cost}}
	}
	return err
}

// RefutesAnything reports whether an outside program calls a small satisfiable formula unsatisfiable.
// Nothing else can show that on files that are all unsatisfiable.
func RefutesAnything(ctx context.Context, options portfolio.Options, timeout time.Duration) (bool, error) {
	var formula cnf.Formula
	for _, clause := range [][]cnf.Literal{{1, 2, 3}, {-1, -2}, {-2, -3}, {-1, -3}} {
		formula.Add(clause...)
	}
	outcome, err := File{}.Run(ctx, problem.Problem{Boolean: &formula}, options, timeout)
	return outcome.Answer == portfolio.Unsatisfiable.String(), err
}
