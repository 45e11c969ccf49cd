// Package chart draws plots as SVG that stands alone, so that one can be cut out of a
// report for a paper.
//
// It is written here because gonum/plot's init alone adds 0.4 ms and 180 KB to the
// start of every solve. Every name passes through Escape.
package chart

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// Point is a place in the axes' units.
type Point struct{ X, Y float64 }

// Plot is a frame with two axes, and a legend below it.
type Plot struct {
	x, y                     Axis
	left, top, width, height float64 // of the frame
	title                    string
	body                     strings.Builder
	legend                   []entry
}

type entry struct {
	name  string
	style Style
}

// Sizes are in pixels, as are the small offsets that align text with lines.
const (
	leftMargin, rightMargin, topMargin = 72, 14, 8
	lineHeight, labelHeight            = 17, 13
)

// New makes a plot whose frame has this size. The title may be empty.
func New(title string, x, y Axis, width, height float64) *Plot {
	p := &Plot{x: x, y: y, left: leftMargin, top: topMargin, width: width, height: height, title: title}
	if title != "" {
		p.top += lineHeight
	}
	return p
}

// NewRows makes a plot with a name in each row, from 0 at the top. Empty names leave
// room for headings.
func NewRows(x Axis, names []string, total float64) *Plot {
	p := New("", x, Axis{low: -float64(len(names)) + 0.3, high: 0.7}, 0, lineHeight*float64(len(names)))
	for _, name := range names {
		p.left = min(max(p.left, characterWidth*float64(utf8.RuneCountInString(name))+12), total*0.6)
	}
	p.width = total - p.left - rightMargin
	for row, name := range names {
		_, y := p.place(Point{Y: -float64(row)})
		text(&p.body, p.left-6, y+4, `text-anchor="end"`, name, p.left-8)
	}
	return p
}

// Heading writes across a row.
func (p *Plot) Heading(row int, name string) {
	_, y := p.place(Point{Y: -float64(row)})
	fmt.Fprintf(&p.body, `<rect x="%.1f" y="%.1f" width="%.1f" height="15" fill="#eee"/>`, p.left, y-7.5, p.width)
	text(&p.body, p.left+6, y+4, `font-weight="bold"`, name, p.width*0.9)
}

// Box draws the least value, the quartiles and the greatest in a row.
func (p *Plot) Box(row int, values [5]float64, color string) {
	var at [5]float64
	var y float64
	for index, value := range values {
		at[index], y = p.place(Point{value, -float64(row)})
	}
	fmt.Fprintf(&p.body, `<path d="M%.1f %.1fv6m0-3H%.1fv-5H%.1fv10H%.1fv-5M%.1f %.1fH%.1fm0-3v6" stroke="%s" fill="none"/>`, at[0], y-3, at[1], at[3], at[1], at[3], y, at[4], color)
	fmt.Fprintf(&p.body, `<rect x="%.1f" y="%.1f" width="%.1f" height="10" fill="%s" fill-opacity="0.35"/>`, at[1], y-5, at[3]-at[1], color)
	fmt.Fprintf(&p.body, `<path d="M%.1f %.1fv11" stroke="#000" stroke-width="1.6"/>`, at[2], y-5.5)
}

// Bar fills a stretch of a row.
func (p *Plot) Bar(row int, from, to float64, color string, opacity float64) {
	left, y := p.place(Point{from, -float64(row)})
	right, _ := p.place(Point{X: to})
	fmt.Fprintf(&p.body, `<rect x="%.1f" y="%.1f" width="%.1f" height="11" fill="%s" opacity="%.2g"/>`, left, y-5.5, right-left, color, opacity)
}

func (p *Plot) place(point Point) (x, y float64) {
	return p.left + p.width*p.x.share(point.X), p.top + p.height*(1-p.y.share(point.Y))
}

// Draw adds a series, whose name shows under the pointer.
func (p *Plot) Draw(name string, style Style, points ...Point) {
	var places []string
	for _, point := range points {
		x, y := p.place(point)
		// Rounding keeps a series of a million runs to the size of its picture.
		if next := fmt.Sprintf("%g %g", float64(int(2*x+0.5))/2, float64(int(2*y+0.5))/2); len(places) == 0 || next != places[len(places)-1] {
			places = append(places, next)
		}
	}
	if len(places) == 1 && style.Marker == "" {
		style.Marker = Circle // or it would not show
	}
	fmt.Fprintf(&p.body, "<g><title>%s</title>%s</g>\n", Escape(name), series(style, places))
}

func series(style Style, places []string) (drawn string) {
	if style.Width > 0 && len(places) > 1 {
		drawn = fmt.Sprintf(`<path d="M%s" %s/>`, strings.Join(places, "L"), style.stroke())
	}
	if style.Marker != "" && len(places) > 0 {
		drawn += fmt.Sprintf(`<path d="M%s" fill="%s" fill-opacity="0.7" stroke="%[2]s" stroke-width="0.6"/>`, strings.Join(places, style.Marker+"M")+style.Marker, style.Color)
	}
	return drawn
}

// Explain adds an entry to the legend.
func (p *Plot) Explain(name string, style Style) { p.legend = append(p.legend, entry{name, style}) }

// SVG is the finished picture.
func (p *Plot) SVG() string {
	var out strings.Builder
	p.drawTicks(&out)
	out.WriteString(p.body.String())
	fmt.Fprintf(&out, `<rect x="%.1f" y="%g" width="%.1f" height="%g" fill="none" stroke="#333"/>`, p.left, p.top, p.width, p.height)
	middle, bottom, width := p.left+p.width/2, p.top+p.height, p.left+p.width+rightMargin
	text(&out, middle, p.top-8, `text-anchor="middle" font-weight="bold"`, p.title, p.width)
	bottom += 22
	for _, line := range wrap(p.x.Label, p.width) {
		bottom += labelHeight
		text(&out, middle, bottom, `text-anchor="middle"`, line, p.width+2*rightMargin)
	}
	lines := wrap(p.y.Label, p.height)
	for index, line := range lines {
		text(&out, -p.top-p.height/2, float64(24-labelHeight*(len(lines)-1-index)), `text-anchor="middle" transform="rotate(-90)"`, line, p.height+16)
	}
	height := p.drawLegend(&out, bottom+7, width)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="%s" width="%.0f" height="%.0f" viewBox="0 0 %.0[2]f %.0[3]f" font-family="Helvetica, Arial, sans-serif" font-size="12">`+"\n%[4]s</svg>\n",
		Escape(cmp.Or(p.y.Label, "spread")+" against "+p.x.Label), width, height, out.String())
}

func (p *Plot) drawTicks(out *strings.Builder) {
	var grid, marks strings.Builder
	bottom := p.top + p.height
	for _, tick := range p.x.ticks {
		x, length := p.left+p.width*p.x.share(tick.value), 2
		if tick.label != "" {
			length = 4
			fmt.Fprintf(&grid, "M%.1f %gV%g", x, p.top, bottom)
			fmt.Fprintf(out, `<text x="%.1f" y="%g" text-anchor="middle" font-size="11">%s</text>`, x, bottom+18, tick.label)
		}
		fmt.Fprintf(&marks, "M%.1f %gv%d", x, bottom, length)
	}
	for _, tick := range p.y.ticks {
		y, length := bottom-p.height*p.y.share(tick.value), 2
		if tick.label != "" {
			length = 4
			fmt.Fprintf(&grid, "M%g %.1fh%g", p.left, y, p.width)
			fmt.Fprintf(out, `<text x="%g" y="%.1f" text-anchor="end" font-size="11">%s</text>`, p.left-7, y+4, tick.label)
		}
		fmt.Fprintf(&marks, "M%g %.1fh-%d", p.left, y, length)
	}
	fmt.Fprintf(out, `<path d="%s" stroke="#e6e6e6"/><path d="%s" stroke="#333"/>`+"\n", grid.String(), marks.String())
}

// drawLegend fills as many columns as the longest name allows, and returns its lower edge.
func (p *Plot) drawLegend(out *strings.Builder, top, width float64) (bottom float64) {
	const sample = 34
	left, column := p.left, 0.0
	for _, entry := range p.legend {
		column = max(column, sample+16+characterWidth*float64(utf8.RuneCountInString(entry.name)))
	}
	if column > width-left {
		left, column = 4, min(column, width-4)
	}
	bottom = top
	for index, entry := range p.legend {
		columns := max(1, int((width-left)/column))
		x, y := left+column*float64(index%columns), top+lineHeight*float64(index/columns)+10
		line, marker := entry.style, entry.style
		line.Marker, marker.Width = "", 0
		out.WriteString(series(line, []string{fmt.Sprintf("%.1f %g", x, y), fmt.Sprintf("%.1f %g", x+28, y)}))
		out.WriteString(series(marker, []string{fmt.Sprintf("%.1f %g", x+14, y)}))
		text(out, x+sample, y+4, "", entry.name, column-sample)
		bottom = y + 10
	}
	return bottom
}

// text shrinks a name to fit the room, and only then shortens it.
func text(out *strings.Builder, x, y float64, attributes, name string, room float64) {
	const full, least = 12, 8.5
	if name == "" {
		return
	}
	size := min(max(full*room/(characterWidth*float64(utf8.RuneCountInString(name))), least), full)
	shown := shorten(name, int(room/characterWidth*full/least))
	fmt.Fprintf(out, `<text x="%.1f" y="%.1f" font-size="%.3g" %s>%s</text>`+"\n", x, y, size, attributes, Escape(shown))
}
