package tune

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/portfolio/tune/internal/table"
	"github.com/racesat/racesat/solvers"
)

// widest bounds a value's factor from its default. Ranges say only what is valid, and
// a value that makes no difference would drift to their ends.
const widest = 1000

// isCooperative reports whether a parameter acts only between workers. Candidates run
// alone, so a change to it could not be judged.
func isCooperative(parameter solvers.Parameter) bool {
	return slices.Contains([]string{"share-glue", "share-size", "patience", "guided-conflicts", "exchange-period"}, parameter.Name)
}

// mutate changes a few of a candidate's values. The spread is from 0 to 1.
func (s *space) mutate(parent candidate, spread float64, source *random.Source) candidate {
	if len(s.movable(parent.Algorithm, parent.Values)) == 0 || isOutside(parent.Algorithm) {
		return parent
	}
	values := maps.Clone(parent.Values)
	for again := true; again; again = source.Float() < 0.25+0.35*spread {
		rows := s.movable(parent.Algorithm, values)
		row := rows[source.Below(uint32(len(rows)))]
		values[row.Name] = neighbour(row, canonical(row.Parameter, row.Value(values)), parent.Algorithm.Name == flagsSolver, spread, source)
	}
	if child, allowed := s.settle(parent.Algorithm, values); allowed {
		return child
	}
	return parent
}

// movable lists the parameters whose change could be judged, beside those values.
func (s *space) movable(algorithm solvers.Algorithm, values map[string]string) (rows []table.Row) {
	t := s.tables[algorithm.Name]
	for index, parameter := range algorithm.Parameters {
		switch {
		case algorithm.Name != flagsSolver && isCooperative(parameter) || s.later.Has(algorithm.Name, parameter.Name):
		case t == nil:
			rows = append(rows, table.Row{Parameter: parameter})
		case t.IsActive(index, values):
			rows = append(rows, t.Rows[index])
		}
	}
	return rows
}

// cross takes each value from the one parent or the other.
func (s *space) cross(first, second candidate, source *random.Source) candidate {
	values := map[string]string{}
	for _, row := range s.rowsOf(first.Algorithm.Name) {
		values[row.Name] = row.Value([]candidate{first, second}[source.Below(2)].Values)
	}
	if child, allowed := s.settle(first.Algorithm, values); allowed {
		return child
	}
	return first
}

// neighbour is another value. A table of flags has ranges that are meant for a search, and those guide the step.
func neighbour(row table.Row, text string, guided bool, spread float64, source *random.Source) string {
	parameter := row.Parameter
	switch choices := parameter.Choices; parameter.Kind {
	case solvers.Switch:
		return strconv.FormatBool(text != "true")
	case solvers.Choice:
		return choices[(slices.Index(choices, text)+1+int(source.Below(uint32(max(1, len(choices)-1)))))%len(choices)]
	}
	value, next := numberOf(text), 0.0
	if step := drawStep(spread, source); guided {
		next = row.Move(value, step/4)
	} else {
		next = nearby(parameter, value, step, source)
	}
	next = numberOf(strconv.FormatFloat(next, 'g', 3, 64))
	if parameter.Kind == solvers.Integer {
		next = math.Round(next)
		if next == value {
			next += float64(source.Sign())
		}
	}
	return strconv.FormatFloat(min(max(next, parameter.Min), parameter.Max), 'f', -1, 64)
}

// drawStep has three sizes, as some parameters feel a tenth and others only a factor of ten.
func drawStep(spread float64, source *random.Source) float64 {
	normal := math.Sqrt(-2*math.Log(1-source.Float())) * math.Cos(2*math.Pi*source.Float())
	return normal * spread * [...]float64{0.25, 0.8, 2}[source.Below(3)]
}

// nearby draws a number around a value. The bottom of a range that starts at 0 or -1
// tends to mean "never" or "automatic", so it is jumped to and from, not approached.
func nearby(parameter solvers.Parameter, value, step float64, source *random.Source) float64 {
	usual, low, high := numberOf(parameter.Default), max(parameter.Min, 0), parameter.Max
	if high >= 1e6 {
		step *= 1.5 // a count with no natural limit
	}
	logUniform := func(from, to float64) float64 { return from * math.Pow(to/from, source.Float()) }
	switch {
	case parameter.Min < 0 && parameter.Min != -1 || high <= low:
		return value + step*(high-parameter.Min)/8 // truly signed
	case value <= 0 && usual > 0:
		return usual * math.Exp(step)
	case value <= 0 && high <= 1:
		return high * source.Float()
	case value <= 0 && parameter.Kind == solvers.Integer:
		return logUniform(1, min(high, 1e7))
	case value <= 0:
		return logUniform(0.01, 0.3) * min(high, 100)
	case parameter.Min <= 0 && source.Float() < 0.1:
		return parameter.Min
	case high <= 1:
		// On the scale of odds, steps get finer towards both ends.
		place := (value - low) / (high - low)
		if place <= 0 || place >= 1 {
			place = min(max(place, 0.1), 0.9)
		}
		odds := place / (1 - place) * math.Exp(1.5*step)
		return low + (high-low)*odds/(1+odds)
	case usual > 0:
		return min(max(value*math.Exp(step), min(value, usual/widest)), max(value, usual*widest))
	}
	return value * math.Exp(step)
}

func numberOf(text string) float64 {
	number, _ := strconv.ParseFloat(text, 64) // it has been checked against the table
	return number
}
