package aiger

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/text/input"
)

const (
	// A gate or an output takes about so many bytes in the circuit and its formula, and an ASCII
	// file's definitions as many again.
	bytesPerEntry = 48
	// With seven literals a gate, a formula holds no more.
	mostEntries = 1 << 27
	longestLine = 1 << 16
)

// Begins reports whether a text starts like an AIGER file.
func Begins(head []byte) bool {
	line, _, _ := bytes.Cut(head, []byte("\n"))
	words := bytes.Fields(line)
	return len(words) > 1 && (string(words[0]) == "aig" || string(words[0]) == "aag") && len(bytes.Trim(words[1], "0123456789")) == 0
}

// header has the counts of a file's first line.
type header struct {
	binary                                                     bool
	largest, inputs, latches, outputs, gates, bad, constraints int
	justice, fairness                                          int
}

type reader struct {
	*Circuit
	header
	source *bufio.Reader
	line   int
	ascii  definitions
}

// Read reads a file, compressed or not. Of the options it takes the Name and the Memory.
func Read(ctx context.Context, source io.Reader, options cnf.ReadOptions) (*Circuit, error) {
	text, err := input.TextUntil(ctx, source, options.Memory)
	if err != nil {
		return nil, fmt.Errorf("%s:1: %w", options.Name, err)
	}
	r := &reader{Circuit: &Circuit{goalKind: "output", goalNames: map[int]string{}}, source: bufio.NewReaderSize(text, longestLine)}
	if err := errors.Join(r.readAll(options.Memory), text.Close()); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", options.Name, r.line, err)
	}
	return r.Circuit, nil
}

func (r *reader) readAll(memory int64) error {
	if err := r.readHeader(); err != nil {
		return err
	}
	r.Circuit.inputs = r.header.inputs
	entries, each := int64(r.outputs)+int64(r.header.gates)+int64(r.bad)+int64(r.header.constraints), int64(bytesPerEntry)
	if !r.binary {
		entries, each = entries+int64(r.header.inputs), 2*each
	}
	switch {
	case entries > mostEntries:
		return fmt.Errorf("the header declares more than %d gates and outputs", mostEntries)
	case memory > 0 && entries*each > memory:
		return cnf.ErrMemory
	}
	if !r.binary {
		if err := r.readInputs(); err != nil {
			return err
		}
	}
	outputs, err := r.readWires(r.outputs, "an output")
	if err != nil {
		return err
	}
	bad, err := r.readWires(r.bad, "a bad-state property")
	if err != nil {
		return err
	}
	r.Circuit.constraints, err = r.readWires(r.header.constraints, "a constraint")
	if err != nil {
		return err
	}
	r.goals = outputs
	if len(bad) > 0 {
		r.goals, r.goalKind = bad, "bad-state property"
	}
	if r.binary {
		err = r.readBinaryGates()
	} else {
		err = r.readASCIIGates()
	}
	if err != nil {
		return err
	}
	return r.readSymbols()
}

func (r *reader) readHeader() error {
	const form = "aig or aag, and then the counts M I L O A"
	line, err := r.readLine("the header")
	if err != nil {
		return err
	}
	h, words := &r.header, strings.Fields(line)
	counts := []*int{&h.largest, &h.inputs, &h.latches, &h.outputs, &h.gates, &h.bad, &h.constraints, &h.justice, &h.fairness}
	if len(words) < 6 || len(words) > 1+len(counts) || words[0] != "aig" && words[0] != "aag" {
		return fmt.Errorf("the header must be %s, not %.60q", form, line)
	}
	h.binary = words[0] == "aig"
	for index, word := range words[1:] {
		count, err := strconv.ParseUint(word, 10, 31)
		if err != nil {
			return fmt.Errorf("%.40q in the header is not a count below 2^31", word)
		}
		*counts[index] = int(count)
	}
	switch {
	case h.latches > 0:
		return fmt.Errorf("the circuit has latches (%d), and racesat takes combinational ones only; unroll it first, as with ABC's frames -i", h.latches)
	case h.justice+h.fairness > 0:
		return errors.New("justice and fairness properties are about runs, and racesat takes combinational circuits only")
	case h.outputs+h.bad == 0:
		return errors.New("the circuit has no output, so there is nothing to ask")
	case h.inputs > h.largest-h.gates || h.binary && h.inputs != h.largest-h.gates:
		return fmt.Errorf("the header's largest variable, %d, does not fit its %d inputs and %d gates", h.largest, h.inputs, h.gates)
	}
	return nil
}

// readLine wants the line's end too, as a number that is cut short would be another number.
func (r *reader) readLine(what string) (string, error) {
	r.line++
	line, err := r.source.ReadSlice('\n')
	switch {
	case err != nil && strings.Contains(strings.TrimSpace(string(line)), "\r"):
		return "", errors.New("the lines end in carriage returns alone, and AIGER needs line feeds")
	case errors.Is(err, io.EOF) && len(line) > 0:
		return "", fmt.Errorf("%s has no line end, so the file may be cut short", what)
	case errors.Is(err, io.EOF):
		return "", fmt.Errorf("the file ends where %s should be", what)
	case errors.Is(err, bufio.ErrBufferFull):
		return "", fmt.Errorf("the line is too long for %s", what)
	}
	return strings.TrimSpace(string(line)), err
}

// readEntry fills wires from one line.
func (r *reader) readEntry(wires []wire, what string) error {
	line, err := r.readLine(what)
	if err != nil {
		return err
	}
	words := strings.Fields(line)
	if len(words) != len(wires) {
		return fmt.Errorf("expected %s, not %.60q", what, line)
	}
	for index, word := range words {
		number, err := strconv.ParseUint(word, 10, 32)
		if err != nil || wire(number).node() > r.largest {
			return fmt.Errorf("%.40q in %s is not a literal from 0 to %d", word, what, 2*r.largest+1)
		}
		wires[index] = wire(number)
	}
	return nil
}

func (r *reader) readWires(count int, what string) (wires []wire, err error) {
	for len(wires) < count && err == nil {
		wires = append(wires, 0)
		err = r.readEntry(wires[len(wires)-1:], what)
	}
	return wires, err
}

// readSymbols keeps the goals' names. Anything else here means that the header counts too few gates.
func (r *reader) readSymbols() error {
	goalLetter := r.goalKind[0]
	for {
		r.line++
		line, err := r.source.ReadSlice('\n')
		if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
		place, name, _ := strings.Cut(strings.TrimSpace(string(line)), " ")
		index, notIndex := strconv.Atoi(strings.TrimLeft(place, "ilobcjf"))
		switch {
		case place == "":
		case place[0] == 'c' && (notIndex != nil || name == ""):
			// The rest is a comment, where ABC also keeps binary data. Reading it tests the checksum.
			_, err = io.Copy(io.Discard, r.source)
			return err
		case notIndex != nil || !strings.ContainsAny(place[:1], "ilobcjf") || errors.Is(err, bufio.ErrBufferFull):
			return fmt.Errorf("expected a symbol, a comment or the end after the header's %d gates, not %.40q", r.header.gates, line)
		case place[0] == goalLetter && index < len(r.goals):
			r.goalNames[index] = name
		}
		if err != nil {
			return nil
		}
	}
}
