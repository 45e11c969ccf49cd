//go:build !unix

package process

import (
	"os"
	"time"
)

// Spent is this process's processor time, or zero where the system does not tell.
func Spent() time.Duration { return 0 }

func recordedPeak(*os.ProcessState) int64 { return 0 }
