// Command generator writes the assembly kernels of package vector. It is a module
// of its own so that racesat's users do not depend on avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// An extension is an instruction set that kernels are written for.
type extension struct {
	name string
	wide bool // AVX-512
}

func (e extension) register() reg.VecVirtual {
	if e.wide {
		return build.ZMM()
	}
	return build.YMM()
}

func (e extension) zeroed() reg.VecVirtual {
	register := e.register()
	build.VXORPD(register, register, register)
	return register
}

// begin starts a function, and loads its parameters.
func (e extension) begin(name, signature string, parameters ...string) []reg.Register {
	build.TEXT(name+e.name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	var registers []reg.Register
	for _, parameter := range parameters {
		registers = append(registers, build.Load(build.Param(parameter), build.GP64()))
	}
	return registers
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func main() {
	for _, e := range []extension{{"AVX2", false}, {"AVX512", true}} {
		e.conjoin()
		e.count()
		e.shortfalls()
		e.combine()
		e.selection()
	}
	build.Generate()
}
