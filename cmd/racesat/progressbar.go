package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"
)

// progressBar is one line on a terminal's standard error. It is written here because
// the packages that mpb imports add over 0.1 ms to the start of every solve.
// It is safe for concurrent use.
type progressBar struct {
	label   string
	enabled bool

	lock           sync.Mutex
	started, drawn time.Time // drawn is zero while nothing is on the screen
	before         float64   // done at the first update, as by an earlier process
}

func newProgressBar(label string, wanted bool) *progressBar {
	return &progressBar{label: label, enabled: newDisplay(wanted).enabled}
}

// update draws the bar, at most ten times a second.
func (b *progressBar) update(done, total float64, note string) {
	if !b.enabled {
		return
	}
	b.lock.Lock()
	defer b.lock.Unlock()
	now := time.Now()
	if b.started.IsZero() {
		b.started, b.before = now, done
	}
	if now.Sub(b.drawn) < 100*time.Millisecond {
		return
	}
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || width < 2 {
		width = 80
	}
	b.drawn = now
	// Wrapping is off meanwhile, as wide characters could make a line that cannot be erased.
	fmt.Fprintf(os.Stderr, "\r\x1b[?7l%.*s\x1b[K\x1b[?7h", width-1, b.line(done, total, now.Sub(b.started), note))
}

func (b *progressBar) line(done, total float64, elapsed time.Duration, note string) string {
	const cells = 20
	share := 0.0
	if total > 0 {
		share = min(max(done/total, 0), 1)
	}
	filled := int(share * cells)
	line := fmt.Sprintf("%s [%s%s] %3d%%", b.label, strings.Repeat("=", filled), strings.Repeat(" ", cells-filled), int(100*share))
	if done > b.before && done < total {
		left := time.Duration(min(float64(elapsed)*(total-done)/(done-b.before), 1e18))
		line += fmt.Sprintf("  %s left", max(time.Second, left.Round(time.Second)))
	}
	return line + "  " + printable(note)
}

// close erases the bar, as is needed before any other message. A later update draws it again.
func (b *progressBar) close() {
	b.lock.Lock()
	defer b.lock.Unlock()
	if !b.drawn.IsZero() {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		b.drawn = time.Time{}
	}
}

// printable keeps a name from steering the terminal.
func printable(text string) string {
	return strings.Map(func(character rune) rune {
		if unicode.IsControl(character) {
			return '?'
		}
		return character
	}, text)
}
