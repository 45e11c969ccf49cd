package proof

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/racesat/racesat/internal/sat/dense"
)

var names = []uint32{0, 1, 99}

func clause(literals ...int32) []dense.Literal { return dense.AppendDIMACS(nil, literals) }

func TestSharedClauseIsDeletedByItsLastHolder(t *testing.T) {
	var output strings.Builder
	writer := NewWriter(&output, 1000, Text, nil)
	sender, receiver := writer.NewLog(names), writer.NewLog(names)
	sender.Add(clause(1, -2, 3)...)
	sender.Share(clause(1, -2, 3), 2)
	sender.Drop(clause(1, -2, 3), Shared)
	sender.Drop(clause(1, 2, 3), Lent)
	sender.Flush()
	if output.String() != "1 -2 100 0\n" {
		t.Fatalf("while the receiver holds the clause, the proof is %q", output.String())
	}
	receiver.Drop(clause(3, 1, -2), Shared)
	receiver.Flush()
	if output.String() != "1 -2 100 0\nd 100 1 -2 0\n" {
		t.Fatalf("after the last release, the proof is %q", output.String())
	}
}

func TestBinarySteps(t *testing.T) {
	var output strings.Builder
	log := NewWriter(&output, 1000, Binary, nil).NewLog(names)
	log.Add(clause(1, -3)...)
	log.Drop(clause(1, 2, -2), Owned)
	log.Flush()
	if want := "a\x02\xc9\x01\x00d\x02\x04\x05\x00"; output.String() != want {
		t.Fatalf("got %q, want %q", output.String(), want)
	}
}

func TestFailedWriteIsReportedOnce(t *testing.T) {
	reader, output := io.Pipe()
	_ = reader.Close()
	reports := 0
	writer := NewWriter(output, 1000, Binary, func(error) { reports++ })
	log := writer.NewLog(names)
	for range 2 {
		log.Add()
		log.Flush()
	}
	if reports != 1 || !errors.Is(writer.Err(), io.ErrClosedPipe) {
		t.Fatalf("%d reports, error %v", reports, writer.Err())
	}
}
