package fuzzy

import "strings"

// logic gives the symbols their meaning.
type logic struct{ not, and, or, implies Connective }

func lukasiewicz() logic { return logic{Not, LukasiewiczAnd, LukasiewiczOr, LukasiewiczImplies} }

func logicNamed(name string) (named logic, known bool) {
	switch strings.ToLower(name) {
	case "lukasiewicz", "łukasiewicz":
		return lukasiewicz(), true
	case "goedel", "gödel", "godel":
		return logic{GoedelNot, Minimum, Maximum, GoedelImplies}, true
	case "zadeh":
		return logic{Not, Minimum, Maximum, KleeneImplies}, true
	case "product":
		return logic{GoedelNot, ProductAnd, ProductOr, ProductImplies}, true
	}
	return logic{}, false
}

func isLogic(t token) bool {
	_, known := logicNamed(t.name())
	return known
}

func (l logic) infix(symbol kind) Connective {
	switch symbol {
	case and:
		return l.and
	case wedge:
		return Minimum
	case vee:
		return Maximum
	case or:
		return l.or
	}
	return l.implies
}
