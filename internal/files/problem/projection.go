package problem

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/text/dialect"
	"github.com/racesat/racesat/internal/text/input"
)

// Projection is what a DIMACS file's comments say about counting: "c ind 1 2 0" as samplers have it,
// and "c p show 1 2 0" as the Model Counting Competition does. Several lines add up.
type Projection struct {
	shown    []int // nil without any such line
	largest  int
	line     int64 // of the largest
	weighted int64 // the first line that gives a weight
	fault    error
}

// Follow fills the Projection during a read with the options.
func (p *Projection) Follow(options *cnf.ReadOptions) { *dialect.Comments(options) = p.comment }

func (p *Projection) comment(line int64, text []byte) {
	words := strings.FieldsFunc(string(bytes.ToLower(bytes.TrimRightFunc(text[1:], input.IsPadding))), input.IsBlank)
	switch {
	case len(words) > 1 && words[0] == "p" && words[1] == "weight":
		p.weighted = cmp.Or(p.weighted, line)
	case len(words) > 1 && words[0] == "p" && words[1] == "show":
		p.take(line, words[2:])
	case len(words) > 1 && words[0] == "ind" && strings.ContainsAny(words[1][:1], "-+0123456789"):
		p.take(line, words[1:])
	}
}

func (p *Projection) take(line int64, words []string) {
	if p.shown == nil {
		p.shown = []int{}
	}
	if note := slices.Index(words, "c"); note >= 0 {
		words = words[:note]
	}
	for index, word := range words {
		switch variable, err := strconv.ParseUint(strings.TrimPrefix(word, "+"), 10, 31); {
		case err != nil || variable == 0 && index < len(words)-1:
			p.fault = cmp.Or(p.fault, fmt.Errorf("%d: %.40q is not a variable to project on", line, word))
		case int(variable) > p.largest:
			p.shown, p.largest, p.line = append(p.shown, int(variable)), int(variable), line
		case variable > 0:
			p.shown = append(p.shown, int(variable))
		}
	}
}

// Shown lists the variables in order, or is nil if the file names none. It checks them against a formula's count.
func (p *Projection) Shown(name string, variables int) ([]int, error) {
	switch {
	case p.fault != nil:
		return nil, fmt.Errorf("%s:%w", name, p.fault)
	case p.largest > variables:
		return nil, fmt.Errorf("%s:%d: the projection names variable %d, and the formula has %d", name, p.line, p.largest, variables)
	}
	slices.Sort(p.shown)
	return slices.Compact(p.shown), nil
}

// RefuseWeights is the error for a file that asks for a weighted count, or nil.
func (p *Projection) RefuseWeights(name string) error {
	if p.weighted == 0 {
		return nil
	}
	return fmt.Errorf("%s:%d: literals have weights, and weighted counting is not supported; remove those lines for the plain count", name, p.weighted)
}
