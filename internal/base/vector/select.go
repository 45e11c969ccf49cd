package vector

import "unsafe"

// Row is one signal under so many assignments.
type Row [RowWords]uint64

// RowWords makes a Row long enough to hide the wait for the last result.
const RowWords = 128

// RowBytes turns a row's number into its offset.
const RowBytes = 8 * RowWords

// A Selection sets one row to High where Selector is true, and elsewhere to Low, inverted if
// Invert is -1. All four are offsets. With a row of zeros, that makes every gate of two inputs.
type Selection struct {
	To, Selector, High, Low uint32
	Invert                  int32
}

// NewBitRows makes rows that start on cache lines.
func NewBitRows(count int) []Row {
	const line = 64
	room := make([]uint64, count*RowWords+line/8)
	skip := -uintptr(unsafe.Pointer(&room[0])) % line / 8
	return unsafe.Slice((*Row)(room[skip:]), count)
}

// Select runs code whose offsets must all be within the rows.
func (k Kernel) Select(rows []Row, code []Selection) {
	switch {
	case len(code) == 0:
	case k == AVX512:
		selectAVX512(&rows[0][0], &code[0].To, len(code))
	case k == AVX2:
		selectAVX2(&rows[0][0], &code[0].To, len(code))
	default:
		for _, s := range code {
			to, selector, high, low := &rows[s.To/RowBytes], &rows[s.Selector/RowBytes], &rows[s.High/RowBytes], &rows[s.Low/RowBytes]
			for word := range to {
				to[word] = selector[word]&high[word] | (low[word]^uint64(int64(s.Invert)))&^selector[word]
			}
		}
	}
}
