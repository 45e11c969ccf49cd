// Package report shows a study as a text table, as CSV, and as one HTML page with its exports.
//
// The page shows the leading contenders and the hardest files when all would be a tangle, or slow a
// browser. The exported tables have them all.
package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/history"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// ExportsFolder is where the page says that its tables and figures are.
const ExportsFolder = "report-files"

const (
	mostRows, mostMessages = 2000, 100
	wholeStudy             = "study"
)

type page struct {
	sheet.Page
	subject string // a kind of problem, or wholeStudy
	exports map[string][]byte
}

// IsExport reports whether a file in the ExportsFolder is named as HTML names them.
func IsExport(name string) bool {
	subject, rest, _ := strings.Cut(strings.TrimSuffix(name, filepath.Ext(name)), "-")
	topic, panel, _ := strings.Cut(rest, "-")
	tables := []string{"results", "answers", "families", "portfolios", "effects", "tests", "files", "contenders", "origins"}
	figures := []string{"cactus", "success", "evaluations", "costs", "effects", "pairs", "spread", "convergence"}
	topics := map[string][]string{".csv": tables, ".tex": tables, ".svg": figures}[filepath.Ext(name)]
	return slices.Contains([]string{study.Boolean, study.Weighted, study.Fuzzy, wholeStudy}, subject) &&
		slices.Contains(topics, topic) && strings.Trim(panel, "0123456789") == ""
}

// HTML is the report, with its exports by name. It asks for the traces of the few runs that it plots.
func HTML(s study.Study, parts []study.Part, trace func(study.Run) history.History) (html []byte, exports map[string][]byte) {
	p := page{exports: map[string][]byte{}}
	p.messages(sheet.Alarm, s.Disagreements, ". At least one is wrong, so do not rely on these figures.")
	p.Heading(1, "racesat bench")
	p.Paragraph(sheet.Plain, summary(s)+" The folder "+ExportsFolder+" has the tables as CSV and LaTeX, and the figures as SVG.")
	if s.Stopped {
		p.Paragraph(sheet.Notice, "The experiment was stopped early, so contenders may have had different runs. The same command completes it.")
	}
	p.messages(sheet.Notice, s.Notices, "")
	if len(s.Warnings) > 0 {
		p.Paragraph(sheet.Notice, "See the end of the page for "+sheet.Counted(len(s.Warnings), "warning")+".")
	}
	for _, part := range parts {
		p.subject = part.Kind
		p.Heading(2, heading(part))
		p.messages(sheet.Notice, append(doubts(part), unevenness(part)...), "")
		p.table("results", resultsTable(part), "Results. PAR-2 is the mean time, with twice the timeout for a miss. "+
			"The virtual best takes the fastest run for each file and seed, which is a win. Alone counts those that no other contender solved, and marginal is the rise in the virtual best's PAR-2 without the contender. "+
			"Evaluations is the mean over successful runs, and CPU over all. Memory is the highest, and with ≤ includes that of runs beside it."+scoreCaption(part))
		p.breakdown(part)
		p.teams(part)
		p.costs(part)
		p.curves(part)
		p.effects(part)
		p.comparisons(part)
		p.spread(part)
		p.convergence(part, trace)
		p.files(part)
	}
	p.subject = wholeStudy
	p.Heading(2, "Method")
	p.table("contenders", contendersTable(s), "What was run. Other parameters have their defaults; the experiment files have the values in each race.")
	p.table("origins", originsTable(s), "How the runs were made. An outside program's version is the start of its file's SHA-256 hash.")
	if len(s.Warnings) > 0 {
		p.Heading(2, "Warnings")
	}
	p.messages(sheet.Plain, s.Warnings, "")
	return p.HTML("bench"), p.exports
}

func (p *page) messages(class string, messages []string, ending string) {
	for _, message := range messages[:min(len(messages), mostMessages)] {
		p.Paragraph(class, message+ending)
	}
	if len(messages) > mostMessages {
		p.Paragraph(class, fmt.Sprintf("And %d more.", len(messages)-mostMessages))
	}
}

func (p *page) table(name string, t *sheet.Table, caption string) { p.Table(p.fit(name, t, caption)) }

// fit exports a table, and returns as much as a page should hold.
func (p *page) fit(name string, t *sheet.Table, caption string) (*sheet.Table, string) {
	name = p.subject + "-" + name
	p.exports[name+".csv"], p.exports[name+".tex"] = t.CSV(), t.LaTeX()
	shown, whole := t.Within(mostRows, sheet.MostSorted)
	if !whole {
		caption += fmt.Sprintf(" This is only the first %d rows and %d columns; %s.csv has all.", mostRows, sheet.MostSorted, name)
	}
	return shown, caption
}

func (p *page) figure(name, caption string, panels ...*chart.Plot) {
	for index, panel := range panels {
		number := map[bool]string{true: fmt.Sprintf("-%d", index+1)}[len(panels) > 1]
		p.exports[p.subject+"-"+name+number+".svg"] = []byte(panel.SVG())
	}
	p.Figure(caption, panels...)
}
