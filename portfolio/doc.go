// Package portfolio decides satisfiability by racing solvers on every core.
//
// Solve takes a formula through preprocessing, factoring and the race, and checks
// any model against the input before returning it. SolveFuzzy does the same for a
// fuzzy problem, Incremental for a formula that grows, and Enumerate lists models.
//
// In the race each core has one worker goroutine, and each profile of the set an
// entrant on some worker. An entrant is a coroutine: when its solver reports work
// through Spend, the worker may switch to another, so there can be more solvers
// than cores without the Go scheduler deciding who runs. Turns, exchanges and
// limits all count work ticks. That is what makes a race repeatable: the workers
// need only be kept within a few milliseconds of work of each other.
//
// Both kinds of problem share the plan, the lineup and the race. A kind supplies only
// a job: its instances, and how one solver attempts one and has its answer checked.
//
// The package never prints, exits or handles signals, no goroutine outlives a
// call, and any number of calls may run at once.
package portfolio
