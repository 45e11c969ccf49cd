package branch

import (
	"math"
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// bounding is the state of propagation that treats every clause as hard. Its values are those of
// the search, and are taken back before the search goes on.
type bounding struct {
	reached []dense.Literal
	causes  []cause // by literal
	// The conflict is a clause that is false, with the true literals that make it so.
	conflict   item
	against    []dense.Literal
	core       []item
	earliest   int // the first of reached that the core depends on
	stamp      uint32
	lent       []change // the weights that cores have taken for this bound alone
	extra      int64    // what they add to the cost
	gained     float64  // by probing, lately
	passed     []bool   // by variable: a probe that met no conflict has reached it
	left, path []dense.Literal
}

type cause struct {
	clause item
	parent dense.Literal // through a binary clause, or dense.None
	place  int32
	stamp  uint32
}

// probed is the cause of a literal that is only tried.
const probed item = -1

// bound is a cost that no model of the node is below. It leaves the literals that are then forced.
func (t *tree) bound() (lower int64) {
	if t.causes == nil {
		t.causes, t.passed = make([]cause, t.literals), make([]bool, t.literals/2)
	}
	t.extra, t.forced = 0, t.forced[:0]
	t.propagateUnits()
	if t.isOpen() && t.probing > 0 {
		t.probeAll()
	}
	t.retract(0)
	lower = t.cost + t.extra
	for literal := dense.Literal(0); int(literal) < t.literals && lower < t.upper; literal++ {
		if lower+t.weights[literal] >= t.upper && t.values[literal] == dense.Unknown {
			t.forced = append(t.forced, literal)
		}
	}
	for _, taken := range t.lent {
		t.shift(taken.item, taken.by)
	}
	t.lent = t.lent[:0]
	t.visits += t.literals
	return lower
}

func (t *tree) isOpen() bool { return t.cost+t.extra < t.upper && t.work.Charge(0) }

// propagateUnits follows each unit to the end before the next, which keeps the cores small.
func (t *tree) propagateUnits() {
	for literal := dense.Literal(0); int(literal) < t.literals; literal++ {
		if t.weights[literal] == 0 || t.values[literal] != dense.Unknown || t.follow(literal, item(literal)) {
			continue
		}
		t.core, t.earliest = t.core[:0], len(t.reached)
		t.trace()
		first := t.reached[t.earliest]
		t.settle()
		if !t.isOpen() {
			return
		}
		literal = min(literal, first) - 1
	}
	t.visits += t.literals / 4
}

// follow makes a literal true and propagates, and reports whether that ends without a conflict.
func (t *tree) follow(first dense.Literal, clause item) bool {
	next := len(t.reached)
	if !t.reach(first, clause, dense.None) {
		return false
	}
	for longs := next; longs < len(t.reached); {
		if next == len(t.reached) {
			longs++
			if !t.followLong(t.reached[longs-1].Not()) {
				return false
			}
			continue
		}
		literal := t.reached[next]
		next++
		t.visits += t.words
		for other := range t.freePartners(literal.Not()) {
			if t.values[other] == dense.False {
				t.conflict, t.against = t.pair(literal.Not(), other), append(t.against[:0], literal, other.Not())
				return false
			}
			if !t.reach(other, t.pair(literal.Not(), other), literal) {
				return false
			}
		}
	}
	return true
}

func (t *tree) reach(literal dense.Literal, clause item, parent dense.Literal) bool {
	t.values[literal], t.values[literal.Not()] = dense.True, dense.False
	t.free[literal/64] &^= 1 << (literal % 64)
	t.causes[literal] = cause{clause: clause, parent: parent, place: int32(len(t.reached))}
	t.reached = append(t.reached, literal)
	t.visits += 3
	if t.weights[literal.Not()] > 0 {
		t.conflict, t.against = item(literal.Not()), append(t.against[:0], literal)
		return false
	}
	return true
}

func (t *tree) followLong(falsified dense.Literal) bool {
	t.visits += len(t.occurrences[falsified])
clauses:
	for _, clause := range t.occurrences[falsified] {
		if t.weights[clause] == 0 {
			continue
		}
		open := dense.None
		t.visits += 2
		for _, literal := range t.longs[clause-t.firstLong] {
			switch value := t.values[literal]; {
			case value == dense.False:
			case value == dense.True || open != dense.None:
				continue clauses
			default:
				open = literal
			}
		}
		if open == dense.None {
			t.conflict, t.against = clause, t.against[:0]
			return false
		}
		if !t.reach(open, clause, dense.None) {
			return false
		}
	}
	return true
}

func (t *tree) retract(size int) {
	for _, literal := range t.reached[size:] {
		t.values[literal], t.values[literal.Not()] = dense.Unknown, dense.Unknown
		t.free[literal/64] |= 1 << (literal % 64)
	}
	t.reached = t.reached[:size]
}

// trace adds to the core the conflict and all that it follows from.
func (t *tree) trace() {
	t.stamp++
	t.use(t.conflict)
	for _, literal := range t.against {
		t.traceFrom(literal)
	}
}

func (t *tree) use(clause item) {
	t.core = append(t.core, clause)
	t.visits += 3
	if clause >= t.firstLong {
		for _, literal := range t.longs[clause-t.firstLong] {
			// The search's own assignments leave neither literal free.
			if t.values[literal] == dense.False && t.free[literal/64]>>(literal%64)&1 != 0 {
				t.traceFrom(literal.Not())
			}
		}
	}
}

func (t *tree) traceFrom(literal dense.Literal) {
	for ; literal != dense.None && t.causes[literal].stamp != t.stamp; literal = t.causes[literal].parent {
		why := &t.causes[literal]
		why.stamp, t.earliest = t.stamp, min(t.earliest, int(why.place))
		if why.clause != probed {
			t.use(why.clause)
		}
	}
}

func (t *tree) leastWeight() int64 {
	least := int64(math.MaxInt64)
	for _, clause := range t.core {
		least = min(least, t.weights[clause])
	}
	return least
}

// settle takes a core's weight into the bound, and takes back what depends on the core.
func (t *tree) settle() {
	weight := t.leastWeight()
	if weight == 0 {
		t.earliest = 0 // resolution has taken a clause that propagation had already used
	} else if !t.resolve(weight) {
		t.lend(weight)
	}
	t.retract(t.earliest)
}

func (t *tree) lend(weight int64) {
	t.extra += weight
	for _, clause := range t.core {
		t.shift(clause, -weight)
		t.lent = append(t.lent, change{clause, weight})
	}
}

// probeAll is passed over, but for a sample, where the gap is far more than it has lately gained.
func (t *tree) probeAll() {
	const sampled, fading = 16, 0.95
	before := t.cost + t.extra
	if float64(t.upper-before) > t.probing*t.gained && t.nodes%sampled != 1 {
		return
	}
	clear(t.passed)
	for variable := uint32(0); 2*int(variable) < t.literals && t.isOpen(); variable++ {
		for t.isOpen() && t.probe(dense.Positive(variable)) {
			t.propagateUnits()
		}
	}
	if t.isOpen() {
		t.gained = float64(fading*t.gained) + float64((1-fading)*float64(t.cost+t.extra-before))
	}
}

// probe reports whether both values of a variable fail, and then takes their cores as one.
func (t *tree) probe(literal dense.Literal) bool {
	if t.values[literal] != dense.Unknown || t.passed[literal.Variable()] {
		return false
	}
	// The side that implies less is the likelier to pass.
	own, other := t.implications(literal), t.implications(literal.Not())
	if min(own, other) == 0 {
		return false
	} else if other < own {
		literal = literal.Not()
	}
	size := len(t.reached)
	t.core, t.earliest = t.core[:0], size
	for _, side := range [...]dense.Literal{literal, literal.Not()} {
		consistent := t.follow(side, probed)
		if !consistent {
			t.trace()
		}
		for index := size; consistent && index < len(t.reached); index++ {
			t.passed[t.reached[index].Variable()] = true
		}
		t.retract(size)
		if consistent {
			return false
		}
	}
	slices.Sort(t.core)
	t.core = slices.Compact(t.core)
	weight := t.leastWeight()
	if weight == 0 {
		t.earliest = 0
	}
	t.lend(weight)
	t.retract(t.earliest)
	return true
}

// implications counts the binary clauses that a literal would propagate through.
func (t *tree) implications(literal dense.Literal) (count int) {
	for index, word := range t.partners[int(literal.Not())*t.words:][:t.words] {
		count += bits.OnesCount64(word & t.free[index])
	}
	return count
}
