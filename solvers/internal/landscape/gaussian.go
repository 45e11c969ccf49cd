package landscape

import (
	"math"

	"github.com/racesat/racesat/internal/random"
)

// The ziggurat's layers have equal areas, and the lowest includes the tail.
const (
	layers    = 1024
	tailStart = 4.038849846109504
	layerArea = 0.0012263246463530852
)

// Sampler draws standard normal numbers by Marsaglia and Tsang's ziggurat. All but
// one in 230 take a random word, a multiplication and a comparison.
type Sampler struct {
	random.Source
	widths, heights [layers + 1]float64 // of each layer's lower edge
}

// NewSampler builds the tables.
func NewSampler(seed uint64) *Sampler {
	s := &Sampler{Source: random.New(seed)}
	s.widths[1], s.heights[1] = tailStart, math.Exp(-tailStart*tailStart/2)
	s.widths[0], s.heights[layers] = layerArea/s.heights[1], 1
	for layer := 2; layer < layers; layer++ {
		s.heights[layer] = s.heights[layer-1] + layerArea/s.widths[layer-1]
		s.widths[layer] = math.Sqrt(-2 * math.Log(s.heights[layer]))
	}
	return s
}

// Normals fills a slice with independent numbers.
func (s *Sampler) Normals(out []float64) {
	source := s.Source
	for index := range out {
		word := source.Uint64()
		layer := word % layers
		x := float64(int64(word)>>11) * 0x1p-52 * s.widths[layer]
		if math.Abs(x) >= s.widths[layer+1] {
			s.Source = source
			x = s.edge(x, layer)
			source = s.Source
		}
		out[index] = x
	}
	s.Source = source
}

// edge settles a draw in the part of a layer that sticks out of the one above.
func (s *Sampler) edge(x float64, layer uint64) float64 {
	for layer == 0 {
		if beyond := -math.Log(1-s.Float()) / tailStart; -2*math.Log(1-s.Float()) > beyond*beyond {
			return math.Copysign(tailStart+beyond, x)
		}
	}
	if s.heights[layer]+s.Float()*(s.heights[layer+1]-s.heights[layer]) < math.Exp(-x*x/2) {
		return x
	}
	var again [1]float64
	s.Normals(again[:])
	return again[0]
}

// Uniform moves a point to a random place in the box.
func (s *Sampler) Uniform(point []float64) {
	for dimension := range point {
		point[dimension] = s.Float()
	}
}

// Clamp is the nearest coordinate in the box. It works on the bits, whose order as
// integers is that of positive floats, to do without branches and the care over NaN.
func Clamp(coordinate float64) float64 {
	const one = 0x3ff << 52
	return math.Float64frombits(uint64(min(max(int64(math.Float64bits(coordinate)), 0), one)))
}
