// Package generate makes benchmark formulas. The same arguments give the same
// formula on every machine.
package generate

import "fmt"

// maxLiterals is the most literals that the reader and the solvers take.
const maxLiterals = 1 << 30

func errTooLarge(what string) error {
	return fmt.Errorf("%s would pass the limit of %d literals", what, maxLiterals)
}
