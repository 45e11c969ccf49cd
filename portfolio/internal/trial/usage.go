package trial

import (
	"sync"
	"time"

	"github.com/racesat/racesat/internal/base/process"
)

const memoryInterval = 20 * time.Millisecond

// Usage is what a run took of its machine. A figure that is not known is zero.
type Usage struct {
	CPUSeconds float64 `json:"cpu_seconds,omitempty"`
	PeakBytes  int64   `json:"peak_bytes,omitempty"`
	// Shared says that the process made other runs at the same time. Its processor time was
	// then divided by their workers, and its memory includes theirs.
	Shared bool `json:"shared,omitempty"`
}

// A meter follows one race in this process. The system counts only for a whole process, so
// all meters share one account.
type meter struct {
	Usage
	workers float64
	timer   *time.Timer
}

var account struct {
	sync.Mutex
	running map[*meter]bool
	spent   time.Duration
}

func startMeter(workers int) *meter {
	account.Lock()
	defer account.Unlock()
	if account.running == nil {
		account.running = map[*meter]bool{}
	}
	settle()
	m := &meter{workers: float64(max(workers, 1))}
	m.timer, account.running[m] = time.AfterFunc(memoryInterval, m.sample), true
	return m
}

func (m *meter) sample() {
	account.Lock()
	defer account.Unlock()
	if account.running[m] {
		m.PeakBytes = max(m.PeakBytes, process.Resident())
		m.timer.Reset(memoryInterval)
	}
}

func (m *meter) stop() Usage {
	account.Lock()
	defer account.Unlock()
	settle()
	m.timer.Stop()
	delete(account.running, m)
	m.PeakBytes = max(m.PeakBytes, process.Resident())
	return m.Usage
}

// settle divides the processor time since the last start or stop. It needs the account's lock.
func settle() {
	spent, workers := process.Spent(), 0.0
	for m := range account.running {
		workers += m.workers
	}
	for m := range account.running {
		m.CPUSeconds += (spent - account.spent).Seconds() * m.workers / workers
		m.Shared = m.Shared || len(account.running) > 1
	}
	account.spent = spent
}
