package chart

import (
	"fmt"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Style is how a series is drawn. With a Width it has a line, and with a Marker, markers.
type Style struct {
	Color, Dash string
	Width       float64
	Marker      string
}

// Markers are paths about a point.
const (
	Circle   = "m-2.8 0a2.8 2.8 0 1 0 5.6 0a2.8 2.8 0 1 0-5.6 0"
	Triangle = "m0-4.2 3.8 6.6h-7.6z"
	Diamond  = "m0-4.4 4 4.4-4 4.4-4-4.4z"
	Square   = "m-2.8-2.8h5.6v5.6h-5.6z"
)

// Colors is the number of colours that Series goes through.
const Colors = 6

// Series is the style of a line. The colours are Okabe and Ito's, for colour-blind
// readers, and the dashes differ too, for print in grey.
func Series(index int) Style {
	colors := [Colors]string{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"}
	dashes := []string{"none", "7 3", "2 2", "9 3 2 3", "4 4"}
	return Style{Color: colors[index%Colors], Dash: dashes[index%len(dashes)], Width: 1.8}
}

func (s Style) stroke() string {
	dash := s.Dash
	if dash == "" {
		dash = "none"
	}
	return fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%g" stroke-dasharray="%s" stroke-linejoin="round"`, s.Color, s.Width, dash)
}

// Plain replaces the characters that would steer a terminal or reorder a line.
func Plain(text string) string {
	return strings.Map(func(character rune) rune {
		if unicode.IsControl(character) || unicode.Is(unicode.Bidi_Control, character) {
			return unicode.ReplacementChar
		}
		return character
	}, text)
}

// Escape makes a name mere text in HTML and SVG.
func Escape(text string) string { return html.EscapeString(Plain(text)) }

// characterWidth is generous for the font's mean, as text cannot be measured here.
const characterWidth = 6.2

// wrap breaks a label that is too long at a space near its middle.
func wrap(label string, room float64) []string {
	words := strings.Fields(label)
	if characterWidth*float64(utf8.RuneCountInString(label)) <= room || len(words) < 2 {
		return []string{label}
	}
	cut := 1
	for cut < len(words)-1 && len(strings.Join(words[:cut], " "))+len(words[cut])/2 < len(label)/2 {
		cut++
	}
	return []string{strings.Join(words[:cut], " "), strings.Join(words[cut:], " ")}
}

func shorten(text string, limit int) string {
	characters := []rune(text)
	limit = max(limit, 3)
	if len(characters) <= limit {
		return text
	}
	return string(characters[:limit/3]) + "…" + string(characters[len(characters)-(limit-1-limit/3):])
}
