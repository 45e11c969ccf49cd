// Package sheet writes reports: one HTML page of tables and figures, and a table as text, CSV or LaTeX.
//
// A page has no script and loads nothing. It is put together without templates, with every
// name passed through chart.Escape, as html/template would add to every solve's start-up.
package sheet

import (
	"fmt"
	"strings"

	"github.com/racesat/racesat/internal/report/chart"
)

// Start is how every page begins, so that one can be told from a user's own.
const Start = `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>racesat `

const style = `
body{font:15px/1.45 Georgia,"Times New Roman",serif;color:#111;background:#fff;max-width:960px;margin:2em auto;padding:0 1em}
h1{font-size:1.7em;margin-bottom:.2em}h2{font-size:1.25em;margin-top:1.6em;border-bottom:1px solid #bbb}
figure{margin:1.8em 0;break-inside:avoid}figcaption{font-size:.92em;margin:.5em 0}
p,li,figcaption,.name{overflow-wrap:anywhere}
.panels{display:flex;flex-wrap:wrap;justify-content:center;align-items:flex-start;gap:10px 6px}svg{max-width:100%;height:auto}
@media(max-width:640px){.panels{overflow-x:auto;justify-content:flex-start}svg{max-width:640px;flex:none}}
.scroll{overflow:auto;max-height:80vh}@media print{.scroll{max-height:none}}
table{border-collapse:collapse;border-top:2px solid;border-bottom:2px solid;font:13px/1.4 Helvetica,Arial,sans-serif;font-variant-numeric:tabular-nums;min-width:60%;margin:auto}
th{border-bottom:1px solid}th,td{padding:3px 10px;text-align:right;white-space:nowrap;vertical-align:top}th{white-space:normal;vertical-align:bottom}
.name{text-align:left;white-space:normal;min-width:11em}thead{position:sticky;top:0;background:#fff}
.alarm,.notice{padding:.6em 1em;border-left:6px solid #E69F00;background:#fdf5e3}.alarm{border-color:#D55E00;background:#fbe4d5;font-weight:bold}
`

// The classes of a paragraph.
const (
	Plain  = ""
	Notice = "notice"
	Alarm  = "alarm"
)

// Page is a report under way. The zero Page is empty.
type Page struct {
	body            strings.Builder
	figures, tables int
}

// Heading is the page's at level 1, and a section's at level 2.
func (p *Page) Heading(level int, title string) {
	fmt.Fprintf(&p.body, "<h%d>%s</h%[1]d>\n", level, chart.Escape(title))
}

// Paragraph adds text of a class.
func (p *Page) Paragraph(class, text string) {
	fmt.Fprintf(&p.body, "<p class=%q>%s</p>\n", class, chart.Escape(text))
}

// Table adds a table, which scrolls if it is large.
func (p *Page) Table(t *Table, caption string) { p.frame(t.html(), caption) }

func (p *Page) frame(table, caption string) {
	p.tables++
	fmt.Fprintf(&p.body, "<figure><figcaption><b>Table %d.</b> %s</figcaption>\n<div class=\"scroll\" tabindex=\"0\">%s</div></figure>\n", p.tables, chart.Escape(caption), table)
}

// Figure leaves out one that has no panels.
func (p *Page) Figure(caption string, panels ...*chart.Plot) {
	if len(panels) == 0 {
		return
	}
	p.figures++
	p.body.WriteString(`<figure><div class="panels">`)
	for _, panel := range panels {
		p.body.WriteString(panel.SVG())
	}
	fmt.Fprintf(&p.body, "</div><figcaption><b>Figure %d.</b> %s</figcaption></figure>\n", p.figures, chart.Escape(caption))
}

// HTML is the finished page, for one of racesat's commands.
func (p *Page) HTML(command string) []byte {
	return []byte(Start + command + "</title><style>" + style + sortingStyle() + "</style></head><body>\n" + p.body.String() + "</body></html>\n")
}
