//go:build checked

package engine

import (
	"io"
	"testing"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/proof"
)

// expect runs a fault, which must break the invariant.
func expect(t *testing.T, invariant checked.Violation, fault func()) {
	t.Helper()
	defer func() {
		if got := recover(); got != invariant {
			t.Errorf("got %v, want %v", got, invariant)
		}
	}()
	fault()
}

func clauseOf(literals ...int32) []dense.Literal { return dense.AppendDIMACS(nil, literals) }

var one, two, three, four, five = dense.Positive(0), dense.Positive(1), dense.Positive(2), dense.Positive(3), dense.Positive(4)

// descended has decided 1, which implies 2 by a binary clause and 3 by the first long one.
func descended(log *proof.Log) *Engine {
	e := New(usual(), log)
	e.Declare(6, 0)
	for _, clause := range [][]int32{{-1, 2}, {-1, -2, 3}, {4, 5, 6}} {
		e.Add(clauseOf(clause...))
	}
	e.connect()
	e.decide(one)
	e.propagate()
	return e
}

func TestCheckFindsFaults(t *testing.T) {
	for invariant, fault := range map[checked.Violation]func(e *Engine){
		"an inner variable's outer one maps back to it":                    func(e *Engine) { e.numbering.inner[0] = two },
		"a frozen variable stays":                                          func(e *Engine) { e.numbering.statuses[0] = frozen | stacked },
		"long clauses fill the arena":                                      func(e *Engine) { e.arena = e.arena[:len(e.arena)-1] },
		"no garbage lies before the first":                                 func(e *Engine) { e.header(firstClause).flags |= garbage },
		"the trail holds the assigned variables":                           func(e *Engine) { e.values[four], e.values[four.Not()] = dense.True, dense.False },
		"a literal of the trail is true and knows its position and level":  func(e *Engine) { e.variable(two).level = 0 },
		"a decision opens its level":                                       func(e *Engine) { e.variable(two).reason = decided },
		"a binary reason is a clause that implies its literal":             func(e *Engine) { e.variable(three).reason = binaryReason(one.Not()) },
		"a reason's other literals were false before":                      func(e *Engine) { e.literals(firstClause)[2] = four },
		"a list stays within its place":                                    func(e *Engine) { e.watches.Truncate(four, 100) },
		"every clause has two watches":                                     func(e *Engine) { e.watches.Truncate(four, 0) },
		"a blocker is in its clause":                                       func(e *Engine) { e.watches.Of(four)[0].blocker = one },
		"both literals watch a binary clause":                              func(e *Engine) { e.watches.Push(four, watch{blocker: five}) },
		"after propagation a clause with a false watch is satisfied":       func(e *Engine) { e.watchPair(one.Not(), four, 0) },
		"every unassigned variable can be decided":                         func(e *Engine) { e.queue.search = e.queue.first },
		"the queue is linked both ways by rising stamp":                    func(e *Engine) { e.queue.links[3].stamp = 0 },
		"no heap entry is above its parent":                                func(e *Engine) { e.scores.Scale(-1) },
		"a variable is assigned once":                                      func(e *Engine) { e.assign(two, decided) },
		"clauses move only at the root":                                    func(e *Engine) { e.collect() },
		"an index is within its slice's capacity":                          func(e *Engine) { e.value(dense.Positive(1000)) },
		"a conflict is false":                                              func(e *Engine) { e.conflict.clause = firstClause; e.resolveConflict() },
		"a learned clause is false above the root":                         func(e *Engine) { e.learn(clauseOf(-1, 4), 1) },
		"only a learned clause's first literal is of the conflict's level": func(e *Engine) { e.learn(clauseOf(-2, -1), 1) },
	} {
		e := descended(nil)
		e.checkIfDue(new(int64))
		expect(t, invariant, func() {
			fault(e)
			e.checkIfDue(new(int64))
		})
	}
}

func TestSolveChecks(t *testing.T) {
	e := descended(nil)
	e.watches.Truncate(four, 0)
	expect(t, "every clause has two watches", func() { e.Solve(nil, endless) })
}

func TestClauseSentBeforeItsFlushIsFound(t *testing.T) {
	writer, ports, names := proof.NewWriter(io.Discard, 6, proof.Binary, nil), exchange.New(2, 2, false), []uint32{0, 1, 2, 3, 4, 5}
	sender, receiver := descended(writer.NewLog(names)), descended(writer.NewLog(names))
	sender.link.Port, receiver.link.Port = ports.NewPort(0, 0), ports.NewPort(1, 1)
	sender.options.ShareSize = 3
	sender.publish(clauseOf(4, 5, 6), 0)
	sender.link.Port.Send()
	receiver.link.Port.Fetch()
	expect(t, "a clause is in the proof before it is received", receiver.importClauses)
}
