package drat

import "errors"

// reference is the place of a clause in the arena. A clause is a word of size
// and flags, a word that counts its open literals, and its distinct literals.
// The open literals, those not false when the clause arrived, come first, and
// the first two of them are watched. An inert clause counts none as open.
type reference uint32

const (
	noClause    reference = 0
	firstClause reference = 1
	maxArena              = 1<<31 - 1 // a watch needs the top bit

	openWord    = 1
	headerWords = 2
)

const (
	flagCore      literal = 1 << iota // the refutation needs it
	flagDeleted                       // not live at the current step
	flagReason                        // it fixed a literal in the forward pass
	flagTautology                     // true under every assignment
	flagBits      = iota

	maxClauseSize = 1<<(32-flagBits) - 1
)

var errTooLarge = errors.New("too large to check: the limits are 8 GiB of clauses and 268,435,455 literals a clause")

func (c *checker) has(clause reference, flags literal) bool { return c.arena[clause]&flags != 0 }
func (c *checker) size(clause reference) int                { return int(c.arena[clause] >> flagBits) }
func (c *checker) open(clause reference) int                { return int(c.arena[clause+openWord]) }

func (c *checker) literals(clause reference) []literal {
	return c.arena[clause+headerWords:][:c.size(clause)]
}

// after returns the clause that arrived next.
func (c *checker) after(clause reference) reference {
	return clause + headerWords + reference(c.size(clause))
}

// store copies the current clause to the arena. It sets c.err and returns
// noClause if it cannot.
func (c *checker) store() reference {
	needed := len(c.arena) + headerWords + len(c.current)
	if needed > maxArena || len(c.current) > maxClauseSize {
		c.err = errTooLarge
		return noClause
	}
	if needed > cap(c.arena) && !c.growArena(needed) {
		return noClause
	}
	clause := reference(len(c.arena))
	c.arena = append(c.arena, literal(len(c.current))<<flagBits, 0)
	c.arena = append(c.arena, c.current...)
	return clause
}

// growArena copies in pieces, as one large copy would delay a cancellation.
func (c *checker) growArena(needed int) bool {
	const piece = 1 << 18
	grown := make([]literal, len(c.arena), 2*min(needed, maxArena/2)+1)
	for start := 0; start < len(grown); start += piece {
		if !c.poll() {
			return false
		}
		copy(grown[start:], c.arena[start:min(start+piece, len(grown))])
	}
	c.arena = grown
	return true
}
