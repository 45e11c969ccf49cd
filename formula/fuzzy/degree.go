package fuzzy

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/internal/text/numeral"
)

// The longest numbers, in characters. Any decimal that is read can be written as a fraction.
const (
	longestDecimal  = 1000
	longestFraction = 4002
)

// degree reads a number in [0, 1].
func (p *parser) degree() rational.Number {
	t := p.token
	value := p.number()
	if !isDegree(value) {
		p.fail(t.at, fmt.Sprintf("the degree %s is outside [0, 1]", brief(t.text)))
	}
	return value
}

func (p *parser) number() rational.Number {
	t := p.token
	if t.kind != number {
		p.unexpected("a degree such as 0.75 or 3/4")
		return rational.Number{}
	}
	p.refuseDecimalComma()
	isFraction, longest := strings.Contains(t.text, "/"), longestDecimal
	if isFraction {
		longest = longestFraction
	}
	if len(t.text) > longest {
		p.fail(t.at, fmt.Sprintf("the number is longer than the limit of %d characters", longest))
		return rational.Number{}
	}
	value, err := numeral.Parse(plainSign(t.text))
	if err != nil {
		p.fail(t.at, fmt.Sprintf("bad number %s: %v", brief(t.text), err))
	}
	if !isFraction && numeral.Significant(t.text) >= numeral.NoisyDigits {
		if near := denoise(value); !near.Equal(value) {
			p.warn(warnNoise, t.at, fmt.Sprintf("%s looks like a rounded float, and is read as %s; so are others like it", brief(t.text), near))
			value = near
		}
	}
	if next := p.peek(); next.text == "%" && scan(p.line.text, next.at+1).kind != word { // else a comment
		p.fail(t.at, "a degree is not a percentage; write "+brief(numeral.Format(value.Div(rational.New(100, 1)))))
	}
	p.advance()
	return value
}

func plainSign(text string) string {
	if sign, size := utf8.DecodeRuneInString(text); size > 1 && input.IsMinus(sign) {
		return "-" + text[size:]
	}
	return text
}

// denoise returns the simple fraction that is very near the value, or else the value.
func denoise(value rational.Number) rational.Number {
	const simpleDenominator, noiseDenominator = 10_000, 1e14 // rounding in floating point leaves less noise
	near := rational.Near(value.Clamp().Float(), 2/noiseDenominator)
	if _, bottom, _ := near.Parts(); bottom <= simpleDenominator && value.Sub(near).Abs().Less(rational.New(1, noiseDenominator)) {
		return near
	}
	return value
}

// refuseDecimalComma refuses two whole numbers with only a comma between them,
// unless they can only be a function's two operands.
func (p *parser) refuseDecimalComma() {
	after := p.line.text[p.offset:]
	if !strings.HasPrefix(after, ",") || !digitAt(after, 1) || strings.ContainsAny(p.token.text, "./eE") {
		return
	}
	second := scan(after, 1)
	if strings.ContainsAny(second.text, "./") {
		return
	}
	whole, places := brief(p.token.text), brief(second.text)
	if len(p.pending) == 0 || places != "0" && places != "1" {
		p.fail(p.offset, fmt.Sprintf("a decimal comma; write %s.%s", whole, places))
		return
	}
	call := p.pending[len(p.pending)-1]
	arePair := call.kind == word && call.base == len(p.operands) && scan(after, 1+len(second.text)).kind == closing
	if !arePair || p.format != SATFuL && !call.connective.isImplication() {
		p.fail(p.offset, fmt.Sprintf("this may be a decimal comma; write %[1]s.%[2]s for one number, or %[1]s, %[2]s with a space for two", whole, places))
	}
}
