package cnf

import (
	"context"
	"slices"
)

// Sizes of chunks, in cells.
const (
	cellBytes    = 4
	firstChunk   = 1 << 8
	largestChunk = 1 << 20
	// smallFormula is the size up to which copying costs less than forecasting.
	smallFormula = 1 << 16
)

// store collects the cells of a formula whose size is not known beforehand. It
// fills chunks, which leaves no garbage as a doubling slice would, and moves to
// one slice as soon as there is a sound forecast of the size.
type store struct {
	chunks   [][]Literal // filled earlier
	retired  int         // cells in chunks
	cells    []Literal   // the chunk being filled
	open     int         // where in cells the unfinished clause's length will go
	foreseen bool        // whether a forecast has been used
}

// size counts all cells, with the unfinished clause and the place for its length.
func (s *store) size() int { return s.retired + len(s.cells) }

func (s *store) openLiterals() int { return len(s.cells) - s.open - 1 }

func (s *store) closeClause() {
	s.cells[s.open] = Literal(s.openLiterals())
	s.open = len(s.cells)
	s.cells = append(s.cells, 0)
}

func (s *store) dropClause() { s.cells = s.cells[:s.open+1] }

// addChunk moves on to a new chunk, taking the unfinished clause along.
func (s *store) addChunk(ctx context.Context) error {
	unfinished := s.cells[s.open:]
	capacity := max(min(s.size(), largestChunk), 2*len(unfinished))
	cells, err := join(ctx, capacity, [][]Literal{unfinished})
	if s.open > 0 {
		s.chunks = append(s.chunks, s.cells[:s.open])
	}
	s.cells, s.retired, s.open = cells, s.retired+s.open, 0
	return err
}

// gather moves all cells to one chunk of the given capacity.
func (s *store) gather(ctx context.Context, capacity int) error {
	cells, err := join(ctx, capacity, append(s.chunks, s.cells))
	s.cells, s.open, s.chunks, s.retired = cells, s.retired+s.open, nil, 0
	return err
}

// flatten returns the finished clauses as one slice without much spare room.
func (s *store) flatten(ctx context.Context) ([]Literal, error) {
	if len(s.chunks) > 0 || cap(s.cells)/2 > len(s.cells) {
		if err := s.gather(ctx, s.size()); err != nil {
			return nil, err
		}
	}
	return s.cells[:s.open], nil
}

// join copies the parts to a new slice, in steps short enough to be cancelled.
func join(ctx context.Context, capacity int, parts [][]Literal) ([]Literal, error) {
	cells := make([]Literal, 0, capacity)
	for _, part := range parts {
		for piece := range slices.Chunk(part, largestChunk/4) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			cells = append(cells, piece...)
		}
	}
	return cells, nil
}
