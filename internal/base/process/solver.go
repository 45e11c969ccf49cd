package process

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The placeholders in a solver's command.
const (
	File    = "{file}"
	Seed    = "{seed}"
	Workers = "{workers}"
	Proof   = "{proof}"
	// These two stand for the file too, and say that the program takes fuzzy problems.
	Fuzzy = "{fuzzy}"
	SMT   = "{smt2}"
)

// Call has the values of the placeholders.
type Call struct {
	File, Proof string
	Seed        uint64
	Workers     int
}

// Has reports whether a command has a placeholder.
func Has(words []string, placeholder string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(word, placeholder) })
}

// TakesFuzzy reports whether a command is for fuzzy problems, and so for no others.
func TakesFuzzy(words []string) bool { return Has(words, Fuzzy) || Has(words, SMT) }

// Fill replaces the placeholders, and adds the file if it has none. Many programs take
// only seeds below 2^31.
func (c Call) Fill(words []string) (filled []string) {
	replacer := strings.NewReplacer(File, c.File, Fuzzy, c.File, SMT, c.File, Proof, c.Proof, Seed, strconv.FormatUint(c.Seed&math.MaxInt32, 10), Workers, strconv.Itoa(c.Workers))
	for _, word := range words {
		filled = append(filled, replacer.Replace(word))
	}
	if !Has(words, File) && !TakesFuzzy(words) {
		filled = append(filled, c.File)
	}
	return filled
}

// Printed reads the Output from its start.
func (p *Process) Printed() io.Reader { return io.NewSectionReader(p.Output, 0, math.MaxInt64) }

// CheckStatus fails unless the exit status is one that the competitions know.
func (p *Process) CheckStatus(optimising bool) error {
	if status := p.Status(); status == 0 || status == 10 || status == 20 || status == 30 && optimising {
		return nil
	}
	return p.Failure("")
}

// CheckAnswer fails if the exit status promises an answer that was not printed.
func (p *Process) CheckAnswer(satisfied, refuted bool) error {
	if p.Status() == 10 && !satisfied || p.Status() == 20 && !refuted {
		return p.Failure(", but printed no such answer; a model is needed as v lines on standard output")
	}
	return nil
}
