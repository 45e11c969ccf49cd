package remote

import (
	"bytes"
	"context"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// A chunk crosses even a link of 20 kB/s within a beat.
	largestChunk = 16 << 10
	// So many chunks may be on their way at once, on a link that keeps up.
	widestWindow   = 256
	roomForHeaders = 512
)

// largestBody is what fits in a message on this server.
func (c *Connection) largestBody() int {
	limit := int(c.nats.MaxPayload())
	return max(limit-roomForHeaders, limit/2)
}

// put stores the object, unless it is there and nobody has found fault with it.
func (c *Connection) put(ctx context.Context, o object, again bool) error {
	window, rest := widestWindow, time.Duration(0)
	return persist(ctx, c.patience(), func() error {
		if !again && c.holds(ctx, o) {
			return nil
		}
		err := c.send(ctx, o, window, rest)
		// A failure may leave the object's name without all its chunks, and may come of haste.
		if window == 1 {
			rest = 2*rest + time.Millisecond // a flush shows that the server has a chunk, not that it has stored it
		}
		again, window = true, max(1, window/4)
		return err
	})
}

func (c *Connection) holds(ctx context.Context, o object) bool {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	info, err := c.objects.GetInfo(ctx, o.name)
	return err == nil && info.Size == uint64(len(o.data))
}

func (c *Connection) send(ctx context.Context, o object, widest int, rest time.Duration) error {
	if err := c.uploading.Acquire(ctx, 1); err != nil {
		return err
	}
	defer c.uploading.Release(1)
	// Only under a context without a deadline does each chunk get a time limit of its own.
	open, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, cancel)()
	meta := jetstream.ObjectMeta{Name: o.name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(largestChunk, c.largestBody()))}}
	_, err := c.objects.Put(open, meta, &pacer{life: open, nats: c.nats, source: bytes.NewReader(o.data), window: 1, widest: widest, rest: rest, began: time.Now()})
	return err
}

// pacer gives out chunks no faster than the link takes them. The object store would
// send all at once, and the messages that keep jobs and keys alive would wait behind.
type pacer struct {
	life                 context.Context
	nats                 *nats.Conn
	source               *bytes.Reader
	sent, window, widest int           // in chunks
	rest                 time.Duration // after each window
	began                time.Time
}

func (p *pacer) Read(chunk []byte) (int, error) {
	if p.sent == p.window && p.source.Len() > 0 {
		ctx, cancel := context.WithTimeout(p.life, 2*silence)
		defer cancel()
		if err := p.nats.FlushWithContext(ctx); err != nil {
			return 0, err
		}
		if time.Since(p.began) < beat/2 {
			p.window = min(2*p.window, p.widest)
		} else {
			p.window = max(p.window/2, 1)
		}
		time.Sleep(p.rest)
		p.sent, p.began = 0, time.Now()
	}
	p.sent++
	return p.source.Read(chunk)
}
