package lrat

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/proof"
)

// A table finds the live clauses by their keys, with linear probing. It is at most half full.
type table struct {
	entries []entry
	used    int
}

type entry struct {
	key    proof.Key
	number number // zero if the entry is free
	clause reference
}

func (t *table) find(key proof.Key) *entry {
	mask := uint32(len(t.entries) - 1)
	for place := uint32(key) & mask; ; place = (place + 1) & mask {
		if e := pages.At(t.entries, place); e.key == key || e.number == 0 {
			return e
		}
	}
}

// reserve makes room for so many more.
func (t *table) reserve(count int) {
	size := max(len(t.entries), 64)
	for 2*(t.used+count) > size {
		size *= 2
	}
	if old := t.entries; size > len(old) {
		t.entries = pages.Zeros[entry](size)
		for _, e := range old {
			if e.number != 0 {
				*t.find(e.key) = e
			}
		}
	}
}

func (t *table) insert(e entry) {
	t.reserve(1)
	*t.find(e.key) = e
	t.used++
}

// remove takes out an entry, and enters again those that may have passed over it.
func (t *table) remove(key proof.Key) {
	mask := uint32(len(t.entries) - 1)
	place := uint32(key) & mask
	for t.entries[place].key != key {
		place = (place + 1) & mask
	}
	t.entries[place], t.used = entry{}, t.used-1
	for place = (place + 1) & mask; t.entries[place].number != 0; place = (place + 1) & mask {
		moved := t.entries[place]
		t.entries[place] = entry{}
		*t.find(moved.key) = moved
	}
}
