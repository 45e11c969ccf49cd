package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const root = "../.."

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// manual maps the path of each page to its text.
func manual(t *testing.T) map[string]string {
	paths, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		pages[path] = readText(t, path)
	}
	return pages
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	pages := manual(t)
	for path, page := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(page, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !slices.Contains(anchors(pages[target]), link[2]) {
				t.Errorf("%s: nothing at %s", path, link[0])
			}
		}
	}
}

func anchors(page string) (names []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(strings.ToLower(page), -1) {
		names = append(names, strings.ReplaceAll(regexp.MustCompile(`[^\pL\d -]`).ReplaceAllString(heading[1], ""), " ", "-"))
	}
	return names
}

func TestManualHasEveryFlag(t *testing.T) {
	homes := map[string]string{"bench": "bench.md", "report": "bench.md", "tune": "tuning.md", "worker": "cluster.md", "hub": "cluster.md"}
	cluster := readText(t, filepath.Join(root, "docs", "cluster.md"))
	for _, command := range newApp().Commands {
		home, own := homes[command.Name]
		if !own {
			home = "command-line.md"
		}
		page := readText(t, filepath.Join(root, "docs", home))
		for _, flag := range command.Flags {
			mention := regexp.MustCompile("--" + nameOf(flag) + "[ `]")
			shared := flagNamed(workerCommand(), nameOf(flag)) != nil && mention.MatchString(cluster)
			if !mention.MatchString(page) && !shared {
				t.Errorf("%s lacks %s's --%s", home, command.Name, nameOf(flag))
			}
		}
	}
}

// The Go in the manual is cut from Example functions, which are compiled and run.
func TestManualQuotesTestedGo(t *testing.T) {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	paths, _ := filepath.Glob(filepath.Join(root, "portfolio", "example*_test.go"))
	paths = append(paths, filepath.Join(root, "portfolio", "model", "example_test.go"))
	var tested string
	for _, path := range paths {
		tested += squeeze(readText(t, path))
	}
	for path, page := range manual(t) {
		for _, block := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(page, -1) {
			if !strings.Contains(tested, squeeze(block[1])) {
				t.Errorf("%s: no example has\n%s", path, block[1])
			}
		}
	}
}
