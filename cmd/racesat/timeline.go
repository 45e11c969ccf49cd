package main

import (
	"bufio"
	"bytes"
	"io"
	"math/big"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/internal/report/racepage"
	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/internal/report/timeline"
	"github.com/racesat/racesat/portfolio"
)

// record puts an event on the timeline of --report, if there is one.
func record(recorder *timeline.Recorder, event portfolio.Event) {
	if recorder == nil {
		return
	}
	if event.Message != "" {
		recorder.Note(event.Message)
	}
	for name, cost := range map[string]*big.Int{"best cost": event.Cost, "lower bound": event.LowerBound} {
		if cost != nil {
			recorder.Bound(name, chart.Approximate(cost))
		}
	}
	if event.Degree != nil {
		value, _ := event.Degree.Float64()
		recorder.Bound("best degree", value)
	}
}

func timelinePage(recorder *timeline.Recorder, name string, result portfolio.Result) []byte {
	record(recorder, portfolio.Event{Message: result.Reason, Cost: result.Cost, LowerBound: result.LowerBound, Degree: result.Degree})
	ending := racepage.Ending{Problem: name, Answer: result.Status.String()}
	if result.Winner != nil {
		ending.Winner = timeline.Name{Worker: result.Winner.Index, Label: result.Winner.Profile}
	}
	return racepage.HTML(recorder.History(), ending)
}

func isTimeline(content io.Reader) bool {
	head, _ := bufio.NewReaderSize(content, headSize).Peek(headSize) // most are shorter
	return bytes.HasPrefix(head, []byte(sheet.Start+"solve"))
}
