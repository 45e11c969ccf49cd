package muxes

import "slices"

// Cover splits so many cubes at a time, and so deep, which keeps its cost linear.
const mostCubes, deepestSplit = 64, 12

// Cover is the disjunction of conjunctions, which it may reorder and change. It splits them on
// their commonest signal, which gives an exclusive-or or a choice its one gate, and never makes
// more gates than there are signals.
func (g *Graph) Cover(cubes [][]Signal) Signal {
	covered := False
	for some := range slices.Chunk(slices.DeleteFunc(cubes, func(cube []Signal) bool { return slices.Contains(cube, False) }), mostCubes) {
		covered = g.Or(covered, g.split(some, deepestSplit))
	}
	return covered
}

func (g *Graph) split(cubes [][]Signal, depth int) Signal {
	covered := False
	for len(cubes) > 1 && depth > 0 {
		split, shared := commonest(cubes)
		if !shared {
			break
		}
		var high, low, rest [][]Signal
		for _, cube := range cubes {
			switch place := slices.IndexFunc(cube, func(signal Signal) bool { return signal&^1 == split }); {
			case place < 0:
				rest = append(rest, cube)
			case cube[place] == split:
				high = append(high, slices.Delete(cube, place, place+1))
			default:
				low = append(low, slices.Delete(cube, place, place+1))
			}
		}
		covered, cubes = g.Or(covered, g.Mux(split, g.split(high, depth-1), g.split(low, depth-1))), rest
	}
	for _, cube := range cubes {
		slices.Sort(cube) // the early signals change least often
		all := True
		for _, signal := range cube {
			all = g.And(all, signal)
		}
		covered = g.Or(covered, all)
	}
	return covered
}

// commonest is the signal, in either sign, that most cubes have, if two do.
func commonest(cubes [][]Signal) (best Signal, shared bool) {
	var all []Signal
	for _, cube := range cubes {
		for _, signal := range cube {
			all = append(all, signal&^1)
		}
	}
	slices.Sort(all)
	most := 1
	for start, end := 0, 0; start < len(all); start = end {
		for end < len(all) && all[end] == all[start] {
			end++
		}
		if end-start >= max(most, 2) {
			best, most = all[start], end-start
		}
	}
	return best, most > 1
}
