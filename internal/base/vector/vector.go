// Package vector holds the kernels that try many candidates at once: AVX2 and AVX-512
// ones written with avo in the generator module, and portable ones in Go. All give
// identical results, so a seed means the same run with each.
package vector

//go:generate go run -C generator . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg vector

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// Variable is the environment variable that forces a kernel by name.
const Variable = "RACESAT_KERNEL"

// Kernel is a family of kernels. A wider one leaves the last few lanes to a narrower.
type Kernel uint8

// The kernels, narrowest first.
const (
	Portable Kernel = iota
	AVX2
	AVX512
)

func (k Kernel) String() string { return [...]string{"portable", "avx2", "avx512"}[k] }

// Available lists the kernels that this processor can run, narrowest first.
func Available() []Kernel {
	switch {
	case runtime.GOARCH != "amd64" || !cpuid.CPU.Has(cpuid.AVX2):
		return []Kernel{Portable}
	case !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ):
		return []Kernel{Portable, AVX2}
	}
	return []Kernel{Portable, AVX2, AVX512}
}

// Choose returns the kernel that Variable names, or else the widest.
func Choose() (Kernel, error) {
	available, name := Available(), strings.ToLower(os.Getenv(Variable))
	if name == "" {
		return available[len(available)-1], nil
	}
	if index := slices.IndexFunc(available, func(k Kernel) bool { return k.String() == name }); index >= 0 {
		return available[index], nil
	}
	return Portable, fmt.Errorf("%s is %q, but this processor runs only %v", Variable, name, available)
}

// Alignment is the number of words that the length of a row must be a multiple of.
const Alignment = 4

// width is how many words or numbers the kernel takes at once, with so many left in a row.
func (k Kernel) width(left int) int {
	switch {
	case k == AVX512 && left > 4:
		return 8
	case k >= AVX2:
		return 4
	}
	return 1
}
