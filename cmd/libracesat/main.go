// Command libracesat is racesat as a C library with the IPASIR interface:
//
//	go build -buildmode=c-shared -o libracesat.so ./cmd/libracesat
//
// A call from C into Go costs more than adding a literal does. So ipasir.c keeps literals, values and
// the state that misuse is judged by, and comes to exports.go only in bulk. signals.c keeps the host's
// signal handlers off Go's stacks. This is the only package that uses cgo, and without that it is empty.
package main

func main() {}
