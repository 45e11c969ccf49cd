package cmaes

import "math"

// rates are the constants of Hansen's tutorial, whose symbols the comments give.
type rates struct {
	weights          []float64 // w, by rank
	mass             float64   // mu_eff
	stepPathRate     float64   // c_sigma
	damping          float64   // d_sigma
	shapePathRate    float64   // c_c
	rankOne, rankMu  float64   // c_1, c_mu
	expectedLength   float64   // E||N(0, I)||
	decomposePeriod  int       // generations, in which the matrix changes little
	flatnessDuration int       // generations
}

func newRates(dimensions, members, parents int) rates {
	r, n := rates{weights: make([]float64, parents)}, float64(dimensions)
	var sum, squares float64
	for rank := range r.weights {
		r.weights[rank] = math.Log(float64(parents)+0.5) - math.Log(float64(rank+1))
		sum += r.weights[rank]
	}
	for rank := range r.weights {
		r.weights[rank] /= sum
		squares += r.weights[rank] * r.weights[rank]
	}
	r.mass = 1 / squares
	r.stepPathRate = (r.mass + 2) / (n + r.mass + 5)
	r.damping = 1 + 2*max(0, math.Sqrt((r.mass-1)/(n+1))-1) + r.stepPathRate
	r.shapePathRate = (4 + r.mass/n) / (n + 4 + 2*r.mass/n)
	r.rankOne = 2 / ((n+1.3)*(n+1.3) + r.mass)
	r.rankMu = min(1-r.rankOne, 2*(r.mass-2+1/r.mass)/((n+2)*(n+2)+r.mass))
	r.expectedLength = math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
	r.decomposePeriod = max(1, int(0.5/(n*(r.rankOne+r.rankMu))))
	r.flatnessDuration = 10 + (30*dimensions+members-1)/members
	return r
}
