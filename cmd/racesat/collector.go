package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/racesat/racesat/internal/files/problem"
)

// limitHeap has the collector work harder near the budget. The rest is for stacks and code.
func limitHeap(budget int64) {
	const codeBytes = 14 << 20 // of the program's file, that a run touches
	debug.SetMemoryLimit(max(budget/2, min(budget/10*9, budget-codeBytes)))
}

// tuneCollector suits the collector to the heap. A fuzzy problem's is full of pointers, and so
// costly to collect. A formula's is a few large arrays without any, so collecting often costs little
// and keeps the peak low. But each collection stops all workers twice, so each worker may
// leave some garbage, however small the heap.
func tuneCollector(read problem.Problem, workers int) {
	const lazyPercent, smallFormula, garbagePerWorker, bytesPerLiteral = 400, 1000, 6 << 20, 8
	const fuzzyGarbage = 3 // times as much
	garbage := garbagePerWorker * uint64(max(workers, 1))
	if read.Fuzzy != nil {
		debug.SetGCPercent(lazyPercent)
		garbage *= fuzzyGarbage
	}
	if read.Size() > smallFormula {
		pacer := &pacer{garbage: garbage}
		pacer.pace(bytesPerLiteral * uint64(read.Size()))
	}
}

// A pacer keeps the collector's percentage such that it allows some bytes of garbage.
type pacer struct {
	garbage uint64
	percent int
}

// pace sets the percentage for so many live bytes, and again after the next collection.
func (p *pacer) pace(live uint64) {
	if percent := percentFor(p.garbage, live); percent != p.percent {
		p.percent = percent
		debug.SetGCPercent(percent)
	}
	runtime.AddCleanup(new(*int), func(p *pacer) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		p.pace(sample[0].Value.Uint64())
	}, p)
}

// percentFor goes in doublings, since a change stops the workers too.
func percentFor(garbage, live uint64) int {
	const leastHeap = 4 << 20 // that the runtime applies the percentage to
	percent := uint64(5)
	for 3*percent*max(live, leastHeap) < 2*100*garbage {
		percent *= 2
	}
	return int(percent)
}
