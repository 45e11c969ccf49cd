package store

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/racesat/racesat/portfolio/bench/internal/history"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

const tracesFolder = "traces"

// WriteTrace names the file by numbers, which any file system takes. The run's line
// comes after, so no line names a trace that a kill has lost. It is safe for concurrent use.
func (w *Writer) WriteTrace(file, contender, seed int, trace history.History) (name string, err error) {
	if len(trace.Points) == 0 {
		return "", nil
	}
	encoded, err := json.Marshal(trace)
	if err != nil {
		return "", err
	}
	folder, name := filepath.Join(w.folder, tracesFolder), fmt.Sprintf("%d-%d-%d.json", file, contender, seed)
	if w.number > 1 {
		name = fmt.Sprintf("%d-%s", w.number, name)
	}
	if err := trial.MakeFolder(folder); err != nil {
		return "", err
	}
	return name, trial.WriteFile(filepath.Join(folder, name), append(encoded, '\n'))
}

// ReadTrace takes a run of a Store's study. It gives no points for a trace that is gone, as they may be
// deleted to save space.
func ReadTrace(run study.Run) (trace history.History) {
	encoded, err := os.ReadFile(run.Trace)
	if err != nil || json.Unmarshal(encoded, &trace) != nil {
		return history.History{}
	}
	return trace
}
