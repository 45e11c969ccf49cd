package lrat

import (
	"errors"

	"github.com/racesat/racesat/internal/base/spool"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// A number is a clause's: the input's from one, and then the lemmas. Among hints, one with
// partnerBit names a clause to resolve with, and the hints for that resolvent follow it.
type number uint32

const partnerBit number = 1 << 31

const chunkWords = 1 << 16

// lemmas holds the numbered lemmas in chunks, each of which can be read by itself.
type lemmas struct {
	spool  spool.Spool
	chunks []chunk
	inputs int
	next   number
	words  []number // of the open chunk; a lemma is its two sizes, its literals and its hints
	first  number
	err    error
}

type chunk struct {
	offset int64
	words  int
	first  number
}

type lemma struct {
	number   number
	literals []dense.Literal
	hints    []number
}

func (l *lemmas) add(literals []dense.Literal, hints []number) number {
	if len(l.words) == 0 {
		l.first = l.next
	}
	l.words = append(append(append(l.words, number(len(literals)), number(len(hints))), proof.Recast[number](literals)...), hints...)
	l.next++
	if l.next == partnerBit {
		l.err = errors.New("an LRAT proof is limited to 2^31 clauses")
	}
	if len(l.words) >= chunkWords {
		l.flush()
	}
	return l.next - 1
}

func (l *lemmas) flush() {
	if len(l.words) > 0 && l.err == nil {
		l.chunks = append(l.chunks, chunk{l.spool.Size(), len(l.words), l.first})
		_, l.err = l.spool.Write(proof.Recast[byte](l.words))
	}
	l.words = l.words[:0]
}

// A reader has the buffers for one chunk at a time.
type reader struct {
	words  []number
	lemmas []lemma
}

func (r *reader) read(from *lemmas, c chunk) ([]lemma, error) {
	if cap(r.words) < c.words {
		r.words = make([]number, c.words+c.words/8)
	}
	words := r.words[:c.words]
	if _, err := from.spool.ReadAt(proof.Recast[byte](words), c.offset); err != nil {
		return nil, err
	}
	r.lemmas = r.lemmas[:0]
	for next := c.first; len(words) > 0; next++ {
		middle := 2 + words[0]
		end := middle + words[1]
		r.lemmas, words = append(r.lemmas, lemma{next, proof.Recast[dense.Literal](words[2:middle]), words[middle:end]}), words[end:]
	}
	return r.lemmas, nil
}
