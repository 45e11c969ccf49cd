package exchange

import (
	"math"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

const (
	// raceWords is what all workers together send in an epoch.
	raceWords = 8000
	// glueWeight is the literals that count as much against a clause as one decision level.
	glueWeight = 2
	// The bar moves once in so many epochs, by this root of the volume's error.
	adaptEpochs, adaptRoot = 4, 8
	// It always lets binaries and the best ternaries pass.
	lowestBar, firstBar, highestBar = 5, 30, 300
)

// Cost orders clauses from the most useful to the least.
func (c Clause) Cost() int { return len(c.Literals) + glueWeight*c.Glue }

// volume holds the whole race to raceWords, and fills them with the best clauses (Schreiber
// and Sanders's Mallob). Every Port sees all the traffic and moves its bar by it, so the
// bars stay level without a word between them, and a worker with better clauses sends more.
type volume struct {
	bar   float64 // the highest Cost that is sent
	words int     // sent and received since the epoch
	epoch int64
}

func (v *volume) admits(clause Clause) bool { return float64(clause.Cost()) <= v.bar }

func (v *volume) adapt(epoch int64) {
	if epoch < v.epoch+adaptEpochs {
		return
	}
	const mostError = 4
	spare := raceWords * float64(epoch-v.epoch) / float64(v.words+1)
	v.bar *= math.Pow(min(max(spare, 1.0/mostError), mostError), 1.0/adaptRoot)
	v.bar = min(max(v.bar, lowestBar), highestBar)
	v.words, v.epoch = 0, epoch
}

// recentClauses is about a second of them.
const recentClauses = 1 << 16

// Repeats notes a clause, and reports whether this Port has lately sent or noted the same.
// It can err either way, so it never says so of a fact.
func (p *Port) Repeats(clause Clause) bool {
	if clause.IsFact() {
		return false
	}
	if p.recent == nil {
		p.recent = new([recentClauses]uint16)
	}
	hash := hashOf(clause.Literals)
	slot, mark := &p.recent[hash%recentClauses], uint16(hash/recentClauses)|1
	repeated := *slot == mark
	*slot = mark
	return repeated
}

// hashOf does not depend on the literals' order.
func hashOf(literals []dense.Literal) (hash uint64) {
	for _, literal := range literals {
		hash += random.Mix(uint64(literal) + 1)
	}
	return hash
}
