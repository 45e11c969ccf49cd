// Package remote spreads races over worker processes through NATS JetStream.
//
// A coordinator's call is a session. Its problems go into an object store under their
// hashes, and its jobs onto one work queue that all users and workers share. A worker
// keeps a job alive while it runs, sends its report as a request, and acknowledges the
// job once the coordinator has answered. Workers and sessions each refresh a key in a
// bucket whose keys expire, and that is all the membership there is.
//
// Nothing on the server has to last. A coordinator puts back any job or problem that
// goes missing, and whoever finds a stream gone makes it anew. So a job may run twice,
// and only its first report counts.
package remote

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The names on the server. They have no version, so that other versions meet and can say so.
const (
	jobStream      = "RACESAT_JOBS"
	jobConsumer    = "workers"
	presenceBucket = "racesat-presence"
	objectBucket   = "racesat-objects"

	jobSubjects    = "racesat.jobs."    // + session.job
	reportSubjects = "racesat.reports." // + session
	stopSubjects   = "racesat.stop."    // + session
	clauseSubjects = "racesat.clauses." // + session.channel
)

const (
	// Everything that must be kept alive is touched once a beat.
	beat = time.Second
	// A job, worker or session that has been silent for so long is taken for dead.
	silence = 5 * beat
	// A server that is away, or has no worker, for so long ends a session.
	outage = time.Minute
	// The first worker to see a dead session's job drops it. This is for when none does.
	jobLife    = 24 * time.Hour
	objectLife = time.Hour
)

// Access is how to get in. The fields are those of cluster.Options.
type Access struct {
	Token, Credentials   string
	CA, Certificate, Key string
	Wait                 time.Duration
}

// Connection is a link to the server, for any number of sessions or workers.
type Connection struct {
	address string // without secrets
	wait    time.Duration
	slice   time.Duration // for a cube
	nats    *nats.Conn
	jet     jetstream.JetStream
	places
}

// places are handles by name, which stay good when the server has to make them anew.
type places struct {
	jobs     jetstream.Stream
	queue    jetstream.Consumer
	presence jetstream.KeyValue
	objects  jetstream.ObjectStore
}

// Connect connects to any of some servers, whose URLs are joined by commas.
func Connect(ctx context.Context, urls string, access Access) (*Connection, error) {
	address, err := withoutSecrets(urls)
	if err != nil {
		return nil, err
	}
	c := &Connection{address: address, wait: access.Wait, slice: cubeSlice}
	for deadline := time.Now().Add(access.Wait); ; {
		c.nats, err = nats.Connect(urls, access.options()...)
		if !isAbsence(err) || time.Now().After(deadline) || !pause(ctx, beat/4) {
			break
		}
	}
	switch {
	case isAbsence(err):
		return nil, fmt.Errorf("no NATS server answers at %s; 'racesat hub' starts one", address)
	case err != nil && strings.Contains(strings.ToLower(err.Error()), nats.AUTHORIZATION_ERR):
		return nil, fmt.Errorf("the server at %s refused access: the token or credentials are wrong or missing", address)
	case err != nil:
		return nil, fmt.Errorf("connecting to %s: %w", address, err)
	}
	if c.jet, err = jetstream.New(c.nats); err == nil {
		c.places, err = c.furnish(ctx)
	}
	if err != nil {
		c.Close()
		if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled) {
			err = errors.New("JetStream is not enabled there")
		}
		return nil, fmt.Errorf("setting up on %s: %w", address, err)
	}
	return c, nil
}

func isAbsence(err error) bool { return errors.Is(err, nats.ErrNoServers) }

func (a Access) options() []nats.Option {
	options := []nats.Option{
		nats.Name("racesat"), nats.MaxReconnects(-1), nats.ReconnectWait(beat / 4), nats.PingInterval(silence),
		// Clauses are dropped when a worker is behind, and that is no news.
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}),
	}
	if a.Token != "" {
		options = append(options, nats.Token(a.Token))
	}
	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}
	if a.Certificate != "" || a.Key != "" {
		options = append(options, nats.ClientCert(a.Certificate, a.Key))
	}
	return options
}

// withoutSecrets checks the URLs without quoting them, since a mistyped one may show a
// secret where a host should be.
func withoutSecrets(urls string) (string, error) {
	var hosts []string
	for text := range strings.SplitSeq(urls, ",") {
		if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		parsed, err := url.Parse(text)
		if err != nil || parsed.Hostname() == "" || (parsed.User != nil) != strings.Contains(urls, "@") {
			return "", errors.New("the cluster's URL must be like nats://HOST:4222, with any secret in it percent-encoded and given for every server")
		}
		hosts = append(hosts, parsed.Scheme+"://"+parsed.Host)
	}
	return strings.Join(hosts, ","), nil
}

// furnish makes what the server lacks. What is there stays as it is, so that an
// operator can make it with replicas or limits.
func (c *Connection) furnish(ctx context.Context) (p places, err error) {
	ctx, cancel := context.WithTimeout(ctx, 2*silence)
	defer cancel()
	if p.jobs, err = c.jet.Stream(ctx, jobStream); errors.Is(err, jetstream.ErrStreamNotFound) {
		p.jobs, err = c.jet.CreateStream(ctx, jetstream.StreamConfig{
			Name: jobStream, Subjects: []string{jobSubjects + ">"}, Retention: jetstream.WorkQueuePolicy, MaxAge: jobLife,
		})
	}
	if err != nil {
		return p, err
	}
	if p.queue, err = p.jobs.Consumer(ctx, jobConsumer); errors.Is(err, jetstream.ErrConsumerNotFound) {
		p.queue, err = p.jobs.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
			Durable: jobConsumer, AckPolicy: jetstream.AckExplicitPolicy, AckWait: silence, MaxAckPending: -1, MaxWaiting: 1 << 16,
		})
	}
	if err != nil {
		return p, err
	}
	if p.objects, err = c.jet.ObjectStore(ctx, objectBucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		p.objects, err = c.jet.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: objectBucket, TTL: objectLife})
	}
	if err != nil {
		return p, err
	}
	// This comes last, as its absence is what sends anyone here.
	if p.presence, err = c.jet.KeyValue(ctx, presenceBucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		p.presence, err = c.jet.CreateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: presenceBucket, TTL: silence})
	}
	return p, err
}

// announce refreshes a key, and mends the server if it has lost its streams.
func (c *Connection) announce(ctx context.Context, key string, value []byte) error {
	put := func() error {
		ctx, cancel := context.WithTimeout(ctx, 2*beat)
		defer cancel()
		_, err := c.presence.Put(ctx, key, value)
		return err
	}
	if !c.nats.IsConnected() {
		return nats.ErrDisconnected
	}
	if put() == nil {
		return nil
	}
	if _, err := c.furnish(ctx); err != nil {
		return err
	}
	return put()
}

// isFinal reports whether the error is the server's refusal, as for lack of room, and
// not a restart or an election that will pass.
func isFinal(err error) bool {
	const unavailable = 503
	refusal, refused := errors.AsType[*jetstream.APIError](err)
	return refused && refusal.ErrorCode != jetstream.JSErrCodeStreamNotFound &&
		(refusal.Code != unavailable || strings.Contains(refusal.Description, "exceeded") || strings.Contains(refusal.Description, "insufficient"))
}

// Close ends the connection.
func (c *Connection) Close() { c.nats.Close() }

// pause waits, and reports whether the context outlasted that.
func pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}

// farewell is a context for tidying up after another has ended.
func farewell(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), beat/4)
}
