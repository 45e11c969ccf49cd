//go:build checked

package proof

import (
	"io"
	"testing"

	"github.com/racesat/racesat/internal/base/checked"
)

// expect runs a fault, which must break the invariant.
func expect(t *testing.T, invariant checked.Violation, fault func()) {
	t.Helper()
	defer func() {
		if got := recover(); got != invariant {
			t.Errorf("got %v, want %v", got, invariant)
		}
	}()
	fault()
}

func TestChecksFindFaults(t *testing.T) {
	log, shared := NewWriter(io.Discard, 1000, Binary, nil).NewLog(names), clause(1, -2, 3)
	expect(t, "a clause is shared right after it is logged", func() { log.Share(shared, 1) })
	log.Add(shared...)
	log.Share(shared, 1)
	expect(t, "a clause is in the proof before it is received", func() { log.CheckHeld(shared) })
	log.Flush()
	log.CheckHeld(shared)
	log.Drop(shared, Shared)
	log.Drop(shared, Shared)
	expect(t, "a shared clause has no more releases than holders", log.Flush)
}
