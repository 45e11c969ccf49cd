// Package dialect lets racesat's own readers take the relatives of DIMACS through the one DIMACS
// parser. In each of them a clause may have a prefix that makes it something else: a weight, the
// x of a parity, or the k of a cardinality constraint. The parser keeps the literals as a clause,
// and notes a Mark.
package dialect

// Kind is what a prefix makes of a clause.
type Kind uint8

// The kinds.
const (
	Soft    Kind = iota // it may be false, at the cost of the Number
	Parity              // an odd number of its literals are true
	AtLeast             // the Number of them are, or more
)

// Mark is a prefix. A clause without one, or with WCNF's for hard clauses, has no Mark.
type Mark struct {
	Number uint64
	Clause uint32 // counted from zero; a relaxed read may have left it out
	Kind   Kind
}

// Dialect is what a read may take, and what it found.
type Dialect struct {
	// Weighted is for WCNF. The parser sets it at a p wcnf header.
	Weighted bool
	Marks    []Mark
}

// Option is embedded in cnf.ReadOptions, which thereby carries a Dialect and a Listener without exporting a name.
type Option struct {
	dialect  *Dialect
	listener Listener
}

// A Listener is shown each comment from its c on. The text lasts until it returns.
type Listener func(line int64, text []byte)

func (o *Option) option() *Option { return o }

// In is the place of the Dialect in a value that embeds an Option. It holds nil for plain DIMACS.
func In(options interface{ option() *Option }) **Dialect { return &options.option().dialect }

// Comments is the place of the Listener in such a value.
func Comments(options interface{ option() *Option }) *Listener { return &options.option().listener }
