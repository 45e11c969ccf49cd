package drat

import (
	"iter"
	"math"
	"math/bits"
)

// A numbered clause is live for the steps after its birth and before its death.
type numbered struct {
	name       int64 // zero in a free slot
	born, died int64
	literals   []literal
}

func (n *numbered) liveAt(now int64) bool { return n.born < now && now < n.died }

// A clauseStore finds the clauses of an LRAT proof by their numbers, which may be far apart.
type clauseStore struct {
	inputs      []numbered
	lemmas      []numbered // with linear probing; the dead stay until their place is needed
	used        int
	checked     int64  // the time before which all steps are checked
	occurrences []int  // by literal, among the live clauses
	seen        []bool // by literal; false between uses
	block       []literal
}

// allocate takes from a small block, which the collector frees when all its clauses are dead.
func (s *clauseStore) allocate(size int) (literals []literal) {
	const blockLiterals = 256
	if size > len(s.block) {
		s.block = make([]literal, max(size, blockLiterals))
	}
	literals, s.block = s.block[:size:size], s.block[size:]
	return literals
}

// distinct drops repeats, and keeps the order.
func (s *clauseStore) distinct(literals []literal, variables int) []literal {
	for len(s.seen) < 2*variables {
		s.seen, s.occurrences = append(s.seen, false), append(s.occurrences, 0)
	}
	kept := literals[:0]
	for _, l := range literals {
		if !s.seen[l] {
			s.seen[l], kept = true, append(kept, l)
		}
	}
	for _, l := range kept {
		s.seen[l] = false
	}
	return kept
}

func (s *clauseStore) count(literals []literal, change int) {
	for _, l := range literals {
		s.occurrences[l] += change
	}
}

func (s *clauseStore) addInput(literals []literal) {
	s.inputs = append(s.inputs, numbered{int64(len(s.inputs) + 1), 0, math.MaxInt64, literals})
	s.count(literals, 1)
}

func (s *clauseStore) add(name int64, literals []literal, now int64) {
	s.put(numbered{name, now, math.MaxInt64, literals})
	s.count(literals, 1)
}

func (s *clauseStore) home(name int64) int {
	const spread = 0x9e3779b97f4a7c15
	place, _ := bits.Mul64(uint64(name)*spread, uint64(len(s.lemmas)))
	return int(place)
}

func (s *clauseStore) put(clause numbered) {
	place := s.home(clause.name)
	for s.lemmas[place].died >= s.checked {
		place = (place + 1) & (len(s.lemmas) - 1)
	}
	if s.lemmas[place].name == 0 {
		s.used++
	}
	s.lemmas[place] = clause
}

// reserve makes room for so many lemmas, and may forget the clauses that are dead by now.
func (s *clauseStore) reserve(count int, now int64) {
	s.checked = now
	if 2*(s.used+count) < len(s.lemmas) {
		return
	}
	old := s.lemmas
	for index := range old {
		if old[index].liveAt(now) {
			count++
		}
	}
	s.lemmas, s.used = make([]numbered, 1<<bits.Len(uint(3*count+1))), 0
	for _, clause := range old {
		if clause.liveAt(now) {
			s.put(clause)
		}
	}
}

// find returns nil if no clause of that number is live.
func (s *clauseStore) find(name, now int64) *numbered {
	if index := uint64(name - 1); index < uint64(len(s.inputs)) && now < s.inputs[index].died {
		return &s.inputs[index]
	}
	for place := s.home(name); s.lemmas[place].name != 0; place = (place + 1) & (len(s.lemmas) - 1) {
		if clause := &s.lemmas[place]; clause.name == name && clause.liveAt(now) {
			return clause
		}
	}
	return nil
}

// remove reports whether there was such a clause.
func (s *clauseStore) remove(name, now int64) bool {
	clause := s.find(name, now)
	if clause != nil {
		clause.died = now
		s.count(clause.literals, -1)
	}
	return clause != nil
}

func (s *clauseStore) allAt(now int64) iter.Seq[*numbered] {
	return func(yield func(*numbered) bool) {
		for _, clauses := range [][]numbered{s.inputs, s.lemmas} {
			for index := range clauses {
				if clauses[index].liveAt(now) && !yield(&clauses[index]) {
					return
				}
			}
		}
	}
}
