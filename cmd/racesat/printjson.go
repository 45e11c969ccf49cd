package main

import (
	"encoding/json"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/portfolio"
)

// summary is the JSON object but for its models, which may be too large to hold as text.
type summary struct {
	Status      string               `json:"status"`
	Reason      string               `json:"reason,omitempty"`
	Hearsay     string               `json:"hearsay,omitempty"`
	Degree      string               `json:"degree,omitempty"`
	Limit       string               `json:"limit,omitempty"`
	Cost        string               `json:"cost,omitempty"`
	LowerBound  string               `json:"lower_bound,omitempty"`
	Count       string               `json:"count,omitempty"`
	Failed      []cnf.Literal        `json:"failed,omitzero"`
	Query       *place               `json:"query,omitempty"`
	Interval    *[2]string           `json:"interval,omitempty"`
	Enclosure   map[string][2]string `json:"enclosure,omitempty"`
	Nearest     map[string]float64   `json:"nearest,omitempty"`
	FewestFalse *int64               `json:"fewest_false,omitempty"`
	ModelCount  *int64               `json:"model_count,omitempty"`
	Exhausted   *bool                `json:"exhausted,omitempty"`
	Seconds     float64              `json:"seconds"`
	Seed        uint64               `json:"seed"`
	WorkerCount int                  `json:"worker_count"`
	Winner      *portfolio.Worker    `json:"winner"`
	Workers     []portfolio.Worker   `json:"workers"`
}

func (p *printer) finishJSON(result portfolio.Result, exhausted bool) {
	fields := summary{
		Status: result.Status.String(), Reason: result.Reason, Hearsay: result.Hearsay, FewestFalse: fewestFalse(result), Seconds: time.Since(p.started).Seconds(),
		Seed: p.seed, WorkerCount: p.workerCount, Winner: result.Winner, Workers: append([]portfolio.Worker{}, result.Workers...),
	}
	fields.Degree, fields.Limit = spellDegree(result.Degree), spellDegree(result.Limit)
	if result.Cost != nil {
		fields.Cost = result.Cost.String()
	}
	if result.LowerBound != nil {
		fields.LowerBound = result.LowerBound.String()
	}
	if !p.noModel {
		fields.Nearest = result.Nearest
	}
	fields.Count, fields.Query = p.count, p.query
	if result.Interval != nil {
		fields.Interval = new(spellInterval(*result.Interval))
	}
	if result.Enclosure != nil && !p.noModel {
		fields.Enclosure = map[string][2]string{}
		for name, interval := range result.Enclosure {
			fields.Enclosure[name] = spellInterval(interval)
		}
	}
	if p.assuming && result.Status == portfolio.Unsatisfiable {
		fields.Failed = append([]cnf.Literal{}, result.Failed...)
	}
	if p.listing {
		fields.ModelCount, fields.Exhausted = &p.listed, &exhausted
	}
	encoded, _ := json.Marshal(fields) // finite numbers and strings cannot fail
	switch {
	case p.first != nil:
		p.write("],")
	case p.listing && !p.noModel:
		p.write(`{"models":[],`)
	default:
		p.write("{")
	}
	p.write(string(encoded[1:len(encoded)-1]) + `,"model":`)
	if !p.model(result) {
		p.write("null")
	}
	p.write("}\n")
}
