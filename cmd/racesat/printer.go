package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/insider"
	"github.com/racesat/racesat/internal/machine"
	"github.com/racesat/racesat/portfolio"
)

// modelLineWidth is far within the competition's 4096 characters.
const modelLineWidth = 1000

// printer writes the solve command's standard output, as lines or as JSON.
type printer struct {
	out     *bufio.Writer
	err     error
	display *display
	started time.Time

	json, quiet, noModel, listing bool

	seed        uint64
	workerCount int
	begun       bool
	workers     []portfolio.Worker // as last heard of
	first       *cnf.Model         // of those listed
	listed      int64
}

func newPrinter(flags *cli.Context, options portfolio.Options) *printer {
	return &printer{
		out: bufio.NewWriterSize(os.Stdout, 1<<15), display: newDisplay(!flags.Bool("quiet")), started: time.Now(),
		json: flags.Bool("json"), quiet: flags.Bool("quiet"), noModel: flags.Bool("no-model"), listing: flags.IsSet("models"),
		seed: options.Seed, workerCount: options.Workers,
	}
}

// write leaves errors to flush, as the buffer remembers the first.
func (p *printer) write(text string) { _, _ = p.out.WriteString(text) }

func (p *printer) flush() {
	p.display.clear()
	if err := p.out.Flush(); err != nil {
		p.err = fmt.Errorf("writing the answer: %w", err)
	}
}

func (p *printer) comment(text string) {
	if !p.json && !p.quiet {
		p.write("c " + strings.ReplaceAll(text, "\n", " ") + "\n")
	}
}

// begin announces the run. The formula is nil if the run ended before it was read.
func (p *printer) begin(formula *cnf.Formula, workers int) {
	p.begun, p.workerCount = true, workers
	p.comment(fmt.Sprintf("racesat: seed %d, workers %d", p.seed, workers))
	if formula != nil {
		p.comment(fmt.Sprintf("read %d variables and %d clauses in %.2f s", formula.Variables(), formula.Len(), time.Since(p.started).Seconds()))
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
		warn(event.Message)
	case portfolio.Running:
		p.workers = event.Workers
		p.display.show(time.Since(p.started), event.Workers)
	}
}

// another prints one model of several, as soon as it is found.
func (p *printer) another(model *cnf.Model) {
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
	p.model(model)
	p.flush()
}

func (p *printer) model(model *cnf.Model) {
	if p.noModel || model == nil {
		return
	}
	opening, separator, closing := "v ", byte(' '), " 0\n"
	if p.json {
		opening, separator, closing = "[", ',', "]"
	} else if model.Variables() == 0 {
		opening = "v"
	}
	line := []byte(opening)
	for literal := range model.Literals() {
		if literal.Variable() > 1 {
			if len(line) > modelLineWidth {
				_, _ = p.out.Write(line)
				if line = line[:0]; !p.json {
					line = append(line, "\nv"...)
				}
			}
			line = append(line, separator)
		}
		line = strconv.AppendInt(line, int64(literal), 10)
	}
	p.write(string(line) + closing)
}

// finish prints the answer, and returns the exit status as an error.
func (p *printer) finish(result portfolio.Result) error {
	p.display.clear()
	if !p.begun {
		if p.workerCount == 0 {
			p.workerCount = machine.Workers(0)
		}
		p.begin(nil, p.workerCount)
	}
	exhausted := result.Status == portfolio.Unsatisfiable
	if p.listed > 0 {
		result.Status, result.Model = portfolio.Satisfiable, p.first
	}
	if p.json {
		p.finishJSON(result, exhausted)
	} else {
		p.finishLines(result, exhausted)
	}
	if p.flush(); p.err != nil {
		return p.err
	}
	return map[portfolio.Status]exitStatus{portfolio.Satisfiable: 10, portfolio.Unsatisfiable: 20}[result.Status]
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
	if fewest := fewestFalse(result); fewest != nil {
		p.comment(fmt.Sprintf("fewest false clauses: %d", *fewest))
	}
	if p.listed > 0 {
		p.comment(fmt.Sprintf("models: %d, %s", p.listed, map[bool]string{true: "and there are no more", false: "and there may be more"}[exhausted]))
		return
	}
	if result.Winner != nil {
		p.comment(fmt.Sprintf("winner: %s, after %.2f s", result.Winner.Profile, time.Since(p.started).Seconds()))
	}
	p.write("s " + result.Status.String() + "\n")
	p.model(result.Model)
}

// summary is the JSON object but for its models, which may be too large to hold as text.
type summary struct {
	Status      string             `json:"status"`
	Reason      string             `json:"reason,omitempty"`
	FewestFalse *int64             `json:"fewest_false,omitempty"`
	ModelCount  *int64             `json:"model_count,omitempty"`
	Exhausted   *bool              `json:"exhausted,omitempty"`
	Seconds     float64            `json:"seconds"`
	Seed        uint64             `json:"seed"`
	WorkerCount int                `json:"worker_count"`
	Winner      *portfolio.Worker  `json:"winner"`
	Workers     []portfolio.Worker `json:"workers"`
}

func (p *printer) finishJSON(result portfolio.Result, exhausted bool) {
	fields := summary{
		Status: result.Status.String(), Reason: result.Reason, FewestFalse: fewestFalse(result), Seconds: time.Since(p.started).Seconds(),
		Seed: p.seed, WorkerCount: p.workerCount, Winner: result.Winner, Workers: append([]portfolio.Worker{}, result.Workers...),
	}
	if p.listing {
		fields.ModelCount, fields.Exhausted = &p.listed, &exhausted
	}
	encoded, _ := json.Marshal(fields) // plain numbers and strings cannot fail
	switch {
	case p.first != nil:
		p.write("],")
	case p.listing && !p.noModel:
		p.write(`{"models":[],`)
	default:
		p.write("{")
	}
	p.write(string(encoded[1:len(encoded)-1]) + `,"model":`)
	if p.model(result.Model); p.noModel || result.Model == nil {
		p.write("null")
	}
	p.write("}\n")
}

// fewestFalse is how near the incomplete solvers came, when there is no answer.
func fewestFalse(result portfolio.Result) (fewest *int64) {
	for _, worker := range result.Workers {
		count, counted := worker.Counters[insider.FewestFalse]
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
