package solution

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/racesat/racesat/internal/text/input"
)

func startsObject(text []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeftFunc(text, input.IsBlank), []byte("{"))
}

// readMixed takes every object and every line, as the outputs of several runs may be
// joined. The text starts on the current line, and each of its lines ends with LF.
func (r *reader) readMixed(rest []byte, to handler) error {
	for len(rest) > 0 {
		length := bytes.IndexByte(rest, '\n') + 1
		var err error
		if startsObject(rest[:length]) {
			rest = rest[bytes.IndexByte(rest, '{'):]
			length, err = r.readObject(rest, to)
		} else {
			err = takeLine(string(rest[:length-1]), to)
		}
		if err != nil {
			return err
		}
		r.line += bytes.Count(rest[:min(length, len(rest)-1)], []byte("\n"))
		rest = rest[length:]
	}
	return nil
}

// readObject takes the object that starts the text, and returns how much of the text to pass.
func (r *reader) readObject(text []byte, to handler) (length int, err error) {
	var object json.RawMessage
	err = json.NewDecoder(bytes.NewReader(text)).Decode(&object)
	if err == nil {
		answer, err := isAnswer(object)
		if answer {
			err = to.takeObject(object)
		}
		return len(object), err
	}
	at, cause := len(text)-1, errors.New("the JSON ends early; the output is cut short")
	if syntax, failed := errors.AsType[*json.SyntaxError](err); failed {
		at = max(int(syntax.Offset)-1, 0)
		cause = fmt.Errorf("not valid JSON: %s", describeSyntax(syntax, text[at:]))
	}
	line := r.line + bytes.Count(text[:at], []byte("\n"))
	if bytes.Contains(text[:at+bytes.IndexByte(text[at:], '\n')], []byte("model")) {
		r.line = line
		return 0, cause
	}
	if r.broken == nil {
		r.broken, r.brokenLine = cause, line
	}
	return bytes.IndexByte(text, '\n') + 1, nil
}

// describeSyntax shows a whole character where the decoder would show its first byte.
func describeSyntax(syntax *json.SyntaxError, rest []byte) string {
	switch character, _ := utf8.DecodeRune(rest); {
	case input.IsCurlyQuote(character):
		return `curly quotes; use "`
	case character == utf8.RuneError:
		return input.Legacy
	case character > unicode.MaxASCII:
		return fmt.Sprintf("%#U has no meaning here; type it in ASCII", character)
	}
	return syntax.Error()
}

// isAnswer tells an answer from a solver's log. It refuses one that makes a claim twice,
// since decoding would keep only the last, in whatever letter case.
func isAnswer(object []byte) (answer bool, err error) {
	all, err := membersOf(object)
	claims := []string{"model", "models", "status", "model_count", "exhausted", "degree", "limit", "cost"}
	seen := map[string]bool{}
	for _, field := range all {
		index := slices.IndexFunc(claims, func(claim string) bool { return strings.EqualFold(claim, field.name) })
		if index < 0 {
			continue
		}
		claim := claims[index]
		if seen[claim] {
			return false, fmt.Errorf("the JSON object has the field %q twice", claim)
		}
		seen[claim] = true
		answer = answer || claim == "status" && deniesModel(strings.Trim(string(field.value), `"`))
	}
	return answer || seen["model"] || seen["models"], err
}

type member struct {
	name  string
	value json.RawMessage
}

// membersOf lists the members of an object, with those whose name repeats. Null has none.
func membersOf(object []byte) (all []member, err error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	opening, err := decoder.Token()
	if err != nil || opening == nil {
		return nil, err
	}
	if opening != json.Delim('{') {
		return nil, errors.New("not a JSON object")
	}
	for decoder.More() {
		name, err := decoder.Token()
		next := member{name: fmt.Sprint(name)}
		if err := errors.Join(err, decoder.Decode(&next.value)); err != nil {
			return nil, err
		}
		all = append(all, next)
	}
	return all, nil
}
