package input

import (
	"context"
	"io"
)

// Until returns a reader that fails once the context is done.
func Until(ctx context.Context, source io.Reader) io.Reader { return contextReader{ctx, source} }

type contextReader struct {
	ctx    context.Context
	source io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.source.Read(p)
}
