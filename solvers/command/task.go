package command

import (
	"errors"
	"io"
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/weighted/export"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/internal/weighted/task"
)

// taskFile is a task in the format that the problem came in.
type taskFile struct{ *task.Task }

func (t taskFile) name() string {
	if t.IsMaxSAT {
		return "problem.wcnf"
	}
	return "problem.opb"
}

func (t taskFile) WriteTo(w io.Writer) (int64, error) {
	p := &stated.Problem{Format: stated.OPB, Clauses: *t.Hard.Signed()}
	if t.IsMaxSAT {
		p.Format = stated.WCNF
	}
	var sum stated.SumBuilder
	for _, constraint := range t.Knapsacks {
		for _, term := range constraint.Terms {
			sum.Add(0, new(big.Int).SetUint64(term.Weight), cnf.Literal(term.Literal.DIMACS()))
		}
		p.AddSum(sum.Finish(stated.AtMost, 0, new(big.Int).SetUint64(constraint.Limit)))
	}
	add := func(cost knapsack.Term, clause ...dense.Literal) {
		p.AddSoft(cost.Weight, dense.AppendSigned([]cnf.Literal(nil), clause)...)
	}
	for _, cost := range t.Units() {
		add(cost, cost.Literal.Not())
	}
	for cost, clause := range t.SoftClauses() {
		add(cost, clause...)
	}
	return export.Write(w, p, p.Format)
}

var errContradicted = errors.New("a model that has been checked contradicts it")

// offerLast offers the model of a program that was stopped, unless it was cut off amid that.
func offerLast(request contract.Request, output io.Reader) {
	t := request.Task
	model, _, err := solution.ReadWeighted(output, t.Hard.Variables())
	if err != nil || model == nil {
		return
	}
	if values := packed.ValuesOf(model, t.Hard.Variables()); t.IsModel(values) {
		request.Ledger.Offer(values)
	}
}

// takeAnswer offers the program's last model. Its word that there is no better one stands for a refutation.
func takeAnswer(request contract.Request, output io.Reader) (contract.Reply, error) {
	variables := request.Task.Hard.Variables()
	model, final, err := solution.ReadWeighted(output, variables)
	if err == nil && model != nil {
		request.Ledger.Offer(packed.ValuesOf(model, variables))
	}
	contradicted := model == nil && request.Ledger.Bounds().Upper != task.NoCost ||
		model != nil && request.Ledger.Bounds().Upper < request.Task.Cost(packed.ValuesOf(model, variables))
	if err == nil && final && contradicted {
		return contract.Reply{}, errContradicted
	}
	return contract.Reply{Refuted: final}, err
}
