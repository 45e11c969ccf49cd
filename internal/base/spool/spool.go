// Package spool holds bytes that are written once and then read: in memory while they are few,
// and then in a temporary file.
package spool

import (
	"errors"
	"io"
	"os"
)

// Spool is ready for use as it is. Reads may run side by side, but not beside a write.
type Spool struct {
	// Memory is the bytes that it may hold before it starts a file.
	Memory int64

	blocks [][]byte // all full but the last
	held   int64
	file   *os.File // has what comes after the blocks
	named  bool     // the file has yet to be removed
	size   int64
}

const blockBytes = 1 << 20

// Size counts the bytes written.
func (s *Spool) Size() int64 { return s.size }

func (s *Spool) Write(data []byte) (written int, err error) {
	defer func() { s.size += int64(written) }()
	for written < len(data) && s.file == nil {
		if s.held%blockBytes == 0 {
			if s.held+blockBytes > s.Memory {
				s.file, err = os.CreateTemp("", "racesat-*.spool")
				if err != nil {
					return written, err
				}
				// Where an open file can lose its name, not even a kill leaves it behind.
				s.named = os.Remove(s.file.Name()) != nil
				break
			}
			s.blocks = append(s.blocks, make([]byte, 0, min(blockBytes, max(len(data), int(s.held)))))
		}
		last := &s.blocks[len(s.blocks)-1]
		count := min(len(data)-written, blockBytes-len(*last))
		*last = append(*last, data[written:written+count]...)
		written, s.held = written+count, s.held+int64(count)
	}
	if written == len(data) {
		return written, nil
	}
	count, err := s.file.Write(data[written:])
	return written + count, err
}

// ReadAt is that of io.ReaderAt.
func (s *Spool) ReadAt(to []byte, offset int64) (read int, err error) {
	for read < len(to) && offset+int64(read) < s.held {
		place := offset + int64(read)
		read += copy(to[read:], s.blocks[place/blockBytes][place%blockBytes:])
	}
	switch {
	case read == len(to):
		return read, nil
	case s.file == nil:
		return read, io.EOF
	}
	count, err := s.file.ReadAt(to[read:], offset+int64(read)-s.held)
	return read + count, err
}

// Reader reads all that has been written.
func (s *Spool) Reader() io.Reader { return io.NewSectionReader(s, 0, s.size) }

// Close lets go of it all.
func (s *Spool) Close() (err error) {
	if s.file != nil {
		err = s.file.Close()
	}
	if s.named {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	*s = Spool{}
	return err
}
