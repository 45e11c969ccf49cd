//go:build cgo

package main

import (
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// Less than so many bytes are not worth a collection.
const leastReturned = 16 << 20

// heap gives released solvers' memory back to the system. The collector would otherwise wait for
// allocations that a host may never make.
var heap returner

type returner struct {
	sync.Mutex
	solvers   int
	allocated uint64 // in all, at the last return
}

func (r *returner) opened() {
	r.Lock()
	defer r.Unlock()
	r.solvers++
}

// closed collects only as often as allocation has paid for, unless this was the last solver.
func (r *returner) closed() {
	r.Lock()
	defer r.Unlock()
	r.solvers--
	samples := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	allocated, live := samples[0].Value.Uint64(), samples[1].Value.Uint64()
	if allocated-r.allocated > max(leastReturned, live/2) || r.solvers == 0 && live > leastReturned {
		r.allocated = allocated
		debug.FreeOSMemory()
	}
}
