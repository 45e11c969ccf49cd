// Package contract is what passes between the race and a solver.
//
// An algorithm declares, as data, the Kind of problem that it takes and its Abilities. The
// race poses each instance as a Request that suits them, which the solver only reads, and
// gets a Reply. Every solver goes this way; package adapter joins it to the public
// interfaces of package solvers, which stay fixed while this one grows.
package contract

// Kind is a kind of problem.
type Kind uint8

// The kinds.
const (
	CNF Kind = iota
	Fuzzy
	// Weighted has a cost to minimise, or sums that are too large to become clauses.
	Weighted
	// Sums is a CNF that stands for linear constraints, which optimisers get as they are.
	Sums
)

func (k Kind) String() string {
	return [...]string{CNF: "a Boolean formula", Fuzzy: "a fuzzy problem", Weighted: "a weighted problem", Sums: "a pseudo-Boolean formula"}[k]
}

// Abilities is a set of things that an algorithm can do.
type Abilities uint16

const (
	// Refute is to be complete: Reply.Refuted is believed.
	Refute Abilities = 1 << iota
	// Assume is to take an instance as Request.Assumptions. The Formula is then the same in
	// every request, but for clauses added at its end.
	Assume
	// Share is to learn clauses, and to exchange them through Request.Port. They must follow
	// from the problem alone, whatever is assumed.
	Share
	// Prove is to log to Request.Proof, so that a refutation counts under a proof. A specialist logs
	// the empty clause too, and keeps quiet about a refutation that it cannot prove.
	Prove
	// Divide is to search one tree with the algorithm's other copies, through Request.Pool.
	Divide
	// Improve is to raise a goal's degree beyond the bound asked for: Reply.Supremum is believed.
	Improve
	// Specialise is to look for structure that simplification would hide. Such a solver gets
	// the whole input with only its units propagated, and then perhaps with its equal literals merged.
	Specialise
	// Recruit is for a specialist or an optimiser that can put helpers to work, through Request.Helpers.
	Recruit
	// Pause is to stand still while Race.Spend blocks. An outside program cannot, so a race
	// with one cannot be repeated.
	Pause
	// Weigh is to take a Request.Task. Any other Boolean solver is asked again and again for a
	// model that beats the best.
	Weigh
	// Optimise is to be made for tasks. Such a solver stays out of a race on a plain formula, and
	// keeps those that cannot Weigh out of one on a task; see adapter.Suits.
	Optimise
	// TakeParities is to read Request.Parities.
	TakeParities
	// TakeCounts is to read Request.Counts.
	TakeCounts
)

// Can reports whether the set has all those abilities.
func (a Abilities) Can(wanted Abilities) bool { return a&wanted == wanted }

// FewestFalse names the counter in which an incomplete solver keeps the fewest
// false clauses that it has seen.
const FewestFalse = "fewest-false"
