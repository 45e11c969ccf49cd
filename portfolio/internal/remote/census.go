package remote

import (
	"context"
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"
)

// census is the workers that are alive.
type census struct {
	workers, cores    int
	smallest, largest int // in cores
	keys              map[string]bool
}

// bulletin is the value of a session's key, so that workers need not ask for themselves.
type bulletin struct {
	Workers int `json:"workers"`
	// Crowded says that all users together have more jobs than there are workers.
	Crowded bool `json:"crowded"`
}

// newName is unguessable, and fit for a subject or a key.
func newName() string { return rand.Text() }

func sessionKey(session string) string { return "session." + session }

// workerKey says all that a coordinator needs, which thus has only keys to list.
func workerKey(cores int) string { return fmt.Sprintf("worker.%d.%d.%s", version, cores, newName()) }

// count fails with a mismatch if a worker speaks another version.
func (c *Connection) count(ctx context.Context) (counted census, mismatch, err error) {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	lister, err := c.presence.ListKeysFiltered(ctx, "worker.>")
	if err != nil {
		return census{}, nil, err
	}
	counted.keys = map[string]bool{} // a key that is refreshed meanwhile comes twice
	for key := range lister.Keys() {
		fields := strings.Split(key, ".")
		if len(fields) < 3 || counted.keys[key] {
			continue
		}
		counted.keys[key] = true
		if err := checkVersion(fields[1]); err != nil {
			mismatch = err
		}
		cores, _ := strconv.Atoi(fields[2])
		if counted.workers == 0 || cores < counted.smallest {
			counted.smallest = max(cores, 1)
		}
		counted.largest = max(counted.largest, cores)
		counted.workers, counted.cores = counted.workers+1, counted.cores+max(cores, 1)
	}
	return counted, mismatch, ctx.Err()
}
