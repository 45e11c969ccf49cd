package command

import (
	"context"
	"errors"
	"io"
	"os"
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
