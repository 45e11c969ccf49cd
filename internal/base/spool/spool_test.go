package spool_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/racesat/racesat/internal/base/spool"
)

func TestGivesBackWhatWasWrittenAndLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	source := rand.NewChaCha8([32]byte{})
	for _, memory := range []int64{0, 2 << 20, 1 << 30} {
		s, all := &spool.Spool{Memory: memory}, []byte{}
		for _, size := range []int{0, 1, 700_000, 348_575, 1 << 20, 3, 1_500_000} {
			piece := make([]byte, size)
			_, _ = source.Read(piece)
			if written, err := s.Write(piece); written != size || err != nil {
				t.Fatal(written, err)
			}
			all = append(all, piece...)
		}
		if read, err := io.ReadAll(s.Reader()); err != nil || !bytes.Equal(read, all) || s.Close() != nil {
			t.Errorf("memory %d: %d of %d bytes, %v", memory, len(read), len(all), err)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
	t.Setenv("TMPDIR", filepath.Join(folder, "absent"))
	if _, err := new(spool.Spool).Write([]byte{1}); err == nil && os.TempDir() == os.Getenv("TMPDIR") {
		t.Error("no error without a folder")
	}
}
