//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
)

// shell runs a line that must end with one of racesat's answers and no complaint.
func shell(t *testing.T, folder, line string) string {
	t.Helper()
	command := exec.Command("sh", "-c", line)
	var messages strings.Builder
	command.Dir, command.Stderr = folder, &messages
	output, err := command.Output()
	complaints := regexp.MustCompile(`racesat: warning: --cores is more.*\n`).ReplaceAllString(messages.String(), "")
	if !slices.Contains([]int{0, 10, 20, 30}, exitCode(err)) || complaints != "" {
		t.Errorf("%s: %v\n%s", line, err, complaints)
	}
	return string(output)
}

// furnish makes a folder with the files that the examples name.
func furnish(t *testing.T) string {
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(filepath.Join(root, "testdata"))); err != nil {
		t.Fatal(err)
	}
	shell(t, folder, `mkdir problems cnf-paper fuzzy-paper
		for seed in 1 2 3 4; do racesat generate planted --variables 20 --seed $seed > problems/$seed.cnf; done
		racesat generate planted --variables 10 --clauses 15 > cnf-paper/1.cnf
		cp problems/1.cnf problem.cnf; cp testdata/fuzzy/greenhouse.fz rules.fz
		echo '0.5;1.0;TW(p,N(q))' | tee problem.txt > fuzzy-paper/40vars-1
		racesat generate pigeonhole --holes 4 > unsat.cnf`)
	var packed strings.Builder
	writer, _ := xz.NewWriter(&packed)
	_, _ = writer.Write([]byte(readText(t, filepath.Join(folder, "problem.cnf"))))
	if writer.Close() != nil || os.WriteFile(filepath.Join(folder, "problem.cnf.xz"), []byte(packed.String()), 0o666) != nil {
		t.Fatal("cannot write the compressed file")
	}
	return folder
}

// runShown runs the indented lines that call racesat, in order. Only budgets and
// addresses are changed, and a synopsis is passed over.
func runShown(t *testing.T, text string) (ran int) {
	text = strings.NewReplacer("\\\n", "", "go run ./cmd/racesat", "racesat", "--budget 10m", "--budget 1s", tokenVariable+"=... ", "").Replace(text)
	if strings.Contains(text, "--cluster nats://") {
		_, url := startHub(t, "127.0.0.1:0")
		text = regexp.MustCompile(`nats://\S+`).ReplaceAllString(text, url)
	}
	var folder string
	for _, match := range regexp.MustCompile(`(?m)^ {3,4}((?:eval "\$\()?racesat [^#\n]*)`).FindAllStringSubmatch(text, -1) {
		line := match[1]
		if regexp.MustCompile(`\[|\b[A-Z]{3,}\b`).MatchString(line) {
			continue
		}
		ran++
		if folder == "" {
			folder = furnish(t)
		}
		switch words := strings.Fields(line); {
		case words[1] == "hub":
			startHub(t, "127.0.0.1:0", strings.Fields(regexp.MustCompile(`racesat hub|--listen \S+`).ReplaceAllString(line, ""))...)
		case words[1] == "worker":
			start(t, words[1:]...).await("has joined")
		case strings.Contains(line, "racesat completion"): // the rest of the line is for another shell
			shell(t, folder, regexp.MustCompile(`racesat completion \w+`).FindString(line))
		default:
			shell(t, folder, line)
		}
	}
	return ran
}

func TestHelpExamplesRun(t *testing.T) {
	t.Parallel()
	for _, name := range append(commandNames(newApp()), "") {
		t.Run(name, func(t *testing.T) {
			_, examples, _ := strings.Cut(shell(t, "", "racesat "+name+" --help"), "\nEXAMPLES:\n")
			if runShown(t, examples) == 0 {
				t.Error("no example")
			}
		})
	}
}

func TestManualCommandsRun(t *testing.T) {
	t.Parallel()
	ran := 0
	for path, page := range manual(t) {
		t.Run(filepath.Base(path), func(t *testing.T) { ran += runShown(t, page) })
	}
	if ran == 0 {
		t.Error("no command was found")
	}
}

// A console block has commands after a dollar sign, each followed by all that it prints.
func TestWorkedExamplesPrintWhatIsShown(t *testing.T) {
	t.Parallel()
	folder := furnish(t)
	var blocks [][]string
	for path, page := range manual(t) {
		if filepath.Base(path) != "c-library.md" { // the library's own test runs those
			blocks = append(blocks, regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(page, -1)...)
		}
	}
	if len(blocks) == 0 {
		t.Fatal("no example was found")
	}
	for _, block := range blocks {
		for _, step := range strings.Split(strings.ReplaceAll(block[1], "\\\n", ""), "\n$ ")[1:] {
			line, shown, _ := strings.Cut(step, "\n")
			if printed := strings.TrimSuffix(shell(t, folder, line), "\n"); printed != shown {
				t.Errorf("%s printed\n%s", line, printed)
			}
		}
	}
}
