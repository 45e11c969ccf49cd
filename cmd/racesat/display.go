package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/portfolio"
)

// longRun is how long a run takes before its progress is worth showing.
const longRun = time.Second

// display keeps a line for each worker up to date on a terminal.
type display struct {
	enabled bool
	lines   int // now on the screen
}

func newDisplay(wanted bool) *display {
	return &display{enabled: wanted && term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}
}

func (d *display) show(elapsed time.Duration, bounds string, workers []portfolio.Worker) {
	if !d.enabled || elapsed < longRun {
		return
	}
	width, height, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || width < 2 || height < 4 {
		width, height = 80, 24
	}
	lines := progressLines(elapsed, workers, width-1, height-1)
	if bounds != "" {
		lines[0] = fmt.Sprintf("%.*s", width-1, lines[0]+", "+bounds)
	}
	fmt.Fprint(os.Stderr, d.erasure()+strings.Join(lines, "\n")+"\n")
	d.lines = len(lines)
}

func (d *display) clear() {
	if d.lines > 0 {
		fmt.Fprint(os.Stderr, d.erasure())
		d.lines = 0
	}
}

func (d *display) erasure() string {
	if d.lines == 0 {
		return ""
	}
	return fmt.Sprintf("\r\x1b[%dA\x1b[J", d.lines)
}

// progressLines fits the screen, since a line that wraps or scrolls could not be erased.
func progressLines(elapsed time.Duration, workers []portfolio.Worker, width, height int) []string {
	lines := []string{fmt.Sprintf("racing for %s", elapsed.Truncate(time.Second))}
	workers = slices.SortedStableFunc(slices.Values(workers), func(a, b portfolio.Worker) int { return a.Index - b.Index })
	longest := 14
	for _, worker := range workers {
		longest = max(longest, len(worker.Profile))
	}
	for index, worker := range workers {
		if len(lines) == height-1 && index < len(workers)-1 {
			lines = append(lines, fmt.Sprintf("and %d more", len(workers)-index))
			break
		}
		line := fmt.Sprintf("%3d %-*s", worker.Index, longest, printable(worker.Profile))
		for _, name := range []string{"conflicts", "restarts", "imported", "evaluations", contract.FewestFalse, "ticks"} {
			if count, counted := worker.Counters[name]; counted {
				line += fmt.Sprintf("  %s %5s", name, abbreviate(count))
			}
		}
		if worker.Fault != "" {
			line += "  dropped"
		}
		lines = append(lines, line)
	}
	for index, line := range lines {
		lines[index] = fmt.Sprintf("%.*s", width, line)
	}
	return lines
}

func abbreviate(count int64) string {
	suffixes := []string{"", "k", "M", "G", "T", "P"}
	for count >= 10_000 && len(suffixes) > 1 {
		count, suffixes = count/1000, suffixes[1:]
	}
	return fmt.Sprintf("%d%s", count, suffixes[0])
}
