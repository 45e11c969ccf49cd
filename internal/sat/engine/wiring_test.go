package engine_test

import (
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/engine"
)

func init() { engine.NewSimplifier = prepare.NewSimplifier }
