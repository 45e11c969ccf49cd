package remote

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/weighted/export"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
)

// version is raised by any change to a message. The subjects, the headers and the
// workers' keys never change, as they carry the news of a mismatch.
const (
	version       = 4
	versionHeader = "Racesat-Version"
	jobHeader     = "Racesat-Job"
	objectHeader  = "Racesat-Object" // names the body, if that is too large for a message
)

func newMessage(subject string, body []byte) *nats.Msg {
	return &nats.Msg{Subject: subject, Data: body, Header: nats.Header{versionHeader: {strconv.Itoa(version)}}}
}

func checkVersion(theirs string) error {
	if theirs != strconv.Itoa(version) {
		return fmt.Errorf("another racesat in the cluster speaks version %q of its protocol, and this one version %d; run the same release everywhere", theirs, version)
	}
	return nil
}

// job is the body of a message on the queue. It names no path and no program.
type job struct {
	Problem string `json:"problem"`
	Fuzzy   bool   `json:"fuzzy,omitempty"`
	// Weighted, if not nil, is the format of such a problem.
	Weighted       *stated.Format    `json:"weighted,omitempty"`
	Profiles       []profile         `json:"profiles"`
	Schedule       profiles.Schedule `json:"schedule,omitempty"`
	Seed           uint64            `json:"seed"`
	Factor         int               `json:"factor,omitempty"`
	NoPreprocess   bool              `json:"no_preprocess,omitempty"`
	MaxEvaluations int64             `json:"max_evaluations,omitempty"`
	// Proof asks for one with a refutation.
	Proof *proofForm `json:"proof,omitempty"`
	// Unfit has the keys of the workers that must decline it.
	Unfit []string `json:"unfit,omitempty"`
	// Exactly one of these is set.
	Run  *run  `json:"run,omitempty"`
	Part *part `json:"part,omitempty"`
}

type profile struct {
	Name   string            `json:"name"`
	Solver string            `json:"solver"`
	Values map[string]string `json:"values,omitempty"`
}

// describe says what kind the problem is.
func (j *job) describe(p problem.Problem) {
	j.Fuzzy = p.Fuzzy != nil
	if p.Weighted != nil {
		j.Weighted = new(export.Native(p.Stated()))
	}
}

// A run is a timed race of its own, for bench or tune.
type run struct {
	Workers int           `json:"workers"`
	Timeout time.Duration `json:"timeout"`
	Trace   bool          `json:"trace,omitempty"`
}

// A part is a share in solving one problem, on all of a worker's cores.
type part struct {
	Rank  int `json:"rank"`
	Ranks int `json:"ranks"`
	// A job for a Cube is handed back after its Slice. Any other goes on while no job waits.
	IsCube bool          `json:"is_cube,omitempty"`
	Cube   []cnf.Literal `json:"cube,omitempty"`
	Slice  time.Duration `json:"slice"`
	// Clauses go out on so many Channels in turn, and come in on one.
	Channel  int `json:"channel"`
	Channels int `json:"channels"`
}

// newJob refuses the options that cannot hold in a cluster.
func newJob(options portfolio.Options) (j job, err error) {
	if options.Deterministic {
		return j, errors.New("a race in a cluster cannot be Deterministic")
	}
	options.Profiles, err = orDefault(options.Profiles)
	if err != nil {
		return j, err
	}
	j = job{Schedule: options.Profiles.Schedule, Seed: options.Seed, Factor: options.Factor, NoPreprocess: options.NoPreprocess, MaxEvaluations: options.MaxEvaluations}
	j.Proof = proofFormOf(options)
	for _, each := range options.Profiles.Profiles {
		if err := CheckProfile(each); err != nil {
			return j, err
		}
		j.Profiles = append(j.Profiles, profile{each.Name, each.Algorithm.Name, each.Values})
	}
	return j, options.Validate()
}

func orDefault(set *profiles.Set) (*profiles.Set, error) {
	if set == nil {
		return profiles.Builtin("default")
	}
	return set, nil
}

// CheckProfile refuses a profile that is invalid, or that would run a program.
func CheckProfile(p profiles.Profile) error {
	if _, err := p.Settings(); err != nil {
		return err
	}
	if !adapter.Abilities(p.Algorithm).Can(contract.Pause) {
		return fmt.Errorf("profile %s: the solver %s runs an outside program, which a cluster's workers never do", p.Name, p.Algorithm.Name)
	}
	return nil
}

// options is the inverse of newJob, on a worker.
func (j job) options(catalog *profiles.Catalog) (portfolio.Options, error) {
	if (j.Run == nil) == (j.Part == nil) || j.Part != nil && (j.Part.Rank < 0 || j.Part.Channels < 1) || j.Run != nil && j.Run.Workers < 1 {
		return portfolio.Options{}, errors.New("the job is malformed")
	}
	set := &profiles.Set{Schedule: j.Schedule}
	for _, each := range j.Profiles {
		known, err := catalog.Solvers(each.Solver)
		if err != nil {
			return portfolio.Options{}, err
		}
		resolved := profiles.Profile{Name: each.Name, Algorithm: adapter.Confined(known.Profiles[0].Algorithm), Values: each.Values}
		if err := CheckProfile(resolved); err != nil {
			return portfolio.Options{}, err
		}
		set.Profiles = append(set.Profiles, resolved)
	}
	return portfolio.Options{Profiles: set, Seed: j.Seed, Factor: j.Factor, NoPreprocess: j.NoPreprocess, MaxEvaluations: j.MaxEvaluations}, nil
}

// raceOptions has those of the options that can hold in a cluster, for a plan of its own.
func raceOptions(options portfolio.Options) race.Options {
	return race.Options{
		Workers: options.Workers, Memory: options.Memory, Profiles: options.Profiles, Seed: options.Seed, Factor: options.Factor,
		NoPreprocess: options.NoPreprocess, MaxEvaluations: options.MaxEvaluations, TextProof: options.TextProof,
		LRAT: options.LRAT, Proof: options.Proof,
	}
}
