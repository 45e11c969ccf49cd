package remote

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/hub"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// newCluster starts a server on loopback and so many one-core workers, and connects.
func newCluster(t *testing.T, workers int) *Connection {
	t.Helper()
	server := must(hub.Start(hub.Options{Listen: "127.0.0.1:0", Store: t.TempDir()}))
	t.Cleanup(func() { _ = server.Stop() })
	return join(t, server.URL, workers)
}

// join connects to a server, and gives it so many one-core workers.
func join(t *testing.T, url string, workers int) *Connection {
	t.Helper()
	c := must(Connect(t.Context(), url, Access{}))
	t.Cleanup(c.Close)
	var working sync.WaitGroup
	for range workers {
		own := must(Connect(t.Context(), url, Access{}))
		working.Go(func() {
			defer own.Close()
			if err := own.Work(t.Context(), Staffing{Workers: 1}); err != nil {
				t.Error(err)
			}
		})
	}
	t.Cleanup(working.Wait)
	eventually(t, "the workers join", func() bool {
		counted, _, _ := c.count(t.Context())
		return counted.workers == workers
	})
	return c
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

func boolean(formula *cnf.Formula) problem.Problem { return problem.Problem{Boolean: formula} }

func onlyCDCL() *profiles.Set { return must(new(profiles.Catalog).Solvers("cdcl")) }

func endless() problem.Problem { return boolean(must(generate.Random(900, 4200, 3, 1))) }

func queued(t *testing.T, c *Connection) uint64 {
	return must(c.streams.Stream(t.Context(), jobStream)).CachedInfo().State.Msgs
}

func TestSeveralUsersAgainstBruteForce(t *testing.T) {
	c := newCluster(t, 4)
	var users sync.WaitGroup
	for user := range uint64(3) {
		users.Go(func() {
			for seed := 20 * user; seed < 20*user+20; seed++ {
				formula := oracle.Formula(seed, 10+int(seed%12))
				result, err := c.Solve(t.Context(), boolean(formula), portfolio.Options{Factor: int(seed%2) * 3, NoPreprocess: seed%3 > 0})
				if satisfiable := oracle.Satisfiable(formula); err != nil || result.Status == portfolio.Unknown ||
					(result.Status == portfolio.Satisfiable) != satisfiable || satisfiable && formula.Check(result.Model) != nil {
					t.Errorf("seed %d: %v, %v", seed, result.Status, err)
				}
			}
		})
	}
	users.Wait()
	eventually(t, "the queue is empty", func() bool { return queued(t, c) == 0 })
}

func TestCubesAreSplitAndClausesCross(t *testing.T) {
	c := newCluster(t, 2)
	c.slice = 2 * time.Millisecond
	set := onlyCDCL()
	_ = set.Override("simplify-interval", "30") // so that the cubes' variables get eliminated
	var refuted, imported int64
	for seed := range uint64(8) {
		formula := must(generate.Random(190, 815, 3, seed))
		if seed%2 == 1 {
			formula = oracle.Miter(seed, 14, 150, oracle.Faulty)
		}
		var notes string
		result := must(c.Solve(t.Context(), boolean(formula), portfolio.Options{
			Profiles: set, Factor: 1, NoPreprocess: true, Progress: func(event portfolio.Event) { notes += event.Message + "\n" },
		}))
		if want := must(portfolio.Solve(t.Context(), formula, portfolio.Options{Workers: 1})).Status; result.Status != want {
			t.Fatalf("seed %d: %v, not %v", seed, result.Status, want)
		}
		if strings.Contains(notes, "cubes were refuted") && !strings.Contains(notes, "\n1 cubes") && !strings.Contains(notes, "\n2 cubes") {
			refuted++
		}
	}
	result := must(c.Solve(t.Context(), boolean(must(generate.Random(220, 990, 3, 1))), portfolio.Options{Profiles: onlyCDCL()}))
	imported = result.Winner.Counters["imported"]
	if refuted == 0 || imported == 0 {
		t.Errorf("%d races had more cubes than their first two, and %d clauses crossed", refuted, imported)
	}
}

// However parts come back, the cubes that are open, out or refuted hold each assignment once.
func TestTheAgendaLosesNoCase(t *testing.T) {
	const variables = 6
	for seed := range uint64(200) {
		source, a := rand.New(rand.NewPCG(seed, 0)), newAgenda([][]cnf.Literal{nil}, seed%2 == 0, time.Second)
		var out, refuted []part
		for all := false; !all; {
			workers := 4 + source.IntN(6)
			for next, due := a.next(workers); due; next, due = a.next(workers) {
				out = append(out, next)
			}
			index := source.IntN(len(out))
			back := out[index]
			out = slices.Delete(out, index, index+1)
			if back.IsCube && source.IntN(2) == 0 {
				refuted, all = append(refuted, back), a.refute()
			} else {
				a.handBack(back, cnf.Literal(source.IntN(variables+1)), false, workers)
			}
		}
		for bits := range 1 << variables {
			covering := 0
			for _, p := range refuted {
				if !slices.ContainsFunc(p.Cube, func(literal cnf.Literal) bool { return (bits>>(literal.Variable()-1)&1 == 1) != (literal > 0) }) {
					covering++
				}
			}
			if covering != 1 {
				t.Fatalf("seed %d: an assignment is in %d refuted cubes", seed, covering)
			}
		}
	}
}

func TestFuzzyGoals(t *testing.T) {
	c := newCluster(t, 2)
	for text, want := range map[string]string{
		"0.3 <= a & b <= 0.4\nb -> c":                   "SATISFIABLE",
		"a & b >= 0.8\na <= 0.7\n":                      "UNSATISFIABLE",
		"a -> b\nb -> c\nprove a -> c":                  "VALID",
		"a -> b\nprove b -> a":                          "INVALID",
		"a & b <= 0.2\nmaximize min(a, b)":              "OPTIMUM FOUND 3/5",
		"a | b >= 0.5\nminimize max(a, b)":              "OPTIMUM FOUND 1/4",
		"logic goedel\nmaximize min(N(a), NP(NP(a)))\n": "SATISFIABLE",
	} {
		p := must(fuzzy.Read(t.Context(), strings.NewReader(text), fuzzy.ReadOptions{Format: fuzzy.FZ}))
		result := must(c.Solve(t.Context(), problem.Problem{Fuzzy: p}, portfolio.Options{NoPreprocess: true}))
		got := result.Status.String()
		if result.Status == portfolio.Optimum {
			got += " " + result.Degree.RatString()
		}
		if got != want || result.FuzzyModel != nil && p.Check(result.FuzzyModel) != nil || (result.Limit != nil) != strings.HasPrefix(text, "logic") {
			t.Errorf("%q: %s, %+v", text, got, result)
		}
	}
}

func TestAModelLargerThanAMessage(t *testing.T) {
	formula := &cnf.Formula{}
	for variable := range cnf.Literal(160_000) {
		formula.Add(1_000_000 + variable)
	}
	if result, err := newCluster(t, 1).Solve(t.Context(), boolean(formula), portfolio.Options{}); err != nil || formula.Check(result.Model) != nil {
		t.Errorf("%v, %v", result.Status, err)
	}
}

func TestIncompleteSolversEndUnknown(t *testing.T) {
	for factor := range 2 {
		options := portfolio.Options{Profiles: must(new(profiles.Catalog).Solvers("probsat")), MaxEvaluations: 500, Factor: 2 * factor}
		if result := must(newCluster(t, 2).Solve(t.Context(), endless(), options)); result.Status != portfolio.Unknown || !strings.Contains(result.Reason, "evaluations") {
			t.Errorf("%v: %s", result.Status, result.Reason)
		}
	}
}

// pretend is a worker that answers each job with the reports given.
func pretend(t *testing.T, c *Connection, key string, reports ...report) {
	must(c.presence.Put(t.Context(), key, nil))
	consuming := must(c.queue.Consume(func(taken jetstream.Msg) {
		session, number, _ := strings.Cut(strings.TrimPrefix(taken.Subject(), jobSubjects), ".")
		for _, r := range reports {
			r.Key = key
			message := newMessage(reportSubjects+session, must(json.Marshal(r)))
			message.Header.Set(jobHeader, number)
			_, _ = c.nats.RequestMsg(message, time.Second)
		}
		_ = taken.Ack()
	}))
	t.Cleanup(consuming.Stop)
}

func TestAWrongModelIsNeverShown(t *testing.T) {
	c := newCluster(t, 0)
	pretend(t, c, workerKey(1), report{Ending: finished, Status: portfolio.Satisfiable, Trues: []cnf.Literal{1}})
	if result, err := c.Solve(t.Context(), endless(), portfolio.Options{}); err == nil || !strings.Contains(err.Error(), "its answer is wrong") || result.Model != nil {
		t.Errorf("%v, %v", result.Status, err)
	}
	runs := must(c.OpenRuns(t.Context(), func(string) {}))
	defer runs.Close()
	if outcome := must(runs.Run(t.Context(), endless(), portfolio.Options{Workers: 1}, time.Second)); outcome.Answer != "" || outcome.Fault == "" {
		t.Errorf("%+v", outcome)
	}
}

func TestAReportThatComesTwiceCountsOnce(t *testing.T) {
	c := newCluster(t, 0)
	refutation := report{Ending: finished, Status: portfolio.Unsatisfiable, CubeOnly: true}
	pretend(t, c, workerKey(1), refutation, refutation, refutation)
	var notes string
	must(c.Solve(t.Context(), endless(), portfolio.Options{Factor: 3, NoPreprocess: true, Progress: func(event portfolio.Event) { notes += event.Message + "\n" }}))
	if jobs := must(c.streams.Stream(t.Context(), jobStream)).CachedInfo().State.LastSeq; jobs != 8 || !strings.Contains(notes, "\n8 cubes were refuted") {
		t.Errorf("%d jobs; %s", jobs, notes)
	}
}

func TestAnotherVersionIsRefused(t *testing.T) {
	c := newCluster(t, 0)
	pretend(t, c, "worker.99.1.name")
	if _, err := c.Solve(t.Context(), endless(), portfolio.Options{}); err == nil || !strings.Contains(err.Error(), `version "99"`) {
		t.Error(err)
	}
}

func TestAWorkerRefusesProgramsAndOtherVersions(t *testing.T) {
	c := newCluster(t, 1)
	s := must(c.open(t.Context(), func(string) {}))
	defer s.close()
	outside := job{Profiles: []profile{{"p", "command", map[string]string{"command": `["true"]`}}}, Run: &run{Workers: 1, Timeout: time.Second}}
	if r := must(s.submit(t.Context(), outside, &upload{object: must(objectOf(endless()))}, nil)); r.Ending != failed || !strings.Contains(r.Error, "outside program") {
		t.Errorf("%+v", r)
	}
	reports := must(c.nats.SubscribeSync(reportSubjects + s.name))
	must(c.streams.PublishMsg(t.Context(), &nats.Msg{Subject: jobSubjects + s.name + ".0", Header: nats.Header{versionHeader: {"99"}}}))
	if answer := must(reports.NextMsg(time.Minute)); !strings.Contains(string(answer.Data), "run the same release") {
		t.Errorf("%s", answer.Data)
	}
}

func TestADeadCoordinatorsJobsExpireAndAnotherUserGetsATurn(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 1)
	doomed := must(Connect(t.Context(), c.address, Access{}))
	ended := make(chan error)
	go func() {
		_, err := doomed.Solve(t.Context(), endless(), portfolio.Options{Profiles: onlyCDCL()})
		ended <- err
	}()
	eventually(t, "the job is there", func() bool { return queued(t, c) == 1 })
	if result := must(c.Solve(t.Context(), boolean(must(generate.Pigeonhole(4))), portfolio.Options{})); result.Status != portfolio.Unsatisfiable {
		t.Errorf("the other user got %v", result.Status)
	}
	eventually(t, "the job is back", func() bool { return queued(t, c) == 1 })
	doomed.Close()
	if err := <-ended; err == nil {
		t.Error("a closed connection is no error")
	}
	eventually(t, "the job is dropped", func() bool { return queued(t, c) == 0 })
}

func TestAWorkerWithoutMemoryLeavesTheCubesToOthers(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 1)
	var working sync.WaitGroup
	t.Cleanup(working.Wait)
	working.Go(func() { _ = c.Work(t.Context(), Staffing{Workers: 1, Memory: 1 << 20}) })
	eventually(t, "it joins", func() bool {
		counted, _, _ := c.count(t.Context())
		return counted.workers == 2
	})
	result := must(c.Solve(t.Context(), boolean(must(generate.Random(150, 750, 3, 1))), portfolio.Options{Factor: 4, Profiles: onlyCDCL()}))
	if result.Status != portfolio.Unsatisfiable {
		t.Errorf("%v: %s", result.Status, result.Reason)
	}
}

func TestALostProblemIsStoredAgain(t *testing.T) {
	c, p := newCluster(t, 1), boolean(must(generate.Pigeonhole(4)))
	s := must(c.open(t.Context(), func(string) {}))
	defer s.close()
	j := must(newJob(portfolio.Options{}))
	j.Run = &run{Workers: 1, Timeout: time.Minute}
	if r := must(s.submit(t.Context(), j, &upload{object: must(objectOf(p)), stored: time.Now()}, nil)); r.Status != portfolio.Unsatisfiable {
		t.Errorf("%+v", r)
	}
}

func TestCancellingFreesTheWorkers(t *testing.T) {
	c := newCluster(t, 2)
	ctx, cancel := context.WithCancel(t.Context())
	result, err := c.Solve(ctx, endless(), portfolio.Options{Progress: func(event portfolio.Event) {
		if event.Kind == portfolio.Running {
			cancel()
		}
	}})
	cancel()
	if err != nil || result.Status != portfolio.Unknown {
		t.Errorf("%v, %v", result.Status, err)
	}
	eventually(t, "both workers ask for a job", func() bool {
		return must(c.streams.Consumer(t.Context(), jobStream, jobConsumer)).CachedInfo().NumWaiting == 2
	})
}

func TestAClauseCutShortSpoilsItsBatch(t *testing.T) {
	batch := []cnfrace.Clause{{Glue: 0, Literals: []cnf.Literal{-cnf.MaxVariable}}, {Glue: 3, Literals: []cnf.Literal{1, -200, 70_000}}}
	data := encodeClauses(batch)
	for length := range len(data) + 1 {
		if got := decodeClauses(data[:length]); len(got) > 0 && !reflect.DeepEqual(got, batch[:len(got)]) || length == len(data) && len(got) != 2 {
			t.Errorf("%d bytes give %v", length, got)
		}
	}
}

func TestALargeBatchIsDividedBetweenClauses(t *testing.T) {
	const largest = 100
	var batch, got []cnfrace.Clause
	for variable := range cnf.Literal(75) {
		batch = append(batch, cnfrace.Clause{Glue: 2, Literals: []cnf.Literal{1 + variable, -70_000}})
	}
	for _, body := range encodeWithin(batch, largest) {
		if len(body) > largest {
			t.Errorf("a body has %d bytes", len(body))
		}
		got = append(got, decodeClauses(body)...)
	}
	if !reflect.DeepEqual(got, batch) {
		t.Errorf("got %v", got)
	}
}

func TestAddressesShowNoSecret(t *testing.T) {
	for urls, want := range map[string]string{
		"nats://secret@a:1": "nats://a:1", "user:secret@a, tls://user:secret@b:2": "nats://a,tls://b:2",
		"nats://secret/x@a": "", "nats://secret,x@a": "", "nats://user:secret#@a": "", "nats://secret%@a": "", "": "",
	} {
		if got, err := withoutSecrets(urls); got != want || err != nil && strings.Contains(err.Error(), "secret@") || (err == nil) != (want != "") {
			t.Errorf("%s: %q, %v", urls, got, err)
		}
	}
}

// delegator refutes another formula before it solves its own, both through the portfolio.
type delegator struct{}

func (delegator) Solve(ctx context.Context, formula *cnf.Formula, _ solvers.Race) (solvers.Answer, error) {
	options := portfolio.Options{Workers: 1, Profiles: onlyCDCL(), NoPreprocess: true}
	if must(portfolio.Solve(ctx, must(generate.Pigeonhole(3)), options)).Status != portfolio.Unsatisfiable {
		return solvers.Answer{}, nil
	}
	result, err := portfolio.Solve(ctx, formula, options)
	return solvers.Answer{Model: result.Model, Refuted: result.Status == portfolio.Unsatisfiable}, err
}

func TestASolverOnAWorkerMayCallThePortfolio(t *testing.T) {
	c, catalog := newCluster(t, 0), new(profiles.Catalog)
	must(0, catalog.Register(solvers.Algorithm{Name: "delegator", Complete: true, New: func(solvers.Settings) solvers.Solver { return delegator{} }}))
	var working sync.WaitGroup
	t.Cleanup(working.Wait)
	working.Go(func() { _ = c.Work(t.Context(), Staffing{Workers: 1, Catalog: catalog}) })
	options := portfolio.Options{Profiles: must(catalog.Solvers("delegator")), NoPreprocess: true}
	if result, err := c.Solve(t.Context(), boolean(must(generate.Planted(30, 120, 3, 1))), options); err != nil || result.Status != portfolio.Satisfiable {
		t.Errorf("%v, %v", result.Status, err)
	}
}

func TestOptionsWithoutEffectGetWarnings(t *testing.T) {
	var warnings string
	options := portfolio.Options{Profiles: onlyCDCL(), MaxEvaluations: 9, TextProof: true, Factor: 1, Progress: func(event portfolio.Event) {
		if event.Kind == portfolio.Warning {
			warnings += event.Message
		}
	}}
	must(newCluster(t, 1).Solve(t.Context(), boolean(must(generate.Pigeonhole(4))), options))
	if strings.Count(warnings, "MaxEvaluations") != 1 || strings.Count(warnings, "TextProof") != 1 {
		t.Errorf("got %q", warnings)
	}
}

func TestFactoringAloneMayRefute(t *testing.T) {
	result := must(newCluster(t, 0).Solve(t.Context(), boolean(must(generate.Pigeonhole(2))), portfolio.Options{Factor: 3, NoPreprocess: true}))
	if result.Status != portfolio.Unsatisfiable || result.Winner.Solver != "preprocess" {
		t.Errorf("got %+v", result)
	}
}

// The readers round long decimals, which must not happen to a problem on its way to a worker.
func TestALongDecimalReachesAWorkerExactly(t *testing.T) {
	p := must(fuzzy.Read(t.Context(), strings.NewReader("x <= 3333333333333333/10000000000000000\nx >= 1/3"), fuzzy.ReadOptions{}))
	if result, err := newCluster(t, 1).Solve(t.Context(), problem.Problem{Fuzzy: p}, portfolio.Options{}); err != nil || result.Status != portfolio.Unsatisfiable {
		t.Errorf("%v, %v", result.Status, err)
	}
}

func TestARefutationWithAWrongProofIsNotBelieved(t *testing.T) {
	c := newCluster(t, 0)
	pretend(t, c, workerKey(1), report{Ending: finished, Status: portfolio.Unsatisfiable, Proof: []byte("0\n")})
	if result, err := c.Solve(t.Context(), endless(), portfolio.Options{Verify: true}); err == nil || !strings.Contains(err.Error(), "its proof is wrong") {
		t.Errorf("%v, %v", result.Status, err)
	}
}
