package profiles

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/racesat/racesat/internal/input"
	"github.com/racesat/racesat/internal/spelling"
	"github.com/racesat/racesat/solvers"
)

const (
	profileKey  = "profile"
	scheduleKey = "schedule"
	nameKey     = "name"
	solverKey   = "solver"

	maxSetBytes = 16 << 20
)

// Read reads a set from TOML. Errors begin with the name and the line.
func (c *Catalog) Read(reader io.Reader, name string) (*Set, error) {
	text, err := input.Text(reader)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	source, err := io.ReadAll(io.LimitReader(text, maxSetBytes+1))
	if err = errors.Join(err, text.Close()); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(source) > maxSetBytes {
		return nil, fmt.Errorf("%s: over %d MiB, too large for a profile set", name, maxSetBytes>>20)
	}
	if !bytes.Contains(source, []byte("\n")) {
		source = bytes.ReplaceAll(source, []byte("\r"), []byte("\n"))
	}
	return c.parse(source, name)
}

// An entry is a key and its value as text. Reading through the parser's nodes,
// not into maps, is what gives each error its line.
type entry struct {
	key, value string
	line       int
}

type table struct {
	line    int
	entries []entry
}

// lineError is an error at a line of the file.
type lineError struct {
	line int
	err  error
}

func (e *lineError) Error() string { return fmt.Sprintf("%d: %v", e.line, e.err) }
func (e *lineError) Unwrap() error { return e.err }

func at(line int, err error) error { return &lineError{line, err} }

func (c *Catalog) parse(source []byte, name string) (*Set, error) {
	set, err := c.parseSet(source)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", name, err)
	}
	return set, nil
}

func (c *Catalog) parseSet(source []byte) (*Set, error) {
	top, tables, err := readTables(source)
	if err != nil {
		return nil, err
	}
	set, algorithms := &Set{}, c.Algorithms()
	for _, entry := range top.entries {
		if entry.key != scheduleKey {
			return nil, at(entry.line, fmt.Errorf("%q stands outside a profile, where only %q may; put [[profile]] above it", entry.key, scheduleKey))
		}
		schedules := []string{Shares: "shares", Paper: "paper"}
		index := slices.Index(schedules, strings.ToLower(entry.value))
		if index < 0 {
			return nil, at(entry.line, spelling.Unknown(scheduleKey, entry.value, schedules))
		}
		set.Schedule = Schedule(index)
	}
	if len(tables) == 0 {
		return nil, at(1, errors.New("no [[profile]] in this file"))
	}
	for _, table := range tables {
		profile, err := profileOf(table, algorithms, len(set.Profiles)+1)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(set.Profiles, func(other Profile) bool { return other.Name == profile.Name }) {
			return nil, at(table.line, fmt.Errorf("a second profile is named %q", profile.Name))
		}
		set.Profiles = append(set.Profiles, profile)
	}
	return set, nil
}

func profileOf(table table, algorithms []solvers.Algorithm, number int) (Profile, error) {
	place := slices.IndexFunc(table.entries, func(entry entry) bool { return entry.key == solverKey })
	if place < 0 {
		return Profile{}, at(table.line, errors.New(`the profile names no solver; add one, as in solver = "cdcl"`))
	}
	algorithm, err := find(algorithms, table.entries[place].value)
	if err != nil {
		return Profile{}, at(table.entries[place].line, err)
	}
	profile := Profile{Name: fmt.Sprintf("%s-%d", algorithm.Name, number), Algorithm: algorithm, Values: map[string]string{}}
	for _, entry := range table.entries {
		switch entry.key {
		case solverKey:
		case nameKey:
			if profile.Name = entry.value; entry.value == "" || strings.ContainsFunc(entry.value, unicode.IsControl) {
				return Profile{}, at(entry.line, fmt.Errorf("the name %q is empty or has a control character", entry.value))
			}
		default:
			profile.Values[entry.key] = entry.value
		}
	}
	if _, err := profile.Settings(); err == nil {
		return profile, nil
	}
	// Trying the values one by one finds the line at fault.
	for _, entry := range table.entries {
		if _, given := profile.Values[entry.key]; given {
			if _, err = (Profile{profile.Name, algorithm, map[string]string{entry.key: entry.value}}).Settings(); err != nil {
				return Profile{}, at(entry.line, err)
			}
		}
	}
	return profile, nil
}

// readTables returns the entries before the first table, and the profiles' tables.
func readTables(source []byte) (top table, tables []table, err error) {
	var parser unstable.Parser
	parser.Reset(source)
	for current := &top; parser.NextExpression(); {
		node := parser.Expression()
		key, line := keyOf(&parser, node)
		switch {
		case node.Kind == unstable.KeyValue && key == profileKey && current == &top && node.Value().Kind == unstable.Array:
			tables, err = inlineTables(&parser, node.Value(), line)
		case node.Kind == unstable.KeyValue:
			err = current.add(key, node.Value(), line)
		case key != profileKey:
			err = at(line, spelling.Unknown("table", key, []string{profileKey}))
		case node.Kind == unstable.Table:
			err = at(line, errors.New("write [[profile]], with double brackets"))
		default:
			tables = append(tables, table{line: line})
			current = &tables[len(tables)-1]
		}
		if err != nil {
			return top, nil, err
		}
	}
	if syntax, failed := errors.AsType[*unstable.ParserError](parser.Error()); failed {
		offset := min(cap(source)-cap(syntax.Highlight), len(source))
		return top, nil, at(1+bytes.Count(source[:offset], []byte("\n")), fmt.Errorf("not valid TOML: %s", syntax.Message))
	}
	return top, tables, parser.Error()
}

// inlineTables reads the spelling profile = [{...}, {...}].
func inlineTables(parser *unstable.Parser, array *unstable.Node, line int) ([]table, error) {
	var tables []table
	for elements := array.Children(); elements.Next(); {
		if elements.Node().Kind != unstable.InlineTable {
			return nil, at(line, errors.New("profile must be a list of tables"))
		}
		inline := table{line: line}
		for pairs := elements.Node().Children(); pairs.Next(); {
			key, keyLine := keyOf(parser, pairs.Node())
			if err := inline.add(key, pairs.Node().Value(), keyLine); err != nil {
				return nil, err
			}
		}
		tables = append(tables, inline)
	}
	return tables, nil
}

func keyOf(parser *unstable.Parser, node *unstable.Node) (key string, line int) {
	var parts []string
	for keys := node.Key(); keys.Next(); {
		parts = append(parts, strings.ToLower(string(keys.Node().Data)))
		line = 1 + bytes.Count(parser.Data()[:keys.Node().Raw.Offset], []byte("\n"))
	}
	return strings.Join(parts, "."), line
}

func (t *table) add(key string, value *unstable.Node, line int) error {
	if slices.ContainsFunc(t.entries, func(other entry) bool { return other.key == key }) {
		return at(line, fmt.Errorf("%q is given twice", key))
	}
	text := string(value.Data)
	switch value.Kind {
	case unstable.String, unstable.Bool:
	case unstable.Float:
		text = strings.ReplaceAll(text, "_", "")
	case unstable.Integer:
		if number, err := strconv.ParseInt(text, 0, 64); err == nil {
			text = strconv.FormatInt(number, 10)
		}
	case unstable.Array:
		list := []string{}
		for elements := value.Children(); elements.Next(); {
			if list = append(list, string(elements.Node().Data)); elements.Node().Kind != unstable.String {
				return at(line, fmt.Errorf("%q takes a number, a string, true or false, or a list of strings", key))
			}
		}
		encoded, _ := json.Marshal(list) // strings cannot fail
		text = string(encoded)
	default:
		return at(line, fmt.Errorf("%q takes a number, a string, true or false, or a list of strings", key))
	}
	t.entries = append(t.entries, entry{key, text, line})
	return nil
}
