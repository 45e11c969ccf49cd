package remote

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/semaphore"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/profiles"
)

// A job that has been delivered so often is taken to be what kills its workers.
const mostDeliveries = 10

// Staffing describes a worker. The fields are those of cluster.WorkOptions.
type Staffing struct {
	Workers int
	Memory  int64
	Catalog *profiles.Catalog
	Log     func(message string)
}

// worker takes jobs while it has a core free.
type worker struct {
	*Connection
	Staffing
	name, key string
	cores     *semaphore.Weighted
	problems  problemCache

	lock        sync.Mutex // also keeps Log to one call at a time
	attendances map[string]*attendance
}

// Work serves jobs until the context ends, which is no error, or the server turns it away.
// It hands unfinished jobs back to the queue.
func (c *Connection) Work(ctx context.Context, staffing Staffing) error {
	host, _ := os.Hostname()
	w := &worker{Connection: c, Staffing: staffing, name: fmt.Sprintf("%s/%d", host, os.Getpid()), attendances: map[string]*attendance{}}
	w.Workers, w.Memory, w.Catalog = cmp.Or(w.Workers, machine.Workers(0)), cmp.Or(w.Memory, machine.Memory()), cmp.Or(w.Catalog, new(profiles.Catalog))
	w.cores = semaphore.NewWeighted(int64(w.Workers))
	ctx, stop := c.denials.watch(ctx)
	defer stop(nil)
	stops, err := c.nats.Subscribe(stopSubjects+"*", func(message *nats.Msg) { w.dismiss(strings.TrimPrefix(message.Subject, stopSubjects)) })
	if err != nil {
		return err
	}
	defer func() { _ = stops.Unsubscribe() }()
	w.key = workerKey(w.Workers)
	err = persist(ctx, max(c.wait, readying), func() error { return c.announce(ctx, w.key, nil) })
	if errors.Is(err, errDenied) || err != nil && ctx.Err() == nil {
		return fmt.Errorf("joining %s: %w", c.address, err)
	}
	w.log(fmt.Sprintf("worker %s has joined %s with %d cores", w.name, c.address, w.Workers))
	var running sync.WaitGroup
	running.Go(func() { w.stayPresent(ctx) })
	err = w.takeJobs(ctx, &running)
	if cause := context.Cause(ctx); errors.Is(cause, errDenied) {
		err = cause
	}
	stop(nil)
	running.Wait()
	leaving, cancel := farewell(ctx)
	defer cancel()
	_ = c.presence.Delete(leaving, w.key)
	traffic := c.nats.Stats()
	w.log(fmt.Sprintf("left, having received %d bytes in %d messages and sent %d bytes in %d", traffic.InBytes, traffic.InMsgs, traffic.OutBytes, traffic.OutMsgs))
	return err
}

func (w *worker) stayPresent(ctx context.Context) {
	for connected := true; pause(ctx, beat); {
		err := w.announce(ctx, w.key, nil)
		if connected != (err == nil) && ctx.Err() == nil {
			connected = err == nil
			switch {
			case connected:
				w.log(w.address + " is back")
			case isFinal(err):
				w.log(w.trouble(err).Error())
			default:
				w.log(w.address + " does not answer; trying on")
			}
		}
		w.checkSessions(ctx, err == nil)
	}
}

func (w *worker) takeJobs(ctx context.Context, running *sync.WaitGroup) error {
	for w.cores.Acquire(ctx, 1) == nil {
		w.cores.Release(1)
		pull, cancel := context.WithTimeout(ctx, 2*beat)
		message, err := w.queue.Next(jetstream.FetchContext(pull))
		waited := pull.Err() != nil
		cancel()
		switch {
		case err == nil:
			seated := make(chan struct{})
			running.Go(func() { w.handle(ctx, message, sync.OnceFunc(func() { close(seated) })) })
			<-seated
		case w.nats.IsClosed():
			return w.closed()
		case !waited && !errors.Is(err, nats.ErrTimeout):
			if !pause(ctx, beat/4) || !w.nats.IsConnected() {
				continue
			}
			if _, err := w.furnish(ctx); isFinal(err) {
				return fmt.Errorf("setting up on %s: %w", w.address, err)
			}
		}
	}
	return nil
}

// handle sees a job through. It calls seated once the job has its cores, or needs none.
func (w *worker) handle(ctx context.Context, message jetstream.Msg, seated func()) {
	defer seated()
	session, number, _ := strings.Cut(strings.TrimPrefix(message.Subject(), jobSubjects), ".")
	a := w.attend(ctx, session)
	var keeping sync.WaitGroup
	alive, done := context.WithCancel(a.life)
	keeping.Go(func() {
		for pause(alive, beat) {
			_ = message.InProgress()
		}
	})
	if a.life.Err() == nil {
		send := func(r report) { w.deliver(a, number, r) }
		last := w.perform(a, message, seated, send)
		send(last)
		if last.Ending == declined {
			defer pause(ctx, beat) // so that another worker is first to ask for it
		}
	}
	done()
	keeping.Wait()
	if ctx.Err() != nil {
		w.handBack(session, number)
	}
	_ = message.Ack()
}

// handBack has the coordinator issue a job anew, since the queue would count its next
// delivery as it counts one after a crash. If this is lost, the coordinator's audit does the same.
func (w *worker) handBack(session, number string) {
	body, _ := json.Marshal(report{Ending: declined, Worker: w.name, Key: w.key})
	message := newMessage(reportSubjects+session, body)
	message.Header.Set(jobHeader, number)
	_ = w.nats.PublishMsg(message)
}

func (w *worker) perform(a *attendance, message jetstream.Msg, seated func(), send func(report)) report {
	var j job
	if err := cmp.Or(checkVersion(message.Headers().Get(versionHeader)), json.Unmarshal(message.Data(), &j)); err != nil {
		return failure(err)
	}
	if metadata, err := message.Metadata(); err == nil && metadata.NumDelivered > mostDeliveries {
		return report{Ending: fatal, Error: fmt.Sprintf("%d workers took this job and were not heard of again", mostDeliveries)}
	}
	if slices.Contains(j.Unfit, w.key) {
		return report{Ending: declined}
	}
	options, err := j.options(w.Catalog)
	if err != nil {
		return failure(err)
	}
	options.Workers = w.Workers
	if j.Run != nil {
		options.Workers = j.Run.Workers
	}
	cores := int64(options.Workers)
	if options.Workers > w.Workers {
		return report{Ending: declined}
	}
	if err := w.cores.Acquire(a.life, cores); err != nil {
		return failure(err)
	}
	defer w.cores.Release(cores)
	seated()
	options.Memory = max(1, w.Memory/int64(w.Workers)) * cores // zero would lift the budget
	p, err := w.problems.load(a.life, w, j)
	switch {
	case errors.Is(err, errMissing):
		return report{Ending: missing}
	case err != nil:
		return failure(err)
	case j.Run != nil:
		return timeRun(a.life, p, options, *j.Run)
	}
	return w.solvePart(a, p, options, j, send)
}

// deliver repeats a report until the coordinator has it, or is gone. An improvement is
// sent once, since a later report will have one as good.
func (w *worker) deliver(a *attendance, number string, r report) {
	r.Worker, r.Key = w.name, w.key
	if r.Ending == failed && a.life.Err() == nil {
		w.log(fmt.Sprintf("a job failed: %s", r.Error))
	}
	for a.life.Err() == nil {
		message, err := w.pack(a.life, reportSubjects+a.session, r)
		if err == nil {
			message.Header.Set(jobHeader, number)
			ctx, cancel := context.WithTimeout(a.life, silence)
			_, err = w.nats.RequestMsgWithContext(ctx, message)
			cancel()
		}
		if isFinal(err) {
			r = report{Ending: failed, Worker: w.name, Key: w.key, Error: "storing its report: " + err.Error()}
		}
		if err == nil || r.Ending == improving || !pause(a.life, beat/4) {
			return
		}
	}
}

func (w *worker) log(message string) {
	if w.Log != nil {
		w.lock.Lock()
		defer w.lock.Unlock()
		w.Log(message)
	}
}
