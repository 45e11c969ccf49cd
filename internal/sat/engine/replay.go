package engine

import "github.com/racesat/racesat/internal/sat/dense"

// On a huge, loose formula, stable search builds its model outwards from one place. If a far
// jump undid that and the scores chose anew, it would start from many places at once, whose
// parts do not fit together. So the undone decisions are made again, in their order (after
// Hickey and Bacchus's trail saving).

// farJump is in levels. Replaying shorter ones did not pay on structured formulas.
const farJump = 500

// saveDecisions is called before a jump back to a level. The last decision is left out, as
// it may have led to a conflict.
func (e *Engine) saveDecisions(target uint32) {
	target = max(target, uint32(len(e.assumptions)))
	if !e.mode.stable || e.level() <= target+farJump {
		return
	}
	for level := e.level() - 1; level > target; level-- {
		e.replay = append(e.replay, e.decisionOf(level))
	}
}

// forgetDecisions is for a search that means to go elsewhere.
func (e *Engine) forgetDecisions() { e.replay = e.replay[:0] }

func (e *Engine) nextDecision() dense.Literal {
	if e.theory.brancher != nil {
		if literal := e.branch(); literal != dense.None {
			return literal
		}
	}
	if len(e.leaders.order) > 0 {
		if variable := e.nextLeader(); variable != noVariable {
			return e.choosePhase(variable)
		}
	}
	for len(e.replay) > 0 {
		literal := e.replay[len(e.replay)-1]
		e.replay = e.replay[:len(e.replay)-1]
		if e.value(literal) == dense.Unknown {
			return literal
		}
	}
	return e.choosePhase(e.nextVariable())
}
