// Package forest is a random forest for regression (Breiman), which tells the tuner where to look.
//
// It is written here since a resumed tuning must grow the very same trees, from the project's own
// generator, in every later release.
package forest

import (
	"math"

	"github.com/racesat/racesat/internal/base/random"
)

const trees, cutsPerNode = 24, 48

// Sample is a point with its value, and how much that is to be trusted.
type Sample struct {
	Point         []float64
	Value, Weight float64
}

// Forest is some trees, each grown on a draw of the samples.
type Forest []*node

// A node sends the points whose coordinate is from low to high inside. A leaf has no children.
type node struct {
	coordinate       int
	low, high, value float64
	inside, outside  *node
}

// Grow takes one sample or more. A categorical coordinate is only tested for equality.
func Grow(samples []Sample, categorical []bool, source *random.Source) (forest Forest) {
	for range trees {
		drawn := make([]Sample, len(samples))
		for index := range drawn {
			drawn[index] = samples[source.Below(uint32(len(samples)))]
		}
		forest = append(forest, grow(drawn, categorical, source))
	}
	return forest
}

// grow takes the best of some random cuts, as extremely randomised trees do (Geurts, Ernst and Wehenkel).
func grow(samples []Sample, categorical []bool, source *random.Source) *node {
	const leastSplit = 4
	var weight, total, bestGain float64
	for _, sample := range samples {
		weight, total = weight+sample.Weight, total+sample.Weight*sample.Value
	}
	best := node{value: total / weight}
	for try := 0; try < cutsPerNode && len(samples) >= leastSplit; try++ {
		cut := node{coordinate: int(source.Below(uint32(len(categorical)))), low: math.Inf(-1), value: best.value}
		draw := func() float64 { return samples[source.Below(uint32(len(samples)))].Point[cut.coordinate] }
		cut.high = draw()
		if categorical[cut.coordinate] {
			cut.low = cut.high
		} else {
			cut.high += (draw()-cut.high)*source.Float() + 1e-9*float64(source.Sign())*math.Abs(cut.high)
		}
		if gain := cut.gain(samples, weight); gain > bestGain {
			best, bestGain = cut, gain
		}
	}
	if bestGain > 0 {
		sides := map[bool][]Sample{}
		for _, sample := range samples {
			sides[best.has(sample.Point)] = append(sides[best.has(sample.Point)], sample)
		}
		best.inside, best.outside = grow(sides[true], categorical, source), grow(sides[false], categorical, source)
	}
	return &best
}

func (n *node) has(point []float64) bool {
	return point[n.coordinate] >= n.low && point[n.coordinate] <= n.high
}

// gain is the fall in the squared error.
func (n *node) gain(samples []Sample, weight float64) float64 {
	var inside, excess float64
	count := 0
	for _, sample := range samples {
		if n.has(sample.Point) {
			count, inside, excess = count+1, inside+sample.Weight, excess+sample.Weight*(sample.Value-n.value)
		}
	}
	if count == 0 || count == len(samples) {
		return 0
	}
	return excess * excess * weight / (inside * (weight - inside))
}

// Predict is the trees' mean at a point, and their standard deviation.
func (f Forest) Predict(point []float64) (mean, deviation float64) {
	squares := 0.0
	for _, n := range f {
		for n.inside != nil {
			if n.has(point) {
				n = n.inside
			} else {
				n = n.outside
			}
		}
		mean, squares = mean+n.value/trees, squares+n.value*n.value/trees
	}
	return mean, math.Sqrt(max(0, squares-mean*mean))
}

// Improvement is how far the value at a point is expected to fall below the best (Jones, Schonlau and Welch).
func (f Forest) Improvement(point []float64, best float64) float64 {
	mean, deviation := f.Predict(point)
	deviation = max(deviation, 1e-6)
	gap := (best - mean) / deviation
	return deviation * (gap*math.Erfc(-gap/math.Sqrt2)/2 + math.Exp(-gap*gap/2)/math.Sqrt(2*math.Pi))
}
