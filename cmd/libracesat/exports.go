package main

// #include <stdlib.h>
// #include "solver.h"
import "C"

import (
	"context"
	"fmt"
	"os"
	"runtime/cgo"
	"runtime/debug"
	"slices"
	"strconv"
	"unsafe"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/portfolio"
)

// An instance is the Go half of a C solver.
type instance struct {
	*portfolio.Incremental
	model   *cnf.Model
	poll    func() bool
	learned func([]cnf.Literal)
	clause  []cnf.Literal
}

func instanceOf(s *C.solver) *instance { return cgo.Handle(s.handle).Value().(*instance) }

// take empties a list, and returns a view that lasts until C adds to it.
func take(list *C.literals) []cnf.Literal {
	items := unsafe.Slice((*cnf.Literal)(unsafe.Pointer(list.items)), list.length)
	list.length = 0
	return items
}

func complain(s *C.solver, function, cause string) {
	name, text := C.CString(function), C.CString(cause)
	C.complain(s, name, text)
	C.free(unsafe.Pointer(name))
	C.free(unsafe.Pointer(text))
}

//export goSignature
func goSignature() *C.char {
	version := "(devel)"
	if info, known := debug.ReadBuildInfo(); known {
		version = info.Main.Version
	}
	return C.CString("racesat " + version)
}

//export goInit
func goInit(s *C.solver) {
	var options portfolio.Options
	if text := os.Getenv("RACESAT_WORKERS"); text != "" {
		options.Workers, _ = strconv.Atoi(text)
		if options.Workers < 1 || options.Validate() != nil {
			complain(s, "ipasir_init", fmt.Sprintf("RACESAT_WORKERS=%.40q is no number of workers, so every core is used", text))
			options.Workers = 0
		}
	}
	solver, err := portfolio.NewIncremental(options)
	if err != nil {
		complain(s, "ipasir_init", err.Error())
		return
	}
	own := &instance{Incremental: solver, poll: func() bool { return C.may_go_on(s) != 0 }}
	own.learned = func(clause []cnf.Literal) {
		if len(clause) <= int(s.longest_learned) {
			own.clause = append(append(own.clause[:0], clause...), 0)
			C.tell_learned(s, (*C.int32_t)(&own.clause[0]))
		}
	}
	s.handle = C.uintptr_t(cgo.NewHandle(own))
	heap.opened()
}

//export goRelease
func goRelease(s *C.solver) {
	cgo.Handle(s.handle).Delete()
	heap.closed()
}

//export goAdd
func goAdd(s *C.solver) {
	own, rest := instanceOf(s), take(&s.clauses)
	for s.ended = 0; len(rest) > 0; {
		end := slices.Index(rest, 0)
		own.Add(rest[:end]...)
		rest = rest[end+1:]
	}
}

//export goSolve
func goSolve(s *C.solver) C.int {
	goAdd(s)
	own := instanceOf(s)
	query := portfolio.Query{Assumptions: take(&s.assumptions), Poll: own.poll}
	if s.learn != nil {
		query.Learned = own.learned
	}
	_ = own.Prefer(take(&s.preferences)...) // C has checked them
	result, err := own.Ask(context.Background(), query)
	own.model = result.Model
	switch {
	case err != nil:
		complain(s, "ipasir_solve", err.Error())
	case result.Status == portfolio.Satisfiable:
		s.variables = C.int32_t(result.Model.Variables())
		return C.state_satisfied
	case result.Status == portfolio.Unsatisfiable:
		slices.Sort(result.Failed)
		C.keep_failed(s, (*C.int32_t)(unsafe.SliceData(result.Failed)), C.size_t(len(result.Failed)))
		return C.state_refuted
	case s.terminate == nil:
		complain(s, "ipasir_solve", result.Reason)
	}
	return C.state_input
}

//export goFill
func goFill(s *C.solver, into *C.block, first C.size_t) {
	model := instanceOf(s).model
	for index := range min(len(into.values), model.Variables()-int(first)+1) {
		into.values[index] = 0
		if model.Holds(cnf.Literal(int(first) + index)) {
			into.values[index] = 1
		}
	}
}
