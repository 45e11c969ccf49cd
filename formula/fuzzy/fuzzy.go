// Package fuzzy holds problems of fuzzy logic, their file formats and their exact evaluation.
package fuzzy

import (
	"math/big"

	"github.com/racesat/racesat/internal/dag"
)

// Problem is bounds on the degrees of formulas, and perhaps a goal. The zero Problem is empty.
type Problem dag.Box

// Model gives each variable a degree.
type Model map[string]*big.Rat
