package exchange

import (
	"github.com/racesat/racesat/internal/sat/dense"
)

// auditedClauses is more than a solver keeps of the others' unused clauses.
const auditedClauses = 1 << 17

// An audit remembers who sent each clause, by its hash, since an engine has no room for that.
// A collision loses a clause.
type audit struct {
	count  func(sender int, used bool)
	sender uint16 // of the last clause from Next
	slots  *[auditedClauses]struct{ mark, sender uint16 }
}

// Audit has the Port count each clause that its solver takes, and again when that first uses it.
func (p *Port) Audit(count func(sender int, used bool)) { p.audit = &audit{count: count} }

// Audited reports whether Took and Used are wanted.
func (p *Port) Audited() bool { return p != nil && p.audit != nil }

// Took says that the solver keeps the last clause from Next, with these literals.
func (p *Port) Took(literals []dense.Literal) {
	a, hash := p.audit, hashOf(literals)
	if a.slots == nil {
		a.slots = new([auditedClauses]struct{ mark, sender uint16 })
	}
	slot := &a.slots[hash%auditedClauses]
	slot.mark, slot.sender = uint16(hash/auditedClauses)|1, a.sender
	a.count(int(a.sender), false)
}

// Used says that a learned clause, anyone's, took part in a conflict.
func (p *Port) Used(literals []dense.Literal) {
	a, hash := p.audit, hashOf(literals)
	if a.slots == nil {
		return
	}
	if slot := &a.slots[hash%auditedClauses]; slot.mark == uint16(hash/auditedClauses)|1 {
		slot.mark = 0
		a.count(int(slot.sender), true)
	}
}
