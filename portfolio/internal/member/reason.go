package member

import (
	"fmt"
	"strings"
)

// A worker's report has only the Reason to say that the problem is too large for it, so
// these words are part of the cluster's protocol.
const tooLarge = "the problem does not fit the memory budget"

// TooLarge is the Reason of a call that a budget of so many bytes cannot hold.
func TooLarge(budget int64) string {
	return fmt.Sprintf("%s of %.0f MiB", tooLarge, float64(budget)/(1<<20))
}

// IsTooLarge reports whether a Reason came from TooLarge.
func IsTooLarge(reason string) bool { return strings.HasPrefix(reason, tooLarge) }
