package drat

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

type plainStep struct {
	name          int32 // zero for a deletion
	clause, hints []int32
}

func encodeHinted(proof []plainStep, text bool) (data []byte) {
	put := func(numbers ...int32) {
		for _, number := range numbers {
			if text {
				data = fmt.Appendf(data, "%d ", number)
			} else {
				data = binary.AppendUvarint(data, uint64(2*max(number, -number)-number>>31))
			}
		}
	}
	for _, s := range proof {
		if s.name == 0 {
			data = append(data, map[bool]string{true: "1 d ", false: "d"}[text]...)
		} else {
			data = append(data, map[bool]string{false: "a"}[text]...)
			put(slices.Concat([]int32{s.name}, s.clause, []int32{0})...)
		}
		put(s.hints...)
		data = append(data, map[bool]string{true: "0\n", false: "\x00"}[text]...)
	}
	return data
}

// plainFollow is the definition of a chain of hints. It adds to the false literals.
func plainFollow(live map[int32][]int32, falses map[int32]bool, hints []int32) (conflict, valid bool) {
	for _, hint := range hints {
		clause, known := live[hint]
		open := slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(clause), func(l int32) bool { return falses[l] }))))
		if !known || len(open) != 1 {
			return known && len(open) == 0, known && len(open) == 0
		}
		falses[-open[0]] = true
	}
	return false, true
}

func plainFalsify(falses map[int32]bool, clause []int32, except int32) (conflict bool) {
	for _, l := range clause {
		if l != except {
			conflict, falses[l] = conflict || falses[-l], true
		}
	}
	return conflict
}

func plainLemma(live map[int32][]int32, s plainStep) bool {
	falses, groups, group := map[int32]bool{}, map[int32][]int32{}, int32(0)
	for _, hint := range s.hints {
		if hint < 0 {
			group, groups[-hint] = -hint, []int32{}
		} else {
			groups[group] = append(groups[group], hint)
		}
	}
	if plainFalsify(falses, s.clause, 0) {
		return true
	}
	if conflict, valid := plainFollow(live, falses, groups[0]); conflict || !valid || len(s.clause) == 0 {
		return conflict
	}
	for name, partner := range live {
		if own := maps.Clone(falses); slices.Contains(partner, -s.clause[0]) && !plainFalsify(own, partner, -s.clause[0]) {
			if conflict, _ := plainFollow(live, own, groups[name]); !conflict {
				return false
			}
		}
	}
	return true
}

func plainCheck(formula clauses, proof []plainStep) bool {
	live := map[int32][]int32{}
	for index, clause := range formula {
		live[int32(index+1)] = clause
	}
	for _, s := range proof {
		if s.name == 0 {
			for _, name := range s.hints {
				delete(live, name)
			}
			continue
		}
		if _, taken := live[s.name]; taken || !plainLemma(live, s) || len(s.clause) == 0 {
			return !taken && plainLemma(live, s)
		}
		live[s.name] = s.clause
	}
	return false
}

// treeProof refutes by splitting on a new copy of each variable, which takes resolvents to define.
// It is nil if there is a model.
func treeProof(formula clauses, variables int32) (proof []plainStep) {
	next := int32(len(formula))
	add := func(clause []int32, hints ...int32) int32 {
		next++
		proof = append(proof, plainStep{next, clause, hints})
		return next
	}
	implies := map[int32]int32{} // by literal: the clause from its copy to it
	for v := int32(1); v <= variables; v++ {
		implies[v] = add([]int32{-v - variables, v})
		implies[-v] = add([]int32{v + variables, -v}, -implies[v])
	}
	var refute func(path []int32) int32
	refute = func(path []int32) int32 {
		var clause, hints []int32
		for _, l := range path {
			clause, hints = append(clause, -l-l/max(l, -l)*variables), append(hints, implies[l])
		}
		falsified := slices.IndexFunc(formula, func(c []int32) bool {
			return !slices.ContainsFunc(c, func(l int32) bool { return !slices.Contains(path, -l) })
		})
		v := int32(len(path) + 1)
		if falsified >= 0 {
			return add(clause, append(hints, int32(falsified+1))...)
		} else if v > variables {
			return 0
		}
		one, other := refute(append(slices.Clip(path), v)), refute(append(slices.Clip(path), -v))
		if one == 0 || other == 0 {
			return 0
		}
		own := add(clause, one, other)
		proof = append(proof, plainStep{hints: []int32{one, other}})
		return own
	}
	if refute(nil) == 0 {
		return nil
	}
	return proof
}

func mutateHinted(random *rand.Rand, proof []plainStep, variables int) []plainStep {
	proof = slices.Clone(proof)
	index, other := random.IntN(len(proof)), random.IntN(len(proof))
	s := &proof[index]
	s.clause, s.hints = slices.Clone(s.clause), slices.Clone(s.hints)
	list, fresh := &s.hints, int32(1+random.IntN(int(proof[len(proof)-2].name)))
	if s.name != 0 && random.IntN(2) == 0 {
		list, fresh = &s.clause, randomClause(random, 2*variables, 1)[0]
	}
	switch place := random.IntN(len(*list) + 1); random.IntN(7) {
	case 0:
		return slices.Delete(proof, index, index+1)
	case 1:
		proof[index], proof[other] = proof[other], proof[index]
	case 2:
		*list = slices.Insert(*list, place, fresh)
	case 3:
		*list = slices.Delete(*list, max(place-1, 0), place)
	case 4:
		*list = slices.Insert(slices.Delete(*list, max(place-1, 0), place), max(place-1, 0), fresh)
	case 5:
		slices.Reverse(*list)
	default:
		s.name = min(s.name, 1) * max(proof[other].name, 1)
	}
	return proof
}

func TestMutatedHintsAgainstThePlainChecker(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(500) {
		random, variables := rand.New(rand.NewPCG(seed, 9)), 3+int(seed%4)
		var formula clauses
		for range 7 * variables {
			formula = append(formula, randomClause(random, variables, 3))
		}
		whole := treeProof(formula, int32(variables))
		for round := 0; round < 20 && len(whole) > 0; round++ {
			proof := whole
			if round > 0 {
				proof = mutateHinted(random, whole, variables)
			}
			p := newParser(t.Context(), bytes.NewReader(encodeHinted(proof, round%2 == 0)))
			detected := p.isHinted()
			_, err := checkHinted(t.Context(), slices.Values(formula), p, 1+round%3)
			if valid := plainCheck(formula, proof); !valid && err == nil || round == 0 && (err != nil || !detected) {
				t.Fatalf("seed %d, round %d: %v for\n%s", seed, round, err, encodeHinted(proof, true))
			} else if valid && err != nil {
				verdicts[true]-- // it is stricter about a partner that is none
			}
			verdicts[err == nil]++
		}
	}
	if verdicts[false] < 4000 || verdicts[true] < 800 {
		t.Errorf("accepted and rejected: %v", verdicts)
	}
}

// A chain of many batches, whose numbers are far apart and come again.
func TestALongHintedProofOnManyGoroutines(t *testing.T) {
	const length = 120_000
	formula := clauses{{1}, {-length}}
	var text strings.Builder
	name := func(v int) int { return 1<<40 + v%3<<33 }
	fmt.Fprintf(&text, "%d 1 0 1 0\n", name(1))
	for v := 2; v <= length; v++ {
		formula = append(formula, []int32{int32(1 - v), int32(v)})
		fmt.Fprintf(&text, "%d %d 0 %d %d 0\n%[1]d d %[3]d %d 0\n", name(v), v, name(v-1), v+1)
	}
	whole := text.String() + fmt.Sprintf("7000000 0 %d 2 0\n", name(length))
	if report, err := CheckOn(t.Context(), slices.Values(formula), strings.NewReader(whole), 4); err != nil || report.Lemmas != length+1 {
		t.Errorf("%+v, %v", report, err)
	}
	damaged := strings.Replace(strings.Replace(whole, " 100000 0 ", " 100001 0 ", 1), " 100500 0 ", " 100501 0 ", 1)
	if _, err := CheckOn(t.Context(), slices.Values(formula), strings.NewReader(damaged), 4); !errors.Is(err, ErrRejected) || !strings.Contains(err.Error(), "line 199998:") {
		t.Errorf("the first fault was given as %v", err)
	}
}

func TestHintedMessages(t *testing.T) {
	for proof, wanted := range map[string]string{
		"5 1 0 1 2 0\n6 0 5 3 4 0\n":                                "",
		"c by\n4 d 0\n5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n":        "",
		"5 1 0\t1  2 0\r\n6 0 5 3 4 0":                              "",
		"a\x0a\x02\x00\x02\x04\x00a\x0c\x00\x0a\x06\x08\x00":        "",
		"5 1 0 1 2 0\n5 d 3 0\n6 0 5 3 4 0\n":                       "line 3: lemma 6: its hint 3 is no live clause",
		"5 1 0 1 2 0\n6 0 3 5 4 0\n":                                "line 2: lemma 6: its hint 3 has 2 literals that are not false",
		"5 1 0 1 2 0\n5 d -1 0\n6 0 5 3 4 0\n":                      "line 2: a deleted clause's number must be positive",
		"5 1 0 1 2 0\n6 0 5 3 0\n":                                  "line 2: lemma 6: its hints end without a conflict",
		"5 1 0 1 2 0\n5 0 5 3 4 0\n":                                "line 2: lemma 5: a live clause has that number",
		"5 1 0 1 2 0\n6 2 0 5 3 0\n":                                "it ends after 2 lemmas without the empty clause",
		"5 3 0 0\n6 -3 0 0\n7 0 5 6 0\n":                            "line 2: lemma 6: its hints give no conflict, and none is for its resolvent with clause 5",
		"5 1 0 1 2 0\n6 2 0 5 3 0\n7 0 5 3":                         "line 3: the proof ends before",
		"5 1 0 1 2 0\n6 2 0 5 3 0\n7 4294967297 0 5 3 0\n8 0 5 0\n": "line 3: a variable is above",
		"a\x0a\x02\x00\x02\x04\x00a\x0c\x00\x0a\x06\x01\x00":        "step 2 at byte offset 7: a number is -0",
	} {
		_, err := Check(t.Context(), slices.Values(square()), iotest.OneByteReader(strings.NewReader(proof)))
		if (err == nil) != (wanted == "") || err != nil && !strings.Contains(err.Error(), wanted) {
			t.Errorf("%q: %v, not %q", proof, err, wanted)
		}
	}
}

func TestHintsThatResembleDRATAreKnown(t *testing.T) {
	long := strings.Repeat("7 ", bufferSize)
	for name, sample := range map[string]string{
		"the first hint is the byte of a deletion": "a\x7a\x04\x00d\x06\x00a\x7c\x06\x00d\x08\x00",
		"binary hints pass the sample's end":       "a\x7a\x04\x00" + strings.Repeat("\x06", bufferSize),
		"the first line is cut":                    "9 1 0 " + long,
		"the second line is cut":                   "9 1 0 2 3 0\n10 2 0 " + long,
	} {
		if !newParser(t.Context(), strings.NewReader(sample)).isHinted() {
			t.Errorf("taken for DRAT: %s", name)
		}
	}
	if IsLRAT([]byte("a\x7a\x00d\x04\x06\x00a\x7c\x00d\x04\x08\x00a\x00")) {
		t.Error("DRAT was taken for LRAT")
	}
}
