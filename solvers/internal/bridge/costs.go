package bridge

import (
	"math"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/sliced"
	"github.com/racesat/racesat/internal/weighted/lower"
	"github.com/racesat/racesat/internal/weighted/task"
)

// Heavier soft clauses are scaled down to this mean. The ledger costs a model exactly.
const meanWeight = 32

// Costs is a task as the published algorithms see one: clauses with small weights, the hard ones first.
// A nil Costs stands for a plain formula.
type Costs struct {
	// Weights go by clause. A hard one outweighs what any one flip could save.
	Weights []int64
	Hard    int
	request contract.Request
}

// NewCosts gives a request that has a Task a Formula. It returns nil for any other.
func NewCosts(request *contract.Request) *Costs {
	t := request.Task
	if t == nil {
		return nil
	}
	clauses := lower.Constraints(t, 0)
	c := &Costs{Hard: clauses.Len(), Weights: make([]int64, clauses.Len(), clauses.Len()+len(t.Objective))}
	scale := min(1, meanWeight*float64(len(t.Objective))/float64(knapsack.Total(t.Objective)+1))
	stakes, highest := make([]int64, clauses.Variables()), int64(0)
	add := func(cost knapsack.Term, clause ...dense.Literal) {
		weight := min(int64(math.Ceil(scale*float64(cost.Weight))), sliced.MaxWeight/2)
		clauses.Add(clause...)
		c.Weights = append(c.Weights, weight)
		for _, literal := range clause {
			stakes[literal.Variable()] += weight
			highest = max(highest, stakes[literal.Variable()])
		}
	}
	for _, cost := range t.Units() {
		add(cost, cost.Literal.Not())
	}
	for cost, clause := range t.SoftClauses() {
		add(cost, clause...)
	}
	for clause := range c.Hard {
		c.Weights[clause] = min(highest+1, sliced.MaxWeight)
	}
	request.Formula = clauses.Formula
	c.request = *request
	return c
}

// Weight is a clause's.
func (c *Costs) Weight(clause uint32) int64 {
	if c == nil {
		return 1
	}
	return c.Weights[clause]
}

// Weigh gives a scorer of the formula its first weights, and returns their sum.
func (c *Costs) Weigh(scorer *sliced.Scorer, formula *packed.Formula) (total int64) {
	scorer.ResetWeights()
	if c == nil {
		return int64(formula.Len())
	}
	scorer.SetWeights(formula.Clauses(), c.Weights)
	for _, weight := range c.Weights {
		total += weight
	}
	return total
}

// Loss is the weight of the clauses that are false, and whether the hard ones all hold.
func (c *Costs) Loss(values []dense.Value) (loss int64, isModel bool) {
	number, isModel := 0, true
	for clause := range c.request.Formula.Clauses() {
		if !task.Satisfies(values, clause) {
			loss, isModel = loss+c.Weights[number], isModel && number >= c.Hard
		}
		number++
	}
	return loss, isModel
}

// Consider offers a candidate if it is a model, and reports whether to go on.
func (c *Costs) Consider(values []dense.Value, race contract.Race) bool {
	if _, isModel := c.Loss(values); isModel {
		c.request.Ledger.Offer(values)
	}
	return race.Spend(int64(c.request.Formula.Size()/2)) && c.Open()
}

// Open reports whether a better model is possible.
func (c *Costs) Open() bool { return !c.request.Ledger.Bounds().Closed() }
