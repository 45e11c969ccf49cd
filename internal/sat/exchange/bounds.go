package exchange

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// Bounds is what is known of the least cost.
type Bounds struct {
	// No model that is better than the best so far costs less than Lower.
	Lower uint64
	// Upper is the cost of a model, and Values, if not nil, are that model or near it. They are read only.
	Upper  uint64
	Values []dense.Value
}

// Unbounded is the Bounds when nothing is known.
func Unbounded() Bounds { return Bounds{Upper: math.MaxUint64} }

// Closed reports whether the search is over.
func (b Bounds) Closed() bool { return b.Lower >= b.Upper }

// With takes from the other what is better there.
func (b Bounds) With(other Bounds) Bounds {
	if other.Upper < b.Upper {
		b.Upper, b.Values = other.Upper, other.Values
	}
	b.Lower = max(b.Lower, other.Lower)
	return b
}

// A posting is a worker's Bounds as of an epoch.
type posting struct {
	Bounds
	epoch int64
}

// Post publishes Bounds. The caller must not change their Values afterwards.
func (p *Port) Post(bounds Bounds) {
	own := &p.exchange.buffers[p.worker]
	var kept []posting
	if all := own.postings.Load(); all != nil {
		kept = *all
		bounds = kept[len(kept)-1].With(bounds)
	}
	if len(kept) > 0 && kept[len(kept)-1].epoch == own.epoch {
		kept = kept[:len(kept)-1]
	}
	// A posting is obsolete once every reader can see a later one.
	for len(kept) > 0 && (!p.exchange.repeatable || len(kept) > 1 && kept[1].epoch < own.epoch-keptEpochs) {
		kept = kept[1:]
	}
	own.postings.Store(new(append(slices.Clone(kept), posting{bounds, own.epoch})))
}

// Bounds is the best that the Port's solver may know of.
func (p *Port) Bounds() Bounds {
	bounds := Unbounded()
	for writer := range p.exchange.buffers {
		all := p.exchange.buffers[writer].postings.Load()
		if all == nil {
			continue
		}
		for _, posted := range slices.Backward(*all) {
			if p.exchange.Visible(p.worker, writer, posted.epoch) {
				bounds = bounds.With(posted.Bounds)
				break
			}
		}
	}
	return bounds
}

// Before orders Moments by work, and then by worker.
func (m Moment) Before(other Moment) bool {
	return m.epoch < other.epoch || m.epoch == other.epoch && m.worker < other.worker
}
