package exchange

import (
	"math"
	"testing"

	"github.com/racesat/racesat/internal/sat/dense"
)

func TestBoundsAreTheBestOfAllAndDoNotAddUp(t *testing.T) {
	exchange := New(2, 2, false)
	first, second := exchange.NewPort(0, 0), exchange.NewPort(1, 1)
	if bounds := first.Bounds(); bounds.Closed() || bounds.Values != nil {
		t.Fatal(bounds)
	}
	first.Post(Bounds{Upper: 7, Values: []dense.Value{dense.True}})
	first.Post(Bounds{Lower: 4, Upper: math.MaxUint64})
	second.Post(Bounds{Lower: 3, Upper: 9, Values: []dense.Value{dense.False}})
	if bounds := second.Bounds(); bounds.Lower != 4 || bounds.Upper != 7 || bounds.Values[0] != dense.True || bounds.Closed() {
		t.Fatal(bounds)
	}
	second.Post(Bounds{Lower: 7, Upper: math.MaxUint64})
	if bounds := first.Bounds(); !bounds.Closed() {
		t.Fatal(bounds)
	}
}

// A clause may rest on a bound, so it must not arrive first.
func TestRepeatableBoundsArriveWithTheClausesOfTheirEpoch(t *testing.T) {
	const epochs = 5 * keptEpochs
	for _, ahead := range []int{0, Lag} {
		exchange := New(2, 2, true)
		writer, reader := exchange.NewPort(0, 0), exchange.NewPort(1, 1)
		received := 0
		for epoch := range epochs {
			writer.Post(Bounds{Lower: uint64(epoch + 1), Upper: math.MaxUint64})
			writer.Offer(Clause{Literals: []dense.Literal{dense.Positive(uint32(epoch))}})
			writer.Send()
			if own := writer.Bounds(); own.Lower != uint64(epoch+1) {
				t.Fatalf("in epoch %d the writer sees %v", epoch, own)
			}
			exchange.EndEpoch(0)
			if epoch < ahead {
				continue
			}
			received += len(receive(reader))
			if seen := reader.Bounds().Lower; seen != uint64(max(0, epoch-ahead-Lag)) || seen != uint64(received) {
				t.Fatalf("%d epochs behind %d, the reader has the bound %d and %d clauses", ahead, epoch, seen, received)
			}
			exchange.EndEpoch(1)
		}
		if kept := len(*exchange.buffers[0].postings.Load()); kept > keptEpochs+2 {
			t.Errorf("%d postings are kept", kept)
		}
	}
}
