// Package report shows a study as a text table, as CSV, and as one HTML page.
//
// The page has no script and loads nothing. It is put together without templates, with every
// name passed through chart.Escape, as html/template would add to every solve's start-up.
// Figures show the leading contenders when all would be a tangle; the table has them all.
package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/portfolio/bench/internal/chart"
	"github.com/racesat/racesat/portfolio/bench/internal/history"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

const head = `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>racesat bench</title><style>
body{font:15px/1.45 Georgia,"Times New Roman",serif;color:#111;background:#fff;max-width:960px;margin:2em auto;padding:0 1em}
h1{font-size:1.7em;margin-bottom:.2em}h2{font-size:1.25em;margin-top:1.6em;border-bottom:1px solid #bbb}
figure{margin:1.8em 0;break-inside:avoid}figcaption{font-size:.92em;margin:.5em 0}
p,li,figcaption,.name{overflow-wrap:anywhere}
.panels{display:flex;flex-wrap:wrap;justify-content:center;align-items:flex-start;gap:10px 6px}svg{max-width:100%;height:auto}
table{border-collapse:collapse;border-top:2px solid;border-bottom:2px solid;font:13px/1.4 Helvetica,Arial,sans-serif;font-variant-numeric:tabular-nums;min-width:60%}
th{border-bottom:1px solid}th,td{padding:3px 10px;text-align:right;white-space:nowrap;vertical-align:top}.name{text-align:left;white-space:normal}th.name{white-space:nowrap}.name:first-child{min-width:13em}
.alarm,.notice{padding:.6em 1em;border-left:6px solid #E69F00;background:#fdf5e3}.alarm{border-color:#D55E00;background:#fbe4d5;font-weight:bold}
</style></head><body>
`

type page struct {
	strings.Builder
	figures, tables int
}

// HTML is the report. It asks for the traces of the few runs that it plots.
func HTML(s study.Study, trace func(study.Run) history.History) []byte {
	var p page
	p.WriteString(head)
	for _, message := range s.Disagreements {
		p.paragraph("alarm", message+". At least one is wrong, so do not rely on these figures.")
	}
	p.WriteString("<h1>racesat bench</h1>\n")
	p.paragraph("", summary(s))
	if s.Stopped {
		p.paragraph("notice", "The experiment was stopped early, so contenders may have had different runs. The same command completes it.")
	}
	if len(s.Warnings) > 0 {
		p.paragraph("notice", "See the end of the page for "+counted(len(s.Warnings), "warning")+".")
	}
	for _, part := range s.Parts() {
		p.section(heading(part))
		p.table(standingsTable(part), "Results. PAR-2 is the mean time, with twice the timeout for a miss. Evaluations is the mean over successful runs. "+
			"The virtual best takes the fastest run for each file and seed. Alone counts those that no other contender solved, and marginal is the rise in the virtual best's PAR-2 without the contender."+scoreCaption(part))
		p.costs(part)
		p.curves(part)
		p.effects(part)
		p.comparisons(part)
		p.spread(part)
		p.convergence(part, trace)
	}
	p.section("Contenders")
	p.table(contendersTable(s), "What was run. Other parameters have their defaults; experiment.json has the values in each race.")
	if len(s.Warnings) > 0 {
		p.section("Warnings")
	}
	for _, message := range s.Warnings {
		p.paragraph("", message)
	}
	return []byte(p.String() + "</body></html>\n")
}

func summary(s study.Study) string {
	text := fmt.Sprintf("%s of %s with %s. A run has at most %g s", counted(len(s.Runs), "run"), counted(len(s.Contenders), "contender"), counted(s.Seeds, "seed"), s.Timeout.Seconds())
	if s.MaxEvaluations > 0 {
		text += ", and " + grouped(float64(s.MaxEvaluations)) + " evaluations for each incomplete solver"
	}
	if s.NoPreprocess {
		text += ", without preprocessing"
	}
	return text + ". Times are wall times without reading."
}

func contendersTable(s study.Study) table {
	t := table{2, [][]string{{"contender", "solvers and values", "workers", "factor"}}}
	listed := map[string]bool{}
	for _, contender := range s.Contenders {
		if listed[contender.Base] {
			continue
		}
		listed[contender.Base] = true
		values := map[string]string{"workers": strconv.Itoa(contender.Workers), "factor": strconv.Itoa(contender.Factor)}
		var words []string
		for _, profile := range contender.Profiles {
			if !slices.Contains(words, profile.Solver) {
				words = append(words, profile.Solver)
			}
		}
		if len(contender.Profiles) == 1 {
			maps.Copy(values, contender.Profiles[0].Values)
		}
		for name := range contender.Grid {
			values[name] = "varied"
		}
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if name != "workers" && name != "factor" {
				words = append(words, name+"="+values[name])
			}
		}
		t.rows = append(t.rows, []string{contender.Base, strings.Join(words, ", "), values["workers"], values["factor"]})
	}
	return t
}

func (p *page) section(title string) { fmt.Fprintf(&p.Builder, "<h2>%s</h2>\n", chart.Escape(title)) }

func (p *page) paragraph(class, text string) {
	fmt.Fprintf(&p.Builder, "<p class=%q>%s</p>\n", class, chart.Escape(text))
}

func (p *page) table(t table, caption string) {
	p.tables++
	fmt.Fprintf(&p.Builder, "<figure><figcaption><b>Table %d.</b> %s</figcaption>\n<div class=\"panels\">%s</div></figure>\n", p.tables, chart.Escape(caption), t.html())
}

// figure leaves out one that has no panels.
func (p *page) figure(caption string, panels ...*chart.Plot) {
	if len(panels) == 0 {
		return
	}
	p.figures++
	p.WriteString(`<figure><div class="panels">`)
	for _, panel := range panels {
		p.WriteString(panel.SVG())
	}
	fmt.Fprintf(&p.Builder, "</div><figcaption><b>Figure %d.</b> %s</figcaption></figure>\n", p.figures, chart.Escape(caption))
}
