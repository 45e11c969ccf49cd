package aiger_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/aiger"
	"github.com/racesat/racesat/internal/testkit/oracle"
)

func read(t *testing.T, text string) (*aiger.Circuit, error) {
	t.Helper()
	return aiger.Read(t.Context(), strings.NewReader(text), cnf.ReadOptions{Name: "f", Memory: 1 << 24})
}

// drawn is a random circuit in both forms, with the inputs that answer it. The ASCII one has
// its variables spread out and its gates shuffled.
func drawn(seed uint64) (ascii, packed string, answers map[int]bool) {
	source := rand.New(rand.NewPCG(seed, 0))
	inputs, count := source.IntN(6), source.IntN(14)
	names := append([]int{-1}, source.Perm(3 * (inputs + count))[:inputs+count]...)
	spell := func(wire int) int { return 2*(names[wire/2]+1) + wire%2 }
	var gates [][2]int
	var lines []string
	var deltas []byte
	for len(gates) < count {
		output := 2 * (1 + inputs + len(gates))
		high := source.IntN(output)
		low := source.IntN(high + 1)
		gates, lines = append(gates, [2]int{high, low}), append(lines, fmt.Sprintln(spell(output), spell(low), spell(high)))
		deltas = binary.AppendUvarint(binary.AppendUvarint(deltas, uint64(output-high)), uint64(high-low))
	}
	source.Shuffle(count, func(a, b int) { lines[a], lines[b] = lines[b], lines[a] })
	ascii, packed = fmt.Sprintln("aag", 3*(inputs+count), inputs, 0, 2, count, 0, 1), fmt.Sprintln("aig", inputs+count, inputs, 0, 2, count, 0, 1)
	for input := range inputs {
		ascii += fmt.Sprintln(spell(2 + 2*input))
	}
	var ends [3]int // two outputs and a constraint
	for index := range ends {
		ends[index] = source.IntN(2 * (1 + inputs + count))
		ascii, packed = ascii+fmt.Sprintln(spell(ends[index])), packed+fmt.Sprintln(ends[index])
	}
	answers = map[int]bool{}
	for row := range 1 << inputs {
		values := row << 1
		value := func(wire int) int { return values>>(wire/2)&1 ^ wire%2 }
		for index, gate := range gates {
			values |= value(gate[0]) & value(gate[1]) << (1 + inputs + index)
		}
		answers[row] = (value(ends[0])|value(ends[1]))&value(ends[2]) == 1
	}
	return ascii + strings.Join(lines, "") + "o1 second\nc\nany text", packed + string(deltas) + "o1 second\nc\x00\x01", answers
}

func TestBothFormsAgainstSimulation(t *testing.T) {
	goals := map[string]bool{}
	for seed := range uint64(300) {
		ascii, packed, answers := drawn(seed)
		for _, text := range []string{ascii, packed} {
			circuit, err := read(t, text)
			if err != nil || !aiger.Begins([]byte(text)) {
				t.Fatalf("%q: %v", text, err)
			}
			for row, wanted := range answers {
				model := cnf.NewModel(circuit.Inputs())
				var assumed []cnf.Literal
				for input := range circuit.Inputs() {
					assumed = append(assumed, cnf.Literal((input+1)*(2*(row>>input&1)-1)))
					model.Set(assumed[input])
				}
				goal, err := circuit.Check(model.Holds)
				goals[goal] = true
				if models := oracle.Count(circuit.Formula(), 2, assumed...); (err == nil) != wanted || (models == 1) != wanted || models > 1 {
					t.Fatalf("%q, inputs %v: %d models and %v, for %v", text, assumed, models, err, wanted)
				}
			}
		}
	}
	if !goals["output 0"] || !goals[`output 1 ("second")`] {
		t.Errorf("the goals were %v", goals)
	}
}

func TestPropertiesTakeThePlaceOfOutputs(t *testing.T) {
	circuit, err := read(t, "aag 1 1 0 1 0 1\r\n2\r\n2\r\n3\r\nb0 never\r\n")
	if err != nil {
		t.Fatal(err)
	}
	if goal, err := circuit.Check(cnf.NewModel(1).Holds); goal != `bad-state property 0 ("never")` {
		t.Errorf("%q, %v", goal, err)
	}
	if _, err := circuit.Check(func(cnf.Literal) bool { return false }); err == nil {
		t.Error("an input without a value made the property true")
	}
}

func TestRefusals(t *testing.T) {
	for text, wanted := range map[string]string{
		"":                                     "f:1: the file ends where the header",
		"aag 1 1 0 1\n":                        "f:1: the header must be",
		"aag 1 1 0 -1 0\n":                     `f:1: "-1" in the header`,
		"aag 1 0 1 1 0\n2 3\n2\n":              "f:1: the circuit has latches (1)",
		"aag 1 1 0 0 0 0 0 1\n":                "f:1: justice",
		"aag 1 1 0 0 0\n2\n":                   "f:1: the circuit has no output",
		"aig 4 2 0 1 1\n":                      "f:1: the header's largest variable",
		"aig 999999999 0 0 1 999999999\n":      "f:1: the header declares more",
		"aag 1 1 0 1 0\n3\n2\n":                "f:2: an input must be an even literal",
		"aag 2 2 0 1 0\n2\n2\n2\n":             "f:3: literal 2 is already defined on line 2",
		"aag 1 1 0 1 0\n2\n4\n":                `f:3: "4" in an output is not a literal from 0 to 3`,
		"aag 2 1 0 1 0\n2\n4\n":                "f:3: literal 4 is neither",
		"aag 3 1 0 1 1\n2\n4\n4 2 6\n":         "f:4: literal 6 is neither",
		"aag 3 1 0 1 2\n2\n4\n4 2 6\n6 5 2\n":  "f:5: literal 5 depends on itself",
		"aag 3 2 0 1 1\n2\n4\n6\n6 2\n":        "f:5: expected a gate",
		"aag 1 1 0 1 0\r2\r2\r":                "f:1: the lines end in carriage returns alone",
		"aag 3 2 0 1 1\n2\n4\n6\n6 2 4":        "f:5: a gate of three literals has no line end",
		"aag 3 1 0 1 1\n2\n4\n4 2 2\n6 4 2\n":  "f:5: expected a symbol",
		"aig 3 2 0 1 1\n6\n\x02":               "f:3: the file ends in gate 1 of 1",
		"aig 3 2 0 1 1\n6\n\x00\x02":           "f:3: gate 1 has an operand that is not below",
		"aig 3 2 0 1 1\n6\n\x02\x05":           "f:3: gate 1 has an operand that is not below",
		"aig 3 2 0 1 1\n6\n\x02\x02\x02\x02\n": "f:3: expected a symbol",
	} {
		if _, err := read(t, text); err == nil || !strings.HasPrefix(err.Error(), wanted) {
			t.Errorf("%q: %v, not %s", text, err, wanted)
		}
	}
	if _, err := read(t, "aig 9999999 0 0 1 9999999\n"); !errors.Is(err, cnf.ErrMemory) {
		t.Errorf("a large circuit gave %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for seed := range uint64(4) {
		ascii, packed, _ := drawn(seed)
		f.Add(ascii)
		f.Add(packed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if circuit, err := read(t, text); err == nil && circuit.Formula().Variables() != circuit.Inputs()+circuit.Gates() {
			t.Errorf("%q has a wire past its gates", text)
		}
	})
}
