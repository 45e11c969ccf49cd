//go:build unix

package process

import (
	"os"
	"runtime"
	"syscall"
	"time"
)

// Spent is this process's processor time, or zero where the system does not tell.
func Spent() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for another first argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func recordedPeak(state *os.ProcessState) int64 {
	usage, known := state.SysUsage().(*syscall.Rusage)
	switch {
	case !known:
		return 0
	case runtime.GOOS == "darwin":
		return int64(usage.Maxrss) //nolint:unconvert // its width differs between systems
	}
	return int64(usage.Maxrss) << 10 //nolint:unconvert // as above
}
