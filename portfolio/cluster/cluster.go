// Package cluster races on worker processes that meet at a NATS server with JetStream.
//
// One process a machine calls Work, and any process may then call Solve, or give the
// Cluster to bench or tune. Workers may join, leave or die at any time, and the server
// may restart. Every model is checked by the caller's process. That a problem has no
// model, or no better one, is a worker's word, unless a proof is asked for.
package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/fuzzyrace"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/profiles"
)

// Options is how to get into a server. No error or message shows a secret.
type Options struct {
	// Token is the server's token, and Credentials the path of a NATS credentials file.
	// A secret in the URL is sent in place of the Token. A hub that this user started on
	// this machine without a token needs none.
	Token, Credentials string
	// CA is the path of the certificates that the server's must come from, which turns
	// TLS on. Certificate and Key are the paths of this client's, if the server asks.
	CA, Certificate, Key string
	// Wait is how long to wait for the server, and for the first worker of a call. Zero
	// means no wait for the server, and three seconds for a worker.
	Wait time.Duration
}

// Cluster is a connection to a server. It is safe for concurrent use. Only its methods
// are for use; its underlying type is private.
type Cluster remote.Connection

// Connect connects to a URL such as nats://host:4222, or to any of several joined by
// commas, and sets up any streams that the server lacks. The context covers only that;
// the connection lasts until Close.
func Connect(ctx context.Context, url string, options Options) (*Cluster, error) {
	connection, err := remote.Connect(ctx, url, remote.Access(options))
	return (*Cluster)(connection), err
}

// Close ends the connection, and with it any call that is under way.
func (c *Cluster) Close() { (*remote.Connection)(c).Close() }

// Solve is portfolio.Solve on the workers. With a Proof or Verify, it checks the proof of
// a refutation, and the worker processes share no clauses. It refuses a Trace, Deterministic,
// Workers, Memory and outside programs. It fails if the server, or every worker, is
// away for a minute. Result.Workers are those of the process that answered. Solvers
// travel by name, so one of your own must be in each worker's Catalog.
func (c *Cluster) Solve(ctx context.Context, formula *cnf.Formula, options portfolio.Options) (portfolio.Result, error) {
	return (*remote.Connection)(c).Solve(ctx, problem.Problem{Boolean: formula}, options)
}

// SolveWeighted is portfolio.SolveWeighted on the workers, which pass each better model on to each other.
func (c *Cluster) SolveWeighted(ctx context.Context, input *weighted.Problem, options portfolio.Options) (portfolio.Result, error) {
	return (*remote.Connection)(c).Solve(ctx, problem.Problem{Weighted: input}, options)
}

// SolveFuzzy is Solve for a fuzzy problem, whose names must be ones that the .fz format can hold.
// It refuses a range and a proof, and gives no Enclosure.
func (c *Cluster) SolveFuzzy(ctx context.Context, input *fuzzy.Problem, options portfolio.Options) (portfolio.Result, error) {
	switch box := (*dag.Box)(input); {
	case len(box.Queries()) > 1:
		return portfolio.Result{}, fuzzyrace.ErrSeveral
	case box.Query().IsRange:
		return portfolio.Result{}, errors.New("a cluster takes no range; minimize and maximize instead")
	}
	return (*remote.Connection)(c).Solve(ctx, problem.Problem{Fuzzy: input}, options)
}

// WorkOptions describes a worker process.
type WorkOptions struct {
	// Workers is the number of cores to fill; zero means all that the process may use.
	Workers int
	// Memory is a budget in bytes; zero means most of what there is.
	Memory int64
	// Catalog has the solvers that jobs may name; nil means the built-in ones.
	Catalog *profiles.Catalog
	// Log, if not nil, receives news for people, one call at a time.
	Log func(message string)
}

// Work serves jobs until the context ends, and then hands them back and returns nil. It
// fails if the server's permissions deny it something that it needs.
// It runs no outside program, and opens no file, whatever a job says.
func (c *Cluster) Work(ctx context.Context, options WorkOptions) error {
	if err := (portfolio.Options{Workers: options.Workers, Memory: options.Memory}).Validate(); err != nil {
		return err
	}
	return (*remote.Connection)(c).Work(ctx, remote.Staffing(options))
}
