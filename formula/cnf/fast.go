package cnf

import (
	"encoding/binary"
	"math/bits"
)

// scanPlain takes plain literals and clause ends from the buffer for as long as
// nothing needs a decision. It leaves all else to parser.step: other words,
// numbers of more than eight digits, anything that may deserve a message, the
// buffer's last bytes, a full chunk, and the end of a clause that a weight will follow.
//
// Signs and lengths of numbers are unpredictable, so they are found by
// arithmetic on eight bytes at a time and not by branches.
func (p *parser) scanPlain() {
	const (
		each   = 0x0101010101010101
		margin = 16 // more than a sign, eight digits and a separator
		spaces = 1<<' ' | 1<<'\t' | 1<<'\n' | 1<<'\r'
	)
	text, position := p.buffer, p.position
	cells, used := p.cells[:cap(p.cells)], len(p.cells)
	largest, weighted := uint64(p.largest), p.prefixing.weighted()
	for position+margin <= len(text) && used < len(cells) {
		window := (*[margin]byte)(text[position:])
		first := window[0]
		if first <= ' ' {
			if first == '\n' {
				p.line++
			} else if first != ' ' && first != '\t' && (first != '\r' || window[1] != '\n') {
				break
			}
			position++
			continue
		}
		sign := 0
		if first == '-' {
			sign = 1
		}
		digits := binary.LittleEndian.Uint64(window[sign:]) ^ '0'*each
		length := bits.TrailingZeros64((digits+(0x80-10)*each|digits)&(0x80*each)) / 8
		next := window[(sign+length)%margin]
		if length == 0 || uint64(spaces)>>next&1 == 0 {
			break
		}
		if digits&0xff == 0 {
			if sign+length > 1 || used == p.open+1 || p.clauses == p.header.clauses || weighted {
				break
			}
			cells[p.open] = Literal(used - p.open - 1)
			p.open = used
			p.clauses++
		} else {
			// Align the digits, then join neighbours into pairs, fours and the whole.
			value := digits << ((64 - 8*uint(length)) % 64)
			value = (value*10 + value>>8) & 0x00ff00ff00ff00ff
			value = (value*100 + value>>16) & 0x0000ffff0000ffff
			value = (value*10000 + value>>32) & 0xffffffff
			if value > p.ceiling {
				break
			}
			largest = max(largest, value)
			if used == p.open+1 {
				p.clauseLine = p.line
			}
			p.literalLine = p.line
			cells[used] = Literal(value) ^ Literal(-sign) + Literal(sign)
		}
		used++
		position += sign + length
		if next == ' ' {
			position++
		}
	}
	p.position, p.cells, p.largest = position, cells[:used], int(largest)
}
