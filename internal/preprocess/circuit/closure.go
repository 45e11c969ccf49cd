package circuit

import (
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// Closure keeps the classes of equal signals closed under the gates, by union-find and
// a hash table of the gates (congruence closure, after Downey, Sethi and Tarjan).
type Closure struct {
	*Circuit
	// Truth is the literal, on a variable past the circuit's, that constants equal.
	Truth dense.Literal
	// Facts are the units and binary clauses found, all in the proof. A unit has its literal twice.
	Facts [][2]dense.Literal
	// Contradictory is set when the Facts cannot all hold. Nothing is added after that.
	Contradictory bool
	// Proof knows the variables by the names in Outer.
	Proof *proof.Log
	Outer []uint32
	Spend func(ticks int64) bool

	parents     []dense.Literal // by variable
	classes     []class         // by representative
	next        []uint32        // by input: the next in its class's list, from one
	readers     []uint32        // by input: its gate
	pending     []uint32
	queued      []bool
	hashed      []hashedGate
	hashedCount int
	forms       [2]normalForm
}

// class lists the gate inputs that read a class, as places in Closure.next.
type class struct{ first, last, size uint32 }

// A hashedGate is a gate, counted from one, under the hash of a normal form that it had.
type hashedGate struct{ hash, gate uint32 }

// NewClosure starts with every signal in a class of its own.
func NewClosure(c *Circuit, log *proof.Log, outer []uint32, spend func(ticks int64) bool) *Closure {
	k := &Closure{
		Circuit: c, Truth: dense.Positive(uint32(c.Variables)), Proof: log, Outer: outer, Spend: spend,
		parents: pages.Zeros[dense.Literal](c.Variables + 1),
		classes: pages.Zeros[class](c.Variables + 1),
		next:    pages.Zeros[uint32](len(c.inputs) + 1),
		readers: pages.Zeros[uint32](len(c.inputs) + 1),
		pending: pages.Zeros[uint32](len(c.Gates)),
		queued:  pages.Zeros[bool](len(c.Gates)),
		hashed:  pages.Zeros[hashedGate](2 << bits.Len(uint(len(c.Gates)))),
	}
	for variable := range k.parents {
		k.parents[variable] = dense.Positive(uint32(variable))
	}
	for number, gate := range c.Gates {
		k.pending[number], k.queued[number] = uint32(number), true
		for index, input := range c.Inputs(gate) {
			place := gate.start + uint32(index) + 1
			k.readers[place] = uint32(number)
			k.join(&k.classes[input.Variable()], class{place, place, 1})
		}
		if !spend(int64(gate.count)) {
			k.pending = nil
			break
		}
	}
	return k
}

func (k *Closure) join(to *class, from class) {
	switch {
	case from.size == 0:
	case to.size == 0:
		*to = from
	default:
		k.next[to.last], to.last, to.size = from.first, from.last, to.size+from.size
	}
}

// Find is the representative of the literal's class.
func (k *Closure) Find(literal dense.Literal) dense.Literal {
	for {
		parent := literal.Substituted(k.parents)
		if parent == literal {
			return literal
		}
		k.parents[literal.Variable()] = k.parents[literal.Variable()].Substituted(k.parents)
		literal = parent
	}
}

// Close merges the outputs of equal gates until no more are equal, or Spend says to stop.
func (k *Closure) Close() {
	for len(k.pending) > 0 && !k.Contradictory {
		number := k.pending[0]
		k.pending, k.queued[number] = k.pending[1:], false
		gate, own := k.Gates[number], &k.forms[0]
		if !k.Spend(6 + 2*int64(gate.count)) {
			return
		}
		if gate.Kind == Cover && gate.count > tableInputs {
			continue
		}
		k.normalize(gate, own)
		switch {
		case len(own.inputs) == 0:
			k.Merge(own.output, k.Truth.Not(), gate)
		case len(own.inputs) == 1:
			k.Merge(own.output, own.inputs[0], gate)
		default:
			k.mergeWithTwin(number, own)
		}
	}
}

func (k *Closure) mergeWithTwin(number uint32, own *normalForm) {
	hash, other := own.hash(), &k.forms[1]
	for place := hash; ; place++ {
		slot := &k.hashed[place&uint32(len(k.hashed)-1)]
		if slot.gate == 0 {
			*slot = hashedGate{hash, number + 1}
			k.hashedCount++
			if k.hashedCount > len(k.hashed)/4*3 {
				k.growHashed()
			}
			return
		}
		if slot.hash != hash {
			continue
		}
		twin := k.Gates[slot.gate-1]
		k.normalize(twin, other)
		if other.table == own.table && slices.Equal(other.inputs, own.inputs) {
			k.Merge(own.output, other.output, k.Gates[number], twin)
			return
		}
	}
}

func (k *Closure) growHashed() {
	old := k.hashed
	k.hashed = pages.Zeros[hashedGate](2 * len(old))
	for _, entry := range old {
		for place := entry.hash; entry.gate != 0; place++ {
			if slot := &k.hashed[place&uint32(len(k.hashed)-1)]; slot.gate == 0 {
				*slot = entry
				break
			}
		}
	}
}

// Merge joins two classes. Unit propagation must show them equal, at least once
// the inputs of the gates given have values.
func (k *Closure) Merge(first, second dense.Literal, because ...Gate) {
	first, second = k.Find(first), k.Find(second)
	if first == second || k.Contradictory {
		return
	}
	k.conclude(first, second.Not(), because)
	k.conclude(first.Not(), second, because)
	k.Contradictory = first == second.Not()
	if k.Contradictory {
		return
	}
	// The class with fewer readers goes, so that no gate is looked at too often.
	if k.IsConstant(second) || !k.IsConstant(first) && k.classes[second.Variable()].size > k.classes[first.Variable()].size {
		first, second = second, first
	}
	k.parents[second.Variable()] = first ^ second&1
	for place := k.classes[second.Variable()].first; place != 0; place = k.next[place] {
		if gate := k.readers[place]; !k.queued[gate] {
			k.pending, k.queued[gate] = append(k.pending, gate), true
		}
	}
	k.join(&k.classes[first.Variable()], k.classes[second.Variable()])
}

// IsConstant reports whether a representative is Truth or its negation.
func (k *Closure) IsConstant(literal dense.Literal) bool { return literal >= k.Truth }

// conclude records the clause of two representatives.
func (k *Closure) conclude(first, second dense.Literal, because []Gate) {
	first, second = min(first, second), max(first, second)
	if first == k.Truth || second == k.Truth {
		return
	}
	if k.IsConstant(first) {
		// Both are false, which the gates deny. Any variable serves to say so.
		first, second = dense.Positive(0), dense.Positive(0)
		k.conclude(first.Not(), second.Not(), because)
	} else if k.IsConstant(second) {
		second = first
	}
	k.Facts = pages.Append(k.Facts, [2]dense.Literal{first, second})
	if k.Proof != nil {
		k.prove(slices.Compact([]dense.Literal{first, second}), because)
	}
}

// prove logs a clause after the cases for each input that it does not name. A
// conjunction propagates in both directions, and needs no cases.
func (k *Closure) prove(clause []dense.Literal, because []Gate) {
	outer := func(literals []dense.Literal) []dense.Literal { return dense.AppendRenamed(nil, literals, k.Outer) }
	for _, gate := range because {
		for _, input := range k.Inputs(gate) {
			input = k.Find(input)
			if gate.Kind == And || k.IsConstant(input) || slices.Contains(clause, input) || slices.Contains(clause, input.Not()) {
				continue
			}
			with, against := append(slices.Clip(clause), input), append(slices.Clip(clause), input.Not())
			k.prove(with, because)
			k.prove(against, because)
			k.Proof.Add(outer(clause)...)
			k.Proof.Drop(outer(with), proof.Owned)
			k.Proof.Drop(outer(against), proof.Owned)
			return
		}
	}
	k.Proof.Add(outer(clause)...)
}
