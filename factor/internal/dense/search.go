package dense

// This file assigns one row at a time, by Dijkstra's search for the nearest
// column without a row. A search scans at most every row once.
//
// With more columns than rows, think of a dummy row of zeros for each column too
// many. The dummies hold spare columns, which share the lowest price. They are all
// alike, so a search scans only one of them.

import (
	"context"
	"slices"
)

// What a column has in place of a row.
const (
	vacant = -1 // it is priced above the spare ones, and so must get a row
	spare  = -2
)

// none is the column of a row that has none.
const none = -1

// reached is a column whose distance from the root is final.
type reached struct {
	column   int
	distance float64
}

// solver is the state of one solve. The dummy is row number Rows.
type solver struct {
	Matrix
	tuning
	ctx context.Context

	prices   []float64   // by column
	rowOf    []int       // by column: a row, vacant or spare
	columnOf []int       // by row; for the dummy, the column by which a search came to it
	held     []float64   // by row: the cost of its column
	lists    []shortlist // by row
	assigned int         // the rows before this one have columns
	room     int         // how many spare columns the dummies do not need

	scans   int     // since the last restart
	longest float64 // the greatest rise of a price in one search

	// The state of a search. A column that has been reached has an infinite open
	// price and distance, which takes it out of the scans.
	openPrices []float64 // by column
	distances  []float64 // by column
	lows       []float64 // by block of columns: the least distance
	deferred   dueHeap
	via        []int64   // by column: the row that gives it its distance
	queue      []reached // in order of distance

	zeros, infinities []float64 // by column
}

func newSolver(ctx context.Context, m Matrix, t tuning) *solver {
	floats := func() []float64 { return make([]float64, m.Columns) }
	return &solver{
		Matrix: m, tuning: t, ctx: ctx,
		prices: floats(), rowOf: make([]int, m.Columns), columnOf: make([]int, m.Rows+1),
		held: make([]float64, m.Rows), lists: slices.Repeat([]shortlist{{bound: -infinity, pause: 1}}, m.Rows),
		lows:       make([]float64, (m.Columns+block-1)/block),
		openPrices: floats(), distances: floats(), via: make([]int64, m.Columns),
		zeros: floats(), infinities: slices.Repeat([]float64{infinity}, m.Columns),
	}
}

// restart takes every row from its column. It shifts the prices so that the
// lowest is zero, and is shared by enough columns for the dummies.
func (s *solver) restart() {
	dummies := s.Columns - s.Rows
	floor := slices.Min(s.prices)
	if dummies > 1 {
		floor = slices.Sorted(slices.Values(s.prices))[dummies-1]
	}
	s.lowerBounds(floor)
	s.assigned, s.scans, s.room = 0, 0, -dummies
	for j, price := range s.prices {
		s.prices[j], s.rowOf[j] = price-floor, vacant
		if price <= floor {
			s.prices[j], s.rowOf[j] = 0, spare
			s.room++
		}
	}
	copy(s.openPrices, s.prices)
}

// assignNext gives the next row a column. Each column that the search passed
// through becomes dearer by a further epsilon, which is 0 for an exact solve.
func (s *solver) assignNext(epsilon float64) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	root := s.assigned
	end, passed := s.search(root)
	if end.column == none {
		return s.violator(root)
	}
	for _, r := range s.queue[:passed] {
		s.prices[r.column] += end.distance - r.distance + epsilon
		s.longest = max(s.longest, end.distance-r.distance)
	}
	s.prices[end.column] += epsilon
	s.openPrices[end.column] = s.prices[end.column]
	for _, r := range s.queue {
		s.openPrices[r.column] = s.prices[r.column]
	}
	s.augment(root, end.column)
	return nil
}

// search returns the nearest column at which a path from root can end, or none.
// It also returns how many columns of the queue it passed through. The rest are
// as far away as the end.
func (s *solver) search(root int) (end reached, passed int) {
	copy(s.distances, s.infinities)
	copy(s.lows, s.infinities)
	s.queue, s.deferred, s.columnOf[s.Rows] = s.queue[:0], s.deferred[:0], none
	level := -infinity
	s.scan(root, 0, level)
	for ; ; passed++ {
		if passed == len(s.queue) {
			level = s.nearest()
			if level == infinity {
				return reached{column: none}, passed
			}
		}
		column := s.reachAll(level, root)
		if column != none {
			return reached{column, level}, passed
		}
		next := s.queue[passed]
		row, base := s.rowOf[next.column], next.distance-s.prices[next.column]
		switch {
		case row != spare:
			s.scan(row, next.distance-(s.held[row]+s.prices[next.column]), level)
		case s.columnOf[s.Rows] == none: // after the first, spare columns lead nowhere new
			s.columnOf[s.Rows] = next.column
			relax(s.zeros, s.openPrices, s.distances, s.lows, s.via, base, int64(s.Rows))
		}
	}
}

// reachAll queues the open columns no farther than level, unless a path can end at
// one, which it then returns. It starts at the block of column start and goes round,
// so that rows full of ties do not all pass over the same taken columns.
func (s *solver) reachAll(level float64, start int) (end int) {
	for _, stretch := range [...][2]int{{start / block, len(s.lows)}, {0, start / block}} {
		for b, low := range s.lows[stretch[0]:stretch[1]] {
			if low > level {
				continue
			}
			end = s.reachBlock(level, stretch[0]+b)
			if end != none {
				return end
			}
		}
	}
	return none
}

// reachBlock is reachAll within block b.
func (s *solver) reachBlock(level float64, b int) (end int) {
	first := b * block
	distances := s.distances[first:min(first+block, s.Columns)]
	for k, distance := range distances {
		if distance > level {
			continue
		}
		j := first + k
		if s.rowOf[j] == vacant || s.rowOf[j] == spare && s.room > 0 {
			return j
		}
		s.queue = append(s.queue, reached{j, level})
		distances[k], s.openPrices[j] = infinity, infinity
	}
	s.lows[b] = least(distances)
	return none
}

// augment moves each row on the path from root to end to the next column.
func (s *solver) augment(root, end int) {
	if s.rowOf[end] == spare {
		s.room--
	}
	s.columnOf[root] = none
	for j := end; j != none; {
		row := int(s.via[j])
		s.rowOf[j] = spare
		if row < s.Rows {
			s.rowOf[j], s.held[row] = row, s.Row(row)[j]
		}
		j, s.columnOf[row] = s.columnOf[row], j
	}
	s.assigned++
}

// violator returns the rows and columns of a search that found no end.
func (s *solver) violator(root int) error {
	e := &HallError{Rows: []int{root}}
	for _, r := range s.queue {
		e.Rows, e.Columns = append(e.Rows, s.rowOf[r.column]), append(e.Columns, r.column)
	}
	slices.Sort(e.Rows)
	slices.Sort(e.Columns)
	return e
}
