package input

import (
	"bytes"
	"io"
)

// stickyReader repeats its source's first error. A terminal reports its end
// only once, and a decoder may hide why its source failed.
type stickyReader struct {
	source io.Reader
	err    error
}

func (s *stickyReader) Read(p []byte) (int, error) {
	const patience = 100 // as in bufio
	for range patience {
		if s.err != nil {
			return 0, s.err
		}
		var count int
		count, s.err = s.source.Read(p)
		if count > 0 || len(p) == 0 {
			return count, nil
		}
	}
	if s.err == nil {
		s.err = io.ErrNoProgress
	}
	return 0, s.err
}

// failure returns the source's error, unless that is a clean end.
func (s *stickyReader) failure() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}

// isWholeLines never cuts short the signature of an archive, a codec or an encoding.
func isWholeLines(head []byte) bool {
	const leastBytes = 4
	text := bytes.TrimLeftFunc(head, IsBlank)
	return len(text) >= leastBytes && bytes.ContainsAny(text[:1], "cCpP") && text[len(text)-1] == '\n' && bytes.IndexByte(text, 0) < 0
}

// peek returns the first bytes of r, and a reader of the whole of r. They are fewer than
// size if r ends, or if they are whole lines of DIMACS, whose writer may be waiting for an answer.
func peek(r io.Reader, size int) (head []byte, whole io.Reader, err error) {
	rest := &stickyReader{source: r}
	head = make([]byte, size)
	count := 0
	for count < size && rest.err == nil && !isWholeLines(head[:count]) {
		more, _ := rest.Read(head[count:]) // rest keeps the error
		count += more
	}
	if err := rest.failure(); err != nil {
		return nil, nil, err
	}
	return head[:count], io.MultiReader(bytes.NewReader(head[:count]), rest), nil
}
