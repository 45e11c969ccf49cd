package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/files/aiger"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/portfolio"
)

// bufferSize is what a pipe usually holds.
const bufferSize = 64 << 10

var errAnswer = errors.New("writing the answer")

// printer writes the solve command's standard output, as lines or as JSON.
type printer struct {
	ctx      context.Context // ends when the run is stopped
	out      *bufio.Writer
	messages io.Writer
	err      error
	display  *display
	started  time.Time
	cutOff   time.Time // of long models, once one has found the run stopped

	json, quiet, noModel, listing, counting bool
	assuming                                bool // a refutation comes with its failed assumptions
	querying                                bool // answers are printed as they come

	seed        uint64
	workerCount int
	begun       bool
	names       []string         // of a fuzzy problem's variables
	circuit     *aiger.Circuit   // whose inputs are all that a model shows
	weighted    *stated.Problem  // which has its format's kind of v line
	soFar       portfolio.Result // what to say if the solvers do not stop in time
	first       *cnf.Model       // of those listed
	listed      int64
	projection  []int  // the variables that a model shows, or nil for all
	query       *place // of a file that has several
	count       string
	spelled     []literalText // by dense literal
	line        []byte
}

func newPrinter(ctx context.Context, flags *cli.Context, options portfolio.Options) *printer {
	return &printer{
		ctx: ctx, out: bufio.NewWriterSize(&impatientWriter{ctx: ctx, stream: os.Stdout}, bufferSize),
		messages: &impatientWriter{ctx: ctx, stream: os.Stderr}, display: newDisplay(!flags.Bool("quiet")), started: time.Now(),
		json: flags.Bool("json"), quiet: flags.Bool("quiet"), noModel: flags.Bool("no-model"), listing: given(flags, "models"),
		counting: isCounting(flags), assuming: given(flags, "assume") && !given(flags, "models") && !isCounting(flags),
		seed: options.Seed, workerCount: options.Workers,
	}
}

// write leaves errors to flush, as the buffer remembers the first.
func (p *printer) write(text string) {
	if p.err == nil {
		_, _ = p.out.WriteString(text)
	}
}

func (p *printer) writeBytes(text []byte) {
	if p.err == nil {
		_, _ = p.out.Write(text)
	}
}

func (p *printer) flush() {
	p.display.clear()
	if err := p.out.Flush(); err != nil && p.err == nil {
		p.err = fmt.Errorf("%w: %w", errAnswer, err)
	}
}

func (p *printer) comment(text string) {
	if !p.json && !p.quiet {
		p.write("c " + strings.ReplaceAll(text, "\n", " ") + "\n")
	}
}

// begin announces the run. The problem is empty if the run ended before it was read.
func (p *printer) begin(read problem.Problem, workers int) {
	p.begun, p.workerCount = true, workers
	p.comment(fmt.Sprintf("racesat: seed %d, workers %d", p.seed, workers))
	switch seconds := time.Since(p.started).Seconds(); {
	case read.Queries != nil:
		p.querying, p.assuming = true, true
	case read.Circuit != nil:
		p.circuit = read.Circuit
		p.comment(fmt.Sprintf("read a circuit of %d inputs and %d gates in %.2f s", read.Circuit.Inputs(), read.Circuit.Gates(), seconds))
	case read.Boolean != nil:
		p.comment(fmt.Sprintf("read %d variables and %d clauses in %.2f s", read.Boolean.Variables(), read.Boolean.Len(), seconds))
	case read.Weighted != nil:
		p.weighted = read.Stated()
		p.comment(fmt.Sprintf("read %s in %.2f s", describeWeighted(p.weighted), seconds))
	case read.Fuzzy != nil:
		p.names = read.Fuzzy.Variables()
		p.comment(fmt.Sprintf("read a fuzzy problem of %d variables in %.2f s", len(p.names), seconds))
	}
	p.flush()
}

func (p *printer) event(event portfolio.Event) {
	switch event.Kind {
	case portfolio.Note:
		p.comment(event.Message)
		p.flush()
	case portfolio.Warning:
		p.display.clear()
		warnTo(p.messages, event.Message)
	case portfolio.Running:
		p.soFar.Workers, p.soFar.LowerBound = event.Workers, event.LowerBound
		p.display.show(time.Since(p.started), describeBounds(p.soFar), event.Workers)
	case portfolio.Improved:
		p.improve(event)
	}
}

func (p *printer) improve(event portfolio.Event) {
	best := &p.soFar
	best.Status, best.FuzzyModel, best.Degree = portfolio.Satisfiable, event.FuzzyModel, event.Degree
	best.Model, best.Cost, best.LowerBound = event.Model, event.Cost, event.LowerBound
	switch {
	case p.json:
	case event.Cost != nil:
		p.write("o " + event.Cost.String() + "\n")
	default:
		p.write("o " + solution.Decimal(event.Degree) + "\n")
	}
	p.flush()
}

// another prints one model of several.
func (p *printer) another(model *cnf.Model) {
	model = p.shown(model)
	p.listed++
	switch {
	case p.listed == 1 && !p.json:
		p.write("s " + portfolio.Satisfiable.String() + "\n")
	case p.listed == 1 && !p.noModel:
		p.first = model
		p.write(`{"models":[`)
	case p.json && !p.noModel:
		p.write(",")
	}
	p.model(portfolio.Result{Model: model})
}

// answer prints that of one query, without the comments.
func (p *printer) answer(result portfolio.Result) {
	if p.json {
		p.finishJSON(result, false)
	} else {
		p.verdict(result)
	}
	p.flush()
}

// finish prints the answer, and returns the exit status as an error.
func (p *printer) finish(result portfolio.Result) error {
	p.display.clear()
	if !p.begun {
		if p.workerCount == 0 {
			p.workerCount = machine.Workers(0)
		}
		p.begin(problem.Problem{}, p.workerCount)
	}
	exhausted := result.Status == portfolio.Unsatisfiable
	switch {
	case p.listed > 0:
		result.Status, result.Model = portfolio.Satisfiable, p.first
	case p.counting:
		result.Model = nil
	default:
		result.Model = p.shown(result.Model)
	}
	switch {
	case p.querying && result.Status != portfolio.Unknown:
	case p.json:
		p.finishJSON(result, exhausted)
	default:
		p.finishLines(result, exhausted)
	}
	p.flush()
	if p.err != nil {
		return p.err
	}
	return statusFor(result.Status)
}

func statusFor(status portfolio.Status) exitStatus {
	return map[portfolio.Status]exitStatus{
		portfolio.Satisfiable: 10, portfolio.Invalid: 10, portfolio.Unsatisfiable: 20, portfolio.Valid: 20, portfolio.Optimum: 30,
	}[status]
}

func (p *printer) finishLines(result portfolio.Result, exhausted bool) {
	for _, worker := range result.Workers {
		if len(worker.Counters) > 0 {
			p.comment(describe(worker))
		}
	}
	if result.Reason != "" {
		p.comment("stopped: " + result.Reason)
	}
	if bounds := describeBounds(result); bounds != "" && result.Status != portfolio.Optimum {
		p.comment(bounds)
	}
	if fewest := fewestFalse(result); fewest != nil {
		p.comment(fmt.Sprintf("fewest false clauses: %d", *fewest))
	}
	if result.Nearest != nil && !p.noModel && !p.quiet {
		p.wrap("c nearest point:", "", p.pairs(func(name string) string { return fmt.Sprintf("%s=%.7g", name, result.Nearest[name]) }))
	}
	if result.Limit != nil {
		p.comment("the optimum " + solution.Decimal(result.Limit) + " is approached, but no model attains it")
	}
	if p.listed > 0 {
		p.hearsay(result)
		p.comment(fmt.Sprintf("models: %d, %s", p.listed, map[bool]string{true: "and there are no more", false: "and there may be more"}[exhausted]))
		return
	}
	if result.Winner != nil {
		p.comment(fmt.Sprintf("winner: %s, after %.2f s", result.Winner.Profile, time.Since(p.started).Seconds()))
	}
	p.verdict(result)
	if p.count != "" {
		p.printCount()
	}
}

func (p *printer) hearsay(result portfolio.Result) {
	if result.Hearsay != "" {
		claim := map[bool]string{false: "the refutation", true: "that no model costs less"}[result.Status == portfolio.Optimum]
		p.comment(claim + " is the word of " + result.Hearsay + ", and has not been checked")
	}
}

func (p *printer) verdict(result portfolio.Result) {
	p.hearsay(result)
	p.write("s " + result.Status.String() + "\n")
	p.intervals(result)
	p.model(result)
	if p.assuming && result.Status == portfolio.Unsatisfiable {
		p.wrap("f", " 0", p.spell(slices.Values(result.Failed)))
	}
}

// printCount follows the Model Counting Competition.
func (p *printer) printCount() {
	const digits = 15 // that a float64 holds
	leading, _ := strconv.ParseFloat(p.count[:min(len(p.count), digits)], 64)
	logarithm := strings.ToLower(strconv.FormatFloat(math.Log10(leading)+float64(max(len(p.count)-digits, 0)), 'f', 9, 64))
	p.comment("s type " + map[bool]string{false: "mc", true: "pmc"}[p.projection != nil])
	p.comment("s log10-estimate " + logarithm)
	p.write("c s exact arb int " + p.count + "\n")
}

// fewestFalse is how near the incomplete solvers came, when there is no answer.
func fewestFalse(result portfolio.Result) (fewest *int64) {
	for _, worker := range result.Workers {
		count, counted := worker.Counters[contract.FewestFalse]
		if counted && result.Status == portfolio.Unknown && (fewest == nil || count < *fewest) {
			fewest = &count
		}
	}
	return fewest
}

func describe(worker portfolio.Worker) string {
	var counters []string
	for _, name := range slices.Sorted(maps.Keys(worker.Counters)) {
		counters = append(counters, fmt.Sprintf("%s %d", name, worker.Counters[name]))
	}
	return fmt.Sprintf("worker %d, %s (%s): %s", worker.Index, worker.Profile, worker.Solver, strings.Join(counters, ", "))
}
