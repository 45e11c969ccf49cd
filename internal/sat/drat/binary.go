package drat

import (
	"fmt"
	"math"
)

// readBinaryKind begins a step, of DRAT or LRAT, with its 'a' or 'd'.
func (p *parser) readBinaryKind() (deletion bool, err error) {
	p.place = place{number: p.place.number + 1, offset: p.passed + int64(p.position)}
	kind := p.read()
	if kind == endOfInput {
		return false, p.ended(false)
	}
	if kind != 'a' && kind != 'd' {
		return false, p.malformed(p.place, fmt.Sprintf("a step starts with byte 0x%02x, not with 'a' or 'd'", kind))
	}
	return kind == 'd', nil
}

// nextBinary reads 'a' or 'd', literals, and a zero byte. A literal is twice
// its variable, plus one if negated, in groups of seven bits from the lowest.
func (p *parser) nextBinary() (err error) {
	p.deletion, err = p.readBinaryKind()
	if err != nil {
		return err
	}
	var code uint64
	var shift uint
	for {
		numbers := p.numbers
		for index, b := range p.buffer[p.position:] {
			code |= uint64(b&0x7f) << (shift & 63)
			switch {
			case b >= 0x80 && shift < 28:
				shift += 7
			case b >= 0x80 || code > math.MaxUint32:
				return p.malformed(p.place, hugeVariable)
			case code > 1:
				sign := int32(code & 1)
				numbers = append(numbers, (int32(code>>1)^-sign)+sign)
				code, shift = 0, 0
			case code == 0 && shift == 0:
				p.numbers = numbers
				p.position += index + 1
				return nil
			default:
				return p.malformed(p.place, "a literal has variable 0")
			}
		}
		p.numbers = numbers
		if p.refill() == endOfInput {
			return p.ended(true)
		}
		p.position = 0
	}
}
