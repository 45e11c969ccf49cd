package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/portfolio"
)

// The listing waits for the printer once its models have so many variables in all.
const queuedVariables = 1 << 18

func countCommand() *cli.Command {
	return &cli.Command{
		Name:      "count",
		Usage:     "print the exact number of models",
		ArgsUsage: "[FILE | -]",
		Description: "Models count once for each assignment to the variables of --project, or of the file's c ind and c p show lines.\n" +
			"Exit status: 10 with models, 20 with none, 0 unknown, 1 error.",
		CustomHelpTemplate: helpWith("racesat count problem.cnf", "racesat count problem.cnf --project '1 2 3' --json"),
		Flags: append([]cli.Flag{
			projectFlag(), assumeFlag(), workersFlag(), timeoutFlag(), memoryFlag("stay within `SIZE`, such as 4GiB"), seedFlag(),
			switchFlag("deterministic", "run the same way on every try"), switchFlag("json", "print one JSON object instead of lines"),
			switchFlag("quiet", "print only the answer"),
		}, readingFlags()...),
		Action: func(flags *cli.Context) error {
			if flags.NArg() > 1 {
				return errors.New("count takes one file")
			}
			return solve(flags)
		},
	}
}

func isCounting(flags *cli.Context) bool { return flags.Command.Name == "count" }

func projectFlag() cli.Flag {
	return textFlag("project", "tell models apart by these `VARIABLES` alone, as in '1 2 3'")
}

func assumeFlag() cli.Flag { return textFlag("assume", "take these `LITERALS` as true, as in '1 -2'") }

// literalsOf reads a flag's list, which may have commas and a last 0. It is nil if the flag is not given.
func literalsOf(flags *cli.Context, name string) (literals []cnf.Literal, err error) {
	if !given(flags, name) {
		return nil, nil
	}
	literals, words := []cnf.Literal{}, strings.Fields(strings.ReplaceAll(flags.String(name), ",", " "))
	for index, word := range words {
		switch literal, err := strconv.ParseInt(word, 10, 32); {
		case word == "0" && index == len(words)-1:
		case name == "project" && (err != nil || literal < 1):
			return nil, fmt.Errorf("--project takes variables such as '1 2 3', and %q is not one", word)
		case err != nil || literal == 0 || literal < -cnf.MaxVariable:
			return nil, fmt.Errorf("--%s takes literals such as '1 -2', and %q is not one", name, word)
		default:
			literals = append(literals, cnf.Literal(literal))
		}
	}
	return literals, nil
}

func checkRange(name string, literals []cnf.Literal, formula *cnf.Formula) error {
	for _, literal := range literals {
		if literal.Variable() > formula.Variables() {
			return fmt.Errorf("--%s names variable %d, and the formula has %d", name, literal.Variable(), formula.Variables())
		}
	}
	return nil
}

// shownVariables is those of --project, or else of the file, in order. It is nil for all.
func (s *solving) shownVariables(formula *cnf.Formula) ([]int, error) {
	if s.projected == nil {
		return s.projection.Shown(s.name, formula.Variables())
	}
	shown := []int{}
	for _, variable := range slices.Compact(slices.Sorted(slices.Values(s.projected))) {
		shown = append(shown, int(variable))
	}
	return shown, checkRange("project", s.projected, formula)
}

// enumerate lists or counts.
func (s *solving) enumerate(ctx context.Context, formula *cnf.Formula, options portfolio.Options) (portfolio.Result, error) {
	shown, err := s.shownVariables(formula)
	if err == nil && isCounting(s.flags) {
		err = s.projection.RefuseWeights(s.name)
	}
	if err != nil {
		return portfolio.Result{}, err
	}
	for _, literal := range s.assumptions {
		formula.Add(literal)
	}
	enumeration := portfolio.Enumerate(formula, options)
	if shown != nil {
		enumeration.Project(shown...)
	}
	s.updates <- func(out *printer) { out.projection = shown }
	if isCounting(s.flags) {
		// Spelling a huge number takes long, so it is done where a limit can leave it behind.
		if count := enumeration.Count(ctx); count != nil {
			spelled := count.String()
			s.updates <- func(out *printer) { out.count = spelled }
		}
		return enumeration.Result()
	}
	left := s.models
	for model := range enumeration.Models(ctx) {
		s.queue.add(model)
		left--
		if left == 0 {
			break
		}
	}
	s.updates <- s.queue.print
	return enumeration.Result()
}

// A modelQueue lets the printer take all the models that have come since it last looked.
type modelQueue struct {
	ready  chan struct{} // with room for one
	lock   sync.Mutex
	models []*cnf.Model
}

func (q *modelQueue) add(model *cnf.Model) {
	q.lock.Lock()
	q.models = append(q.models, model)
	waiting := len(q.models)
	q.lock.Unlock()
	if waiting == 1 || waiting*(model.Variables()+1) > queuedVariables {
		q.ready <- struct{}{}
	}
}

func (q *modelQueue) print(out *printer) {
	q.lock.Lock()
	models := q.models
	q.models = nil
	q.lock.Unlock()
	for _, model := range models {
		out.another(model)
	}
	out.flush()
}
