package parity

import (
	"iter"
	"math/bits"
)

// bitSet is a row or a column.
type bitSet []uint64

func wordsFor(size int) int { return (size + 63) / 64 }

func (s bitSet) has(index int) bool { return s[index>>6]>>(index&63)&1 != 0 }

func (s bitSet) flip(index int) { s[index>>6] ^= 1 << (index & 63) }

func (s bitSet) add(other bitSet) {
	other = other[:len(s)]
	for index := range s {
		s[index] ^= other[index]
	}
}

func (s bitSet) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for index, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(index<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

func distance(a, b bitSet) (count int) {
	b = b[:len(a)]
	for index, word := range a {
		count += bits.OnesCount64(word ^ b[index])
	}
	return count
}
