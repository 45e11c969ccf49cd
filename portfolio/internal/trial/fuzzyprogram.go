package trial

import (
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strings"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/process"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio"
)

type smtScript struct{ *fuzzy.Problem }

func (s smtScript) WriteTo(w io.Writer) (int64, error) { return 0, s.WriteSMT(w) }

// A fuzzyClaim is what a program printed. Its degree is nil if it gave none.
type fuzzyClaim struct {
	status   string
	degree   *big.Rat
	hasModel bool
}

// takeFuzzy checks a model if there is one. Any other claim is the program's word.
func (r *programRun) takeFuzzy() error {
	printed, err := io.ReadAll(r.Printed())
	if err != nil {
		return err
	}
	goal := (*dag.Box)(r.problem.Fuzzy).Graph().Goal
	optimises, claim := goal == dag.Maximize || goal == dag.Minimize, linesClaim(string(printed))
	if process.Has(r.words, process.SMT) {
		claim = smtClaim(string(printed), goal)
	}
	if claim.hasModel {
		if _, err := solution.CheckFuzzy(r.problem.Fuzzy, r.Printed(), "the output of "+r.words[0]); err != nil {
			return err
		}
	}
	shown, refuted := portfolio.Satisfiable, portfolio.Unsatisfiable
	if goal == dag.Prove {
		shown, refuted = portfolio.Invalid, portfolio.Valid
	}
	switch {
	case claim.status == shown.String() && !optimises && claim.hasModel:
		r.outcome.Answer = claim.status
	case claim.status == shown.String() && !optimises, claim.status == refuted.String():
		r.outcome.Answer, r.outcome.Hearsay = claim.status, r.words[0]
	case claim.status == portfolio.Optimum.String() && optimises && claim.degree != nil:
		r.outcome.Answer, r.outcome.Hearsay = AnswerOf(portfolio.Result{Status: portfolio.Optimum, Degree: claim.degree}), r.words[0]
	}
	return nil
}

// linesClaim reads s, o and v lines, as racesat prints them.
func linesClaim(output string) (claim fuzzyClaim) {
	for line := range strings.Lines(output) {
		switch kind, rest, _ := strings.Cut(strings.TrimSpace(line), " "); kind {
		case "s":
			claim.status = rest
		case "o":
			claim.degree, _ = new(big.Rat).SetString(rest)
		case "v":
			claim.hasModel = true
		}
	}
	return claim
}

// smtClaim reads the answer to the script of WriteSMT. An optimum that is not a plain fraction is none.
func smtClaim(output string, goal dag.Goal) fuzzyClaim {
	verdict, objectives, _ := strings.Cut(strings.Join(strings.Fields(output), " "), " ")
	switch {
	case goal == dag.Prove:
		return fuzzyClaim{status: map[string]string{"sat": portfolio.Invalid.String(), "unsat": portfolio.Valid.String()}[verdict]}
	case goal == dag.Satisfy || verdict != "sat":
		return fuzzyClaim{status: map[string]string{"sat": portfolio.Satisfiable.String(), "unsat": portfolio.Unsatisfiable.String()}[verdict]}
	}
	parts := strings.Fields(regexp.MustCompile(`objectives|goal|\.0\b|[()/]`).ReplaceAllString(objectives, " "))
	sign := ""
	if len(parts) > 0 && parts[0] == "-" {
		sign, parts = "-", parts[1:]
	}
	degree, _ := new(big.Rat).SetString(fmt.Sprint(sign, strings.Join(parts, "/")))
	return fuzzyClaim{status: portfolio.Optimum.String(), degree: degree}
}
