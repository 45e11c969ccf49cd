package detect

import "strings"

// verdict is what a line says of its file.
type verdict uint8

const (
	silent verdict = iota
	fuzzy
	foreign
	maybeFuzzy
	maybeForeign
)

func judge(line string) verdict {
	first, rest := cutWord(line)
	second, _ := cutWord(rest)
	switch {
	case line == "":
		return silent
	case (line[0] == 'c' || line[0] == 'C') && isLabel(first) && (hasOperator(rest) || isKeyed(cutWord(rest))):
		return maybeFuzzy
	case line[0] == 'c' || line[0] == 'C':
		return judgeComment(first, second, line)
	case line[0] == '%' || strings.HasPrefix(line, "//"):
		return silent // a comment of some other language, in a file of either kind
	case isKeyed(first, rest), isLabel(first) && isKeyed(cutWord(rest)):
		return fuzzy
	case isForeign(first, second, line):
		return foreign
	case hasOperator(line):
		return fuzzy
	case second == "" && (isName(first) || isNumeric(first) && strings.ContainsAny(first, "./")),
		isAmong(first, "not", "if"), isAmong(second, "and", "or", "xor", "implies", "iff", "+", "*", "^", `/\`, `\/`),
		isAmong(first, "maximise", "minimise", "max", "min"):
		return maybeFuzzy
	}
	return maybeForeign
}

// isKeyed reports whether a word and what follows it begin a statement with a keyword.
func isKeyed(first, rest string) bool {
	second, _ := cutWord(rest)
	return isAmong(strings.TrimSuffix(first, ":"), "logic", "let", "maximize", "minimize", "prove", "range") && second != "" ||
		isAmong(first, "soft") && strings.Contains(rest, ":") && (first == "soft" || isNumeric(strings.TrimSuffix(second, ":")))
}

func isLabel(word string) bool {
	name, found := strings.CutSuffix(word, ":")
	return found && isName(name)
}

// judgeComment weighs a line that is a comment in DIMACS, and in .fz might start with a variable.
func judgeComment(first, second, line string) verdict {
	isBanner := strings.Contains(line, "===") || strings.Contains(line, "---") || strings.Count(line, "|") > 1 && strings.HasSuffix(line, "|")
	switch {
	case len(line) == 1:
		return silent
	case isBanner:
	case second == "" && isName(first), hasOperator(first), hasOperator(second[:len(second)-len(strings.TrimLeftFunc(second, isSymbol))]):
		return maybeFuzzy
	}
	return maybeForeign
}

// isSymbol leaves out the parenthesis, as in "c (generated)".
func isSymbol(character rune) bool { return character != '(' && !isName(string(character)) }

func hasOperator(text string) bool {
	return strings.ContainsAny(text, "~&|<>=();!¬∼⊗⊕→⟶↔⟷≤⩽≦≥⩾≧∧∨⇒⇔⊃⊙≠")
}

func isForeign(first, second, line string) bool {
	if inner, found := strings.CutPrefix(line, "("); found {
		command, rest := cutWord(inner)
		next, _ := cutWord(rest)
		kind, _, hyphenated := strings.Cut(strings.Replace(command, "->", "", 1), "-")
		return hyphenated && isAmong(kind, "set", "declare", "define", "check", "get") ||
			isAmong(command, "assert", "benchmark") && (isName(next) || strings.HasPrefix(next, "("))
	}
	switch {
	case line[0] == '[' && strings.ContainsAny(line, "&|~") && !strings.Contains(line, `"`):
		return false // a formula grouped with brackets, not JSON
	case strings.ContainsAny(line[:1], "*;{["), isAmong(first, "min:", "max:", "sat", "unsat") && (second == "" || !isName(first)):
		return true
	case line[0] == '<':
		return !strings.HasPrefix(line, "<=") && !strings.HasPrefix(line, "<-")
	case first == "version":
		return strings.Contains(line, "git-lfs")
	case isNumeric(first) && strings.HasPrefix(strings.TrimPrefix(second, "~"), "x"):
		return true // OPB
	}
	// Clauses, and the lines of AIGER, XOR, QDIMACS and the like: a word and then numbers.
	if isName(first) && strings.ContainsAny(second, "./") {
		return false
	}
	return (isNumeric(second) || isNumeric(first) && strings.HasPrefix(second, "0c")) && !hasOperator(first) && (!hasOperator(line) || strings.Contains(line, " 0 c") || strings.Contains(line, " 0c"))
}
