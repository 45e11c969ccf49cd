// Package dense holds the one literal type past the reader. Variables count from
// zero and the two literals of a variable are neighbours, so a literal is an
// index and negation is one instruction.
package dense

// Literal is twice its variable, plus one if negated.
type Literal uint32

// None stands where there is no literal.
const None = ^Literal(0)

// Value is the truth of a literal or the phase of a variable. Negating a Value
// gives that of the opposite literal.
type Value = int8

// The three values.
const (
	False   Value = -1
	Unknown Value = 0
	True    Value = 1
)

// ValueOf is True or False, without a branch.
func ValueOf(holds bool) Value { return Value(Bit(holds))*2 - 1 }

// Positive is the literal that says the variable is true.
func Positive(variable uint32) Literal { return Literal(variable << 1) }

// WithValue is the literal that holds when the variable has the value, which
// must not be Unknown.
func WithValue(variable uint32, value Value) Literal {
	return Positive(variable) | Literal(uint8(value)>>7)
}

// FromDIMACS converts a signed literal whose variables count from one.
func FromDIMACS[L ~int32](literal L) Literal {
	sign := int32(literal) >> 31
	return Literal(((int32(literal)^sign)-sign-1)<<1 - sign)
}

// AppendDIMACS appends a converted clause.
func AppendDIMACS[L ~int32](to []Literal, clause []L) []Literal {
	for _, literal := range clause {
		to = append(to, FromDIMACS(literal))
	}
	return to
}

// AppendSigned is the inverse of AppendDIMACS.
func AppendSigned[L ~int32](to []L, clause []Literal) []L {
	for _, literal := range clause {
		to = append(to, L(literal.DIMACS()))
	}
	return to
}

// AppendRenamed appends the clause with each variable v replaced by names[v].
func AppendRenamed(to, clause []Literal, names []uint32) []Literal {
	for _, literal := range clause {
		to = append(to, literal.Renamed(names))
	}
	return to
}

// DIMACS is the inverse of FromDIMACS.
func (l Literal) DIMACS() int32 { return int32(l>>1+1) * int32(l.Sign()) }

// Not is the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// Variable is the literal's variable.
func (l Literal) Variable() uint32 { return uint32(l >> 1) }

// Sign is the value of the variable that makes the literal true.
func (l Literal) Sign() Value { return 1 - Value(l&1)<<1 }

// Renamed is the literal of the same sign on the variable names[l.Variable()].
func (l Literal) Renamed(names []uint32) Literal { return Positive(names[l>>1]) | l&1 }

// Substituted is images[l.Variable()], negated if l is.
func (l Literal) Substituted(images []Literal) Literal { return images[l>>1] ^ l&1 }

// Bit is 1 for true and 0 for false. It compiles to a flag move, which lets a
// loop count without a branch to mispredict.
func Bit(condition bool) uint32 {
	if condition {
		return 1
	}
	return 0
}

// Negated is a new slice with the opposite of each literal.
func Negated(literals []Literal) []Literal {
	opposites := make([]Literal, len(literals))
	for index, literal := range literals {
		opposites[index] = literal.Not()
	}
	return opposites
}
