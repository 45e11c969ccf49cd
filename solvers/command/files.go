package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// cancellable is a file that fails once the context has ended.
type cancellable struct {
	ctx  context.Context
	file *os.File
}

func (c cancellable) Write(data []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.file.Write(data)
}

func writeFormula(ctx context.Context, path string, formula io.WriterTo) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = formula.WriteTo(cancellable{ctx, file})
	return errors.Join(err, file.Close())
}

// lastWords quotes the end of a failed program's output, if there is any.
func lastWords(output *os.File) string {
	info, err := output.Stat()
	if err != nil {
		return ""
	}
	tail := make([]byte, min(info.Size(), 200))
	_, _ = output.ReadAt(tail, info.Size()-int64(len(tail))) // it is only a hint
	text := strings.TrimSpace(string(tail))
	if text == "" {
		return ""
	}
	return fmt.Sprintf(": %q", text[strings.LastIndexByte(text, '\n')+1:])
}
