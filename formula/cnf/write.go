package cnf

import (
	"fmt"
	"io"
	"strconv"
)

// WriteTo writes the formula as DIMACS, one clause a line, and returns the
// number of bytes written. It buffers its own output.
func (f *Formula) WriteTo(w io.Writer) (int64, error) {
	const block = 64 << 10
	var written int64
	text := fmt.Appendf(nil, "p cnf %d %d\n", f.variables, f.clauses)
	flush := func() error {
		count, err := w.Write(text)
		written += int64(count)
		if err == nil && count < len(text) {
			err = io.ErrShortWrite
		}
		text = text[:0]
		return err
	}
	remaining := Literal(0) // literals of the current clause still to write
	for _, cell := range f.cells {
		if remaining == 0 {
			remaining = cell
		} else {
			text = append(strconv.AppendInt(text, int64(cell), 10), ' ')
			remaining--
		}
		if remaining == 0 {
			text = append(text, '0', '\n')
		}
		if len(text) >= block {
			if err := flush(); err != nil {
				return written, err
			}
		}
	}
	err := flush()
	return written, err
}
