package lrat

import (
	"context"
	"encoding/binary"
	"io"
	"math/bits"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"
)

// More goroutines would only wait for the output.
const mostEncoders = 8

// An encoder spells one chunk at a time.
type encoder struct {
	*trimmed
	reader
	text    bool
	data    []byte
	expired []number
}

// write has each encoder take every so-manyth chunk, and pass the turn to write on to the next.
func (t *trimmed) write(ctx context.Context, output io.Writer, text bool, workers int) error {
	turns := make([]chan struct{}, min(workers, mostEncoders))
	for index := range turns {
		turns[index] = make(chan struct{}, 1)
	}
	turns[0] <- struct{}{}
	group, ctx := errgroup.WithContext(ctx)
	for first := range turns {
		group.Go(func() error {
			e := &encoder{trimmed: t, text: text}
			for index := first; index < len(t.chunks); index += len(turns) {
				if err := e.encode(t.chunks[index]); err != nil {
					return err
				}
				select {
				case <-turns[first]:
				case <-ctx.Done():
					return ctx.Err()
				}
				if _, err := output.Write(e.data); err != nil {
					return err
				}
				turns[(first+1)%len(turns)] <- struct{}{}
			}
			return nil
		})
	}
	return group.Wait()
}

func (e *encoder) encode(c chunk) error {
	some, err := e.read(e.trimmed.lemmas, c)
	e.data = e.data[:0]
	for _, l := range some {
		if e.uses[l.number].last != 0 {
			e.encodeLemma(l)
		}
	}
	return err
}

func (e *encoder) encodeLemma(l lemma) {
	own := int64(e.uses[l.number].name)
	if !e.text {
		e.data = append(e.data, 'a')
	}
	e.put(own)
	for _, literal := range l.literals {
		e.put(int64(literal.DIMACS()))
	}
	e.put(0)
	e.expired = e.expired[:0]
	skipping := false
	for _, hint := range l.hints {
		switch used := e.uses[hint&^partnerBit]; {
		case hint&partnerBit != 0:
			skipping = used.last < l.number
			if !skipping {
				e.put(-int64(used.name))
			}
		case !skipping:
			e.put(int64(used.name))
			if used.last == l.number {
				e.expired = append(e.expired, used.name)
			}
		}
	}
	e.end()
	if len(e.expired) == 0 || len(l.literals) == 0 {
		return
	}
	if e.text {
		e.put(own)
		e.data = append(e.data, "d "...)
	} else {
		e.data = append(e.data, 'd')
	}
	slices.Sort(e.expired)
	for _, name := range slices.Compact(e.expired) {
		e.put(int64(name))
	}
	e.end()
}

func (e *encoder) put(value int64) {
	if e.text {
		e.data = appendDecimal(e.data, value)
	} else {
		e.data = binary.AppendUvarint(e.data, uint64(2*max(value, -value)-value>>63))
	}
}

func (e *encoder) end() {
	if e.text {
		e.data = append(e.data, "0\n"...)
	} else {
		e.data = append(e.data, 0)
	}
}

// appendDecimal appends a number and a space. Most of a text proof's cost is here, so up to eight
// digits are found at once: in fours, pairs and ones, each in its own part of a word.
func appendDecimal(data []byte, value int64) []byte {
	if value <= 0 || value >= 1e8 {
		return append(strconv.AppendInt(data, value, 10), ' ')
	}
	digits := uint64(value)/1e4 | uint64(value)%1e4<<32
	hundreds := digits * 10486 >> 20 & 0x0000007f0000007f
	digits = hundreds | (digits-100*hundreds)<<16
	tens := digits * 103 >> 10 & 0x000f000f000f000f
	digits = tens | (digits-10*tens)<<8
	zeros := bits.TrailingZeros64(digits) / 8
	data = binary.LittleEndian.AppendUint64(data, (digits|0x3030303030303030)>>(8*zeros))
	return append(data[:len(data)-zeros], ' ')
}
