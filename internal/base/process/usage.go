package process

import (
	"os"
	"runtime/metrics"
	"time"

	"github.com/racesat/racesat/internal/base/kernel"
)

// Usage is the processor time and the peak memory, in bytes, of a program that has ended and of
// the children that it waited for. The memory is zero where the system does not tell.
func (p *Process) Usage() (spent time.Duration, peak int64) {
	state := p.command.ProcessState
	// Linux starts a child's record from its parent's, so only a higher one is the child's own.
	if recorded := recordedPeak(state); recorded > peakOf("self") {
		p.peak = max(p.peak, recorded)
	}
	return state.UserTime() + state.SystemTime(), p.peak
}

func peakOf(process string) int64 {
	return kernel.Number([]string{kernel.After(kernel.Host.Read("/proc/"+process+"/status"), "VmHWM:")}, 0) << 10
}

// Resident is about the memory that this process holds now.
func Resident() int64 {
	if pages := kernel.Number(kernel.Words(kernel.Host.Read("/proc/self/statm")), 1); pages > 0 {
		return pages * int64(os.Getpagesize())
	}
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
