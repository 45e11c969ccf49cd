package profiles_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

func read(text string) (*profiles.Set, error) {
	return new(profiles.Catalog).Read(strings.NewReader(text), "set.toml")
}

const small = "[[profile]]\nname = \"quick\"\nsolver = \"cdcl\"\nreduce-interval = 2_000\ndecay = 0.9\nphase = false\n"

func TestReadsSetsAsPeopleSaveThem(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(small)
	for name, text := range map[string]string{
		"plain": small, "BOM": "\ufeff" + small, "UTF-16": wide,
		"CRLF": strings.ReplaceAll(small, "\n", "\r\n"), "CR": strings.ReplaceAll(small, "\n", "\r"),
		"capitals":        strings.NewReplacer("profile", "Profile", "cdcl", "CDCL", "decay", "Decay").Replace(small),
		"mixed line ends": strings.Replace(small, "\n", "\r", 2), "Ctrl-Z": small + "\x1a\r\n", "Latin-1": "# caf\xe9\n" + small,
		"pasted": strings.NewReplacer(" ", "\u00a0", "\n", "\n\ufeff", "0.9", "9e−1", "false", "False").Replace(small),
		"inline": `profile = [{name = "quick", solver = "cdcl", reduce-interval = 0x7d0, decay = 9e-1, phase = "false"}]`,
	} {
		set, err := read(text)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		settings, _ := set.Profiles[0].Settings()
		if set.Profiles[0].Name != "quick" || settings.Integer("reduce-interval") != 2000 || settings.Real("decay") != 0.9 ||
			settings.Choice("phase") != 1 || !settings.Switch("shrink") {
			t.Errorf("%s: got %+v", name, set.Profiles[0].Values)
		}
	}
}

func TestErrorsNameThePlaceAndTheNearestChoice(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "set.toml:1: no [[profile]]",
		"[[profile]]\nsolver = 'cdlc'":           `set.toml:2: unknown solver "cdlc"; the nearest is "cdcl"`,
		"[[profile]]\nname = 'a'":                "set.toml:1: the profile names no solver",
		"[profile]\nsolver = 'cdcl'":             "set.toml:1: write [[profile]]",
		"[[profiles]]":                           `set.toml:1: unknown table "profiles"; the nearest is "profile"`,
		"solver = 'cdcl'":                        `set.toml:1: "solver" stands outside a profile`,
		small + "shrnk = true":                   `set.toml:7: profile "quick" (solver cdcl): unknown parameter "shrnk"; the nearest is "shrink"`,
		small + "growth = 2000":                  "the nearest valid value is 1000",
		small + "growth = 2.5":                   "the nearest valid value is 3",
		small + "growth = nan":                   "is not a number",
		small + "mode = 'stabel'":                `unknown value "stabel"; the nearest is "stable"`,
		small + "decay = 0.8":                    `set.toml:7: "decay" is given twice`,
		small + "share = 0,5":                    "set.toml:7: not valid TOML: a number has no comma",
		small + "mode = “stable”":                "set.toml:7: not valid TOML: curly quotes",
		small + "mode = stable":                  `set.toml:7: not valid TOML: text needs quotes, as in "stable"`,
		small + "mode = focused":                 `text needs quotes, as in "focused"`,
		small + "mode: 'stable'":                 "write key = value",
		small + "mode = 'caf\xe9'":               "set.toml:7: not valid TOML: a broken character or a legacy encoding",
		small + `command = ["C:\solvers\a.exe"]`: "put a path with backslashes in single quotes",
		small + "share = [1]":                    "set.toml:7: \"share\" takes a number",
		small + small:                            `set.toml:7: a second profile is named "quick"`,
		"[[profile]]\nsolver='cdcl'\nname=''":    "set.toml:3: the name",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestStringsAreKeptAsWritten(t *testing.T) {
	const name = "True\u00a0# “a” – b"
	for _, quotes := range []string{`"`, `'`, `"""`, `'''`} {
		set, err := read("[[profile]] # it's\nsolver = 'cdcl'\nname = " + quotes + name + quotes + " # \"")
		if err != nil || set.Profiles[0].Name != name {
			t.Errorf("%s: got %+v, %v", quotes, set, err)
		}
	}
}

// Builtin does not check values, and Read does.
func TestBuiltinSetsAreValid(t *testing.T) {
	for _, name := range profiles.Names() {
		source, _ := profiles.Source(name)
		checked, err := read(source)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		set, err := profiles.Builtin(name)
		if err != nil || !slices.EqualFunc(set.Profiles, checked.Profiles, func(a, b profiles.Profile) bool {
			return a.Name == b.Name && maps.Equal(a.Values, b.Values)
		}) {
			t.Errorf("%s differs from its source: %v", name, err)
		}
	}
}

func TestOverride(t *testing.T) {
	set, _ := new(profiles.Catalog).Solvers("cdcl", "probsat")
	if err := set.Override("exponent", "2.5"); err != nil || set.Profiles[1].Values["exponent"] != "2.5" || len(set.Profiles[0].Values) > 0 {
		t.Errorf("%v, %+v", err, set)
	}
	if set.Override("exponent", "99") == nil || set.Override("ants", "1") == nil || set.Profiles[1].Values["exponent"] != "2.5" {
		t.Errorf("a bad override was taken: %+v", set.Profiles[1].Values)
	}
}

func TestRegisterRefusesBadAlgorithms(t *testing.T) {
	var catalog profiles.Catalog
	create := func(solvers.Settings) solvers.Solver { return nil }
	if err := catalog.Register(solvers.Algorithm{Name: "own", New: create}); err != nil {
		t.Fatal(err)
	}
	for _, algorithm := range []solvers.Algorithm{
		{Name: "own", New: create},
		{Name: "empty"},
		{Name: "clash", New: create, Parameters: []solvers.Parameter{{Name: "share", Default: "0"}}},
		{Name: "default", New: create, Parameters: []solvers.Parameter{{Name: "size", Max: 1, Default: "2"}}},
	} {
		if catalog.Register(algorithm) == nil {
			t.Errorf("%s was registered", algorithm.Name)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, name := range profiles.Names() {
		source, _ := profiles.Source(name)
		f.Add(source)
	}
	f.Add(`profile = [{solver = "cdcl", a.b = 1979-05-27}]`)
	f.Fuzz(func(t *testing.T, text string) {
		set, err := read(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "set.toml:") {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		for _, profile := range set.Profiles {
			if _, err := profile.Settings(); err != nil {
				t.Fatalf("an invalid profile was read: %v", err)
			}
		}
	})
}

func TestBuiltinTablesAreValid(t *testing.T) {
	var catalog profiles.Catalog
	for _, algorithm := range new(profiles.Catalog).Algorithms() {
		if err := catalog.Register(algorithm); err != nil {
			t.Error(err)
		}
	}
}

func BenchmarkBuiltin(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := profiles.Builtin("default"); err != nil {
			b.Fatal(err)
		}
	}
}
