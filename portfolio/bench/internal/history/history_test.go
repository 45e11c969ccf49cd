package history

import (
	"bufio"
	"fmt"
	"testing"
)

func TestLongTraceIsThinnedToItsLeaderWithBothEnds(t *testing.T) {
	var recorder Recorder
	out := bufio.NewWriterSize(&recorder, 1000) // which cuts lines
	const line, last = `{"seconds":%d,"worker":%d,"profile":"p%[2]d","counters":{"evaluations":%[1]d},"best":%[3]d%s}` + "\n", 20_001
	for step := 1; step <= last; step++ {
		_, _ = fmt.Fprintf(out, line, step, 0, 0, `,"event":"restart"`)
		_, _ = fmt.Fprintf(out, line, step, 1, step, "")
	}
	_, _ = fmt.Fprintf(out, line, last, 1, last, `,"event":"catastrophe"`)
	_ = out.Flush()
	got := recorder.History()
	if len(recorder.samples.kept)+len(recorder.events.kept) > 2048 || got.Profile != "p1" || len(got.Points) != maxSamples+1 {
		t.Fatalf("%d points of %s", len(got.Points), got.Profile)
	}
	if first, end := got.Points[0], got.Points[maxSamples]; first.Seconds != 1 || end.Event != "catastrophe" || got.Points[maxSamples-1].Evaluations != last {
		t.Errorf("from %+v to %+v", first, end)
	}
}
