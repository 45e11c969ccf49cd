package remote

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/nats-io/nats.go"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// errMissing says that an object is not in the store, or not whole.
var errMissing = errors.New("it could not be had from the object store")

// An object is compressed bytes, named by their hash.
type object struct {
	name string
	data []byte
}

func newObject(content io.WriterTo) (object, error) {
	var packed bytes.Buffer
	compressor, err := zstd.NewWriter(&packed, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<17), zstd.WithEncoderConcurrency(1))
	if err == nil {
		_, err = content.WriteTo(compressor)
		err = errors.Join(err, compressor.Close())
	}
	return object{nameOf(packed.Bytes()), packed.Bytes()}, err
}

func nameOf(data []byte) string {
	hash := sha256.Sum256(data)
	return hex.EncodeToString(hash[:])
}

func objectOf(p problem.Problem) (object, error) {
	switch {
	case p.Fuzzy != nil:
		return newObject(p.Fuzzy)
	case p.Weighted != nil:
		return newObject(p.Weighted)
	}
	return newObject(p.Boolean)
}

// transfer allows for a very slow link.
func transfer(ctx context.Context, size int) (context.Context, context.CancelFunc) {
	const perByte = 50 * time.Microsecond
	return context.WithTimeout(ctx, 2*silence+time.Duration(size)*perByte)
}

// get reads on a goroutine of its own, because a read of an object that expires or is
// replaced meanwhile ends only at its deadline.
func (c *Connection) get(ctx context.Context, name string) ([]byte, error) {
	quick, cancel := transfer(ctx, 0)
	defer cancel()
	info, err := c.objects.GetInfo(quick, name)
	if err != nil {
		return nil, errMissing
	}
	ctx, cancel = transfer(ctx, int(info.Size))
	defer cancel()
	pieces := make(chan []byte)
	go c.download(ctx, name, pieces)
	for data := []byte{}; ; {
		select {
		case piece, more := <-pieces:
			data = append(data, piece...)
			if more {
				continue
			} else if nameOf(data) == name {
				return data, nil
			}
		case <-time.After(2 * silence):
		case <-ctx.Done():
		}
		return nil, errMissing
	}
}

func (c *Connection) download(ctx context.Context, name string, pieces chan<- []byte) {
	defer close(pieces)
	source, err := c.objects.Get(ctx, name)
	if err != nil {
		return
	}
	defer func() { _ = source.Close() }() // the hash tells whether all went well
	for err == nil {
		piece, size := make([]byte, 128<<10), 0
		size, err = source.Read(piece)
		select {
		case pieces <- piece[:size]:
		case <-ctx.Done():
			return
		}
	}
}

func (c *Connection) getProblem(ctx context.Context, j job, memory int64) (p problem.Problem, err error) {
	data, err := c.get(ctx, j.Problem)
	switch options := (cnf.ReadOptions{Name: "the problem", Memory: memory}); {
	case err != nil:
	case j.Fuzzy:
		p.Fuzzy, err = fuzzy.Read(ctx, bytes.NewReader(data), fuzzy.ReadOptions{Name: "the problem", Format: fuzzy.FZ, Memory: memory})
	case j.Weighted == nil:
		p.Boolean, err = cnf.Read(ctx, bytes.NewReader(data), options)
	case *j.Weighted == stated.OPB:
		p.Weighted, err = weighted.ReadOPB(ctx, bytes.NewReader(data), options)
	default:
		p.Weighted, err = weighted.ReadWCNF(ctx, bytes.NewReader(data), options)
	}
	return p, err
}

// pack makes a message of a report, by way of the store if it is too large for one.
func (c *Connection) pack(ctx context.Context, subject string, r report) (*nats.Msg, error) {
	encoded, err := json.Marshal(r)
	if err != nil || len(encoded) <= c.largestBody() {
		return newMessage(subject, encoded), err
	}
	body, err := newObject(bytes.NewReader(encoded))
	if err != nil {
		return nil, err
	}
	message := newMessage(subject, nil)
	message.Header.Set(objectHeader, body.name)
	return message, c.put(ctx, body, false)
}

func (c *Connection) unpack(ctx context.Context, message *nats.Msg) (r report, err error) {
	var body io.Reader = bytes.NewReader(message.Data)
	if name := message.Header.Get(objectHeader); name != "" {
		data, err := c.get(ctx, name)
		if err != nil {
			return r, err
		}
		expanded, err := input.Decompress(bytes.NewReader(data))
		if err != nil {
			return r, err
		}
		defer func() { _ = expanded.Close() }() // faults come from reading
		body = expanded
	}
	if err := json.NewDecoder(body).Decode(&r); err != nil {
		return r, fmt.Errorf("a worker's report is malformed: %w", err)
	}
	return r, nil
}
