package drat

// literal is twice a dense variable index, plus one if negated.
type literal uint32

const noLiteral literal = 0

func (l literal) negation() literal { return l ^ 1 }
func (l literal) variable() uint32  { return uint32(l >> 1) }

type truth int8

const (
	isFalse    truth = -1
	unassigned truth = 0
	isTrue     truth = 1
)

// variableMap numbers variables in order of appearance, so that memory follows
// how many there are and not how large their names are.
type variableMap struct {
	near  []uint32          // index by name; 0 if not known here
	far   map[uint32]uint32 // index by name, for names that came when near was too short
	names []int32           // name by index
}

// The direct table may have this many entries, and this many more a variable.
const (
	nearBase        = 1 << 20
	nearPerVariable = 16
)

// literalOf translates a DIMACS literal, which is neither 0 nor the least int32.
func (m *variableMap) literalOf(number int32) literal {
	sign := uint32(number) >> 31
	name := (uint32(number) ^ -sign) + sign
	if near := m.near; name < uint32(len(near)) && near[name] != 0 {
		return literal(near[name]<<1 | sign)
	}
	return literal(m.indexOf(name)<<1 | sign)
}

func (m *variableMap) indexOf(name uint32) uint32 {
	index, known := m.far[name]
	if !known {
		index, m.names = uint32(len(m.names)), append(m.names, int32(name))
	}
	switch {
	case int(name) < nearBase+nearPerVariable*len(m.names):
		if missing := int(name) + 1 - len(m.near); missing > 0 {
			m.near = append(m.near, make([]uint32, missing)...)
		}
		m.near[name] = index
	case m.far == nil:
		m.far = map[uint32]uint32{name: index}
	case !known:
		m.far[name] = index
	}
	return index
}

// literalOf also makes room for a new variable.
func (c *checker) literalOf(number int32) literal {
	l := c.variables.literalOf(number)
	if int(l) >= len(c.values) {
		c.addVariable()
	}
	return l
}

func (c *checker) addVariable() {
	c.values = append(c.values, unassigned, unassigned)
	c.inCurrent = append(c.inCurrent, false, false)
	c.reasons = append(c.reasons, noClause)
	c.justified = append(c.justified, false)
}

// numberOf translates a literal back to DIMACS.
func (c *checker) numberOf(l literal) int32 {
	name := c.variables.names[l.variable()]
	if l&1 == 1 {
		return -name
	}
	return name
}
