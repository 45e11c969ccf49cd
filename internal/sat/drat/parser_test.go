package drat

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func parseAll(tb testing.TB, source io.Reader) (proof []proofStep, err error) {
	tb.Helper()
	p := newParser(tb.Context(), source)
	for err = p.next(); err == nil; err = p.next() {
		proof = append(proof, proofStep{p.deletion, slices.Clone(p.numbers)})
	}
	if errors.Is(err, errEndOfProof) {
		err = nil
	}
	return proof, err
}

func TestFormats(t *testing.T) {
	long := []int32{16, 5}
	for variable := range int32(bufferSize) {
		long = append(long, -1-variable)
	}
	longProof := []proofStep{{true, long}, {false, []int32{math.MaxInt32, -math.MaxInt32}}}
	for _, test := range []struct{ name, data, want string }{
		{"comments and CRLF", "c é\x01\r\n1 -2 0\r\nc\r\nd\t1 0 c why\r\n0", "1 -2 0\nd 1 0\n0\n"},
		{"text that starts with d", "d 1 0\nc é\n", "d 1 0\n"},
		{"glued comments and CR", "c a\r1 0c 2 0\rd 1 0\r", "1 0\nd 1 0\n"},
		{"Glucose's header", "c by\no proof DRUP\r\n1 0\n", "1 0\n"},
		{"PicoSAT's header", "%RUPD32 3 8" + strings.Repeat(" ", 245) + "\n1 0\n", "1 0\n"},
		{"free layout", "\n 1\n2 0 3 0\n", "1 2 0\n3 0\n"},
		{"byte order mark", byteOrderMark + "d 1 0\n", "d 1 0\n"},
		{"binary that reads as text", "d 1 0\n\x00", "d 16 -24 16 24 5 0\n"},
		{"binary that reads as a comment", "d c\x00", "d 16 -49 0\n"},
		{"long binary step", string(encodeBinary(longProof)), string(encodeText(longProof))},
		{"long text step", string(encodeText(longProof)), string(encodeText(longProof))},
	} {
		for _, wrap := range []func(io.Reader) io.Reader{iotest.DataErrReader, iotest.OneByteReader} {
			proof, err := parseAll(t, wrap(strings.NewReader(test.data)))
			if got := string(encodeText(proof)); err != nil || got != test.want {
				t.Errorf("%s: got %.60q, %v", test.name, got, err)
			}
		}
	}
}

func TestMalformed(t *testing.T) {
	for data, want := range map[string]string{
		"3 4 0\n3 x 0\n":                `line 2: unexpected "x"`,
		"proof\n":                       `line 1: unexpected "p"; only DRAT`,
		"3 4 0\no proof DRUP\n":         `line 2: unexpected "o"`,
		"3-4 0\n":                       `line 1: unexpected "-"`,
		"3 4 d 0\n":                     `line 1: unexpected "d"`,
		"c\n3 4\n":                      "line 2: the proof ends before",
		"-0\n":                          "line 1: a literal has variable 0",
		"2147483648 0\n":                "line 1: a variable is above",
		"a\x06\x00a\x86":                "step 2 at byte offset 3: the proof ends before",
		"a\x06\x00x":                    "step 2 at byte offset 3: a step starts with byte 0x78",
		"a\x01\x00":                     "step 1 at byte offset 0: a literal has variable 0",
		"a\x80\x80\x80\x80\x10\x00":     "a variable is above",
		"a\x80\x80\x80\x80\x80\x01\x00": "a variable is above",
	} {
		_, err := checkBytes(t, square(), []byte(data))
		if err == nil || errors.Is(err, ErrRejected) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for data, want := range map[string]string{
		"1 1 2 0 0\n2 1 -2 0 0\n5 * 1 2 0\n":      "TraceCheck",
		"o 1 1 2 0\na 5 1 0 l 1 2 0\n":            "like FRAT",
		"o\x02\x02\x04\x00":                       "binary FRAT",
		"pseudo-Boolean proof version 2.0\nf 4\n": "VeriPB",
		"i 1 2 0\nl 1 0\n":                        "IDRUP",
		"o proof LRAT\n":                          "o proof lrat",
		"3 1 3 -4 0\n0\n":                         "DPR",
		"p cnf 1 1\n1 0\n":                        "a formula",
		"s SATISFIABLE\nv 1 0\n":                  "a model",
	} {
		_, err := checkBytes(t, square(), []byte(data))
		if !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
	for _, data := range []string{"1 0 0\n", "1 2 0 1 0\n0\n", "1 1 2 0\n1 0\n", "a\x02\x00a\x00\x00\x00"} {
		if _, err := checkBytes(t, square(), []byte(data)); err != nil {
			t.Errorf("%q: %v", data, err)
		}
	}
}

func TestReadFailure(t *testing.T) {
	failure := errors.New("disk fault")
	for _, start := range []string{"", "3 4 0\n", "1 0", "d", "a\x02"} {
		source := io.MultiReader(strings.NewReader(start), iotest.ErrReader(failure))
		if _, err := Check(t.Context(), slices.Values(square()), source); !errors.Is(err, failure) {
			t.Errorf("after %q: got %v", start, err)
		}
	}
}

// FuzzProof holds that no bytes refute a satisfiable formula, and that a proof
// that parses means the same in both formats.
func FuzzProof(f *testing.F) {
	for _, generate := range []func(int32) (clauses, []proofStep){pigeons, extendedPigeons} {
		_, proof := generate(3)
		f.Add(uint8(0), encodeText(proof))
		f.Add(uint8(7), encodeBinary(proof))
	}
	f.Add(uint8(3), []byte("c note\r\n2000000000 0\r\nd 2000000000 0\r\n-2000000000 0\r\n0\r\n"))
	f.Fuzz(func(t *testing.T, dropped uint8, data []byte) {
		// The formula is satisfiable without any one of its clauses.
		formula, _ := pigeons(3)
		index := int(dropped) % len(formula)
		if _, err := checkBytes(t, slices.Delete(formula, index, index+1), data); err == nil {
			t.Fatal("refuted a satisfiable formula")
		}
		proof, err := parseAll(t, bytes.NewReader(data))
		if err != nil {
			return
		}
		for _, encoded := range [][]byte{encodeText(proof), encodeBinary(proof)} {
			again, err := parseAll(t, iotest.HalfReader(bytes.NewReader(encoded)))
			if err != nil || !bytes.Equal(encodeText(again), encodeText(proof)) {
				t.Fatalf("%q came back as %v, %v", encoded, again, err)
			}
		}
	})
}
