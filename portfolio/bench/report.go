package bench

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/report"
	"github.com/racesat/racesat/portfolio/bench/internal/store"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

const (
	tableFile  = "runs.csv"
	reportFile = "report.html"
)

// ReportOptions says what to report on.
type ReportOptions struct {
	// Folders hold the runs. They are only read.
	Folders []string
	// Out receives the report; empty means the first of the Folders.
	Out string
	// Timeout is the one to judge the runs by; zero means the longest that every miss has had.
	Timeout time.Duration
}

// Report merges studies and writes their report, without running anything. If contenders disagree, it
// returns the Result and also an error that names them.
func Report(options ReportOptions) (Result, error) {
	if len(options.Folders) == 0 || options.Timeout < 0 {
		return Result{}, errors.New("a report needs a folder, and no negative timeout")
	}
	for _, folder := range options.Folders {
		if _, err := os.Stat(folder); err != nil {
			return Result{}, err
		} else if !slices.ContainsFunc(append(trial.ShardsIn(folder), folder), trial.IsBegun) {
			return Result{}, fmt.Errorf("%s holds no study; name a folder that bench has written", folder)
		}
	}
	runs, err := store.Read(options.Folders...)
	if err != nil {
		return Result{}, err
	}
	s, err := runs.Whole(options.Timeout)
	if err != nil {
		return Result{}, err
	}
	out := cmp.Or(options.Out, options.Folders[0])
	if err := claim(out); err != nil {
		return Result{}, err
	}
	for _, run := range s.Runs {
		if run.Fault != "" {
			s.Warnings = append(s.Warnings, run.Contender+": "+run.Fault)
		}
	}
	slices.Sort(s.Warnings)
	s.Warnings = slices.Compact(s.Warnings)
	return publish(s, len(s.Runs), out)
}

// claim refuses a folder in which a report would replace anything but a report.
func claim(folder string) error {
	for name, start := range map[string]string{tableFile: report.CSVStart, reportFile: sheet.Start} {
		if content, err := os.ReadFile(filepath.Join(folder, name)); err == nil && !trial.IsBegun(folder) && !bytes.HasPrefix(content, []byte(start)) {
			return fmt.Errorf("%s has a %s that racesat did not write, and is not overwritten; write elsewhere", folder, name)
		}
	}
	return trial.MakeFolder(folder)
}

func publish(s study.Study, resumed int, folder string) (result Result, err error) {
	parts := s.Parts()
	result = Result{Table: report.Table(s, parts), Runs: len(s.Runs), Resumed: resumed, Stopped: s.Stopped, ReportPath: filepath.Join(folder, reportFile)}
	if len(s.Disagreements) > 0 {
		err = errors.New(strings.Join(s.Disagreements, "\n"))
	}
	page, exports := report.HTML(s, parts, store.ReadTrace)
	return result, errors.Join(err, trial.WriteFile(filepath.Join(folder, tableFile), report.CSV(s)), trial.WriteFile(result.ReportPath, page),
		writeExports(filepath.Join(folder, report.ExportsFolder), exports))
}

// writeExports also removes those of an earlier report. It does not wait for the disk, as they can be made again.
func writeExports(folder string, exports map[string][]byte) (err error) {
	if err := trial.MakeFolder(folder); err != nil {
		return err
	}
	earlier, err := os.ReadDir(folder)
	for _, entry := range earlier {
		if report.IsExport(entry.Name()) {
			err = errors.Join(err, os.Remove(filepath.Join(folder, entry.Name())))
		}
	}
	for name, content := range exports {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), content, 0o666))
	}
	return err
}
