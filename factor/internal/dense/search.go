package dense

// This file assigns one row at a time, by Dijkstra's search for the nearest
// column without a row. A search scans at most every row once.
//
// Think of a sink that holds the spare columns and the rows that stay out. A path
// comes to the sink by taking a spare column, or by putting a row out. It may end
// there only while there is room, since each vacant column needs a path of its own.
// Otherwise it goes on, by making some column spare or by bringing a row back in.
// If there are more vacant columns than free rows, paths also start at the sink.

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// sink stands for a row in a path.
const sink = -1

// reached is a column whose distance from the root is final.
type reached struct {
	column   int
	distance float64
}

// searchState is the state of one search. A column that has been reached has an
// infinite open price and distance, which takes it out of the scans. So has the padding.
type searchState struct {
	openPrices []float64 // by column
	distances  []float64 // by column
	via        []int64   // by column: the row that gives it its distance
	queue      []reached // in order of distance

	// For a narrow matrix:
	fresh bool    // no row has been scanned, and the distances are those of another search
	low   float64 // the least distance
	ties  uint64  // the columns that have it

	// For any other:
	lows     []float64 // by block of columns: the least distance
	deferred dueHeap

	entry      reached // the nearest way into the sink: a spare column, or Out
	leaver     int     // the row that goes out, if that is the way
	sinkPassed bool

	zeros, infinities []float64 // by column
}

func (s *searchState) resize(columns int) {
	padded := (columns + lanes - 1) &^ (lanes - 1)
	s.openPrices, s.distances = Resized(s.openPrices, padded), Resized(s.distances, padded)
	s.zeros, s.infinities = Resized(s.zeros, columns), Resized(s.infinities, padded)
	s.via, s.queue = Resized(s.via, padded), Resized(s.queue, columns)
	s.lows = Resized(s.lows, (columns+block-1)/block)
	fill(s.infinities, infinity)
	fill(s.openPrices[columns:], infinity)
}

// restart takes every row from its column. It shifts the prices so that the
// lowest is zero, and is shared by all the columns that no row can take.
func (s *Solver) restart() {
	floor := s.floor
	if surplus := s.Columns - s.Rows; surplus > 1 {
		s.sorted = append(s.sorted[:0], s.prices...)
		slices.Sort(s.sorted)
		floor = s.sorted[surplus-1]
	} else if surplus == 1 || s.isPerfect() {
		floor = least(s.prices)
	}
	s.lowerPrices(floor)
	for j, price := range s.prices {
		s.rowOf[j] = emptyAt(price)
	}
	fill(s.columnOf, none)
	s.takeStock()
}

// emptyAt returns what a column without a row is at a price, when the floor is zero.
func emptyAt(price float64) int {
	if price > 0 {
		return vacant
	}
	return spare
}

// lowerPrices takes an amount from every price, but none below zero, the new floor.
func (s *Solver) lowerPrices(amount float64) {
	s.floor = 0
	for j, price := range s.prices {
		s.prices[j] = max(0, price-amount)
	}
	s.lowerBounds(amount)
	s.forgetProofs()
}

// isComplete reports whether no row is free and no column vacant.
func (s *Solver) isComplete() bool { return len(s.free) == 0 && s.room == 0 }

// assignNext gives the next free row a column or, if there is none, fills a vacant
// column. Each column that the search passed through becomes dearer by a further
// epsilon, which is 0 for an exact solve.
func (s *Solver) assignNext(ctx context.Context, epsilon float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	root := sink
	if len(s.free) > 0 {
		root = s.free[len(s.free)-1]
	}
	end, passed := s.search(root, epsilon == 0)
	if end.column == none {
		return s.violator(root)
	}
	for _, r := range s.queue[:passed] {
		rise := end.distance - r.distance
		s.prices[r.column] += rise + epsilon
		s.proofs[s.rowOf[r.column]].holds = false
		if rise > s.longest {
			s.longest = rise
		}
	}
	for _, r := range s.queue {
		s.openPrices[r.column] = s.prices[r.column]
	}
	if epsilon > 0 && end.column != Out {
		s.prices[end.column] += epsilon
		s.openPrices[end.column] = s.prices[end.column]
	}
	if s.sinkPassed {
		s.raiseFloor(end.distance - s.entry.distance + epsilon)
	}
	s.augment(root, end.column)
	return nil
}

// search returns the nearest column at which a path from root can end, or Out, or
// none. It also returns how many columns of the queue it passed through. The rest are
// as far away as the end. In an exact search the level never falls, not even by rounding,
// so that no price does.
func (s *Solver) search(root int, exact bool) (end reached, passed int) {
	s.queue, s.entry, s.sinkPassed = s.queue[:0], reached{none, infinity}, false
	if s.narrow {
		s.fresh = true
	} else {
		copy(s.distances, s.infinities)
		copy(s.lows, s.infinities)
		s.deferred = s.deferred[:0]
	}
	level := -infinity
	switch {
	case root == sink:
		level, s.entry.distance = 0, 0
		s.passSink(level)
	case s.narrow && !s.hasOutside():
		if end, passed = s.hurry(root); end.column != none {
			return end, passed
		}
		level = end.distance
	default:
		s.scan(root, 0, level)
	}
	for {
		if passed == len(s.queue) {
			nearest := s.low
			if !s.narrow {
				nearest = s.nearestColumn()
			}
			if s.isAtSink(nearest) {
				nearest = s.entry.distance
			}
			if nearest > level || !exact {
				level = nearest
			}
			if level == infinity {
				return reached{column: none}, passed
			}
		}
		column := none
		switch {
		case s.isAtSink(level):
		case !s.narrow:
			column = s.reachAll(level, max(root, 0))
		case s.low <= level:
			s.low = infinity // the next scan finds it anew
			column = s.reach(level, 0, s.ties)
		}
		if column != none {
			return reached{column, level}, passed
		}
		if s.isAtSink(level) {
			if s.room > 0 {
				return reached{Out, level}, passed
			}
			s.passSink(level)
			continue
		}
		next := s.queue[passed]
		row := s.rowOf[next.column]
		s.scan(row, next.distance-(s.held[row]+s.prices[next.column]), level)
		passed++
	}
}

// hurry is the start of a search of a narrow matrix, for as long as it has no choices to
// make: one column alone is the nearest, and is taken or ends the path. It returns the
// end, or none and the level so far, and how many columns it passed through.
func (s *Solver) hurry(root int) (end reached, passed int) {
	row, base, level := root, 0.0, -infinity
	for {
		s.scans++
		s.relaxNarrow(s.Row(row), row, base)
		isPlain := s.ties&(s.ties-1) == 0 && s.low >= level && s.low <= math.MaxFloat64
		if !isPlain {
			return reached{none, level}, len(s.queue)
		}
		j := bits.TrailingZeros64(s.ties)
		switch row = s.rowOf[j]; {
		case row >= 0:
		case row == vacant || s.room > 0:
			return reached{j, s.low}, len(s.queue)
		default:
			return reached{none, level}, len(s.queue)
		}
		level = s.low
		s.close(j, level)
		base = level - (s.held[row] + s.prices[j])
	}
}

// close queues column j, and takes it out of the scans.
func (s *searchState) close(j int, distance float64) {
	s.queue = append(s.queue, reached{j, distance})
	s.distances[j], s.openPrices[j] = infinity, infinity
}

// isAtSink reports whether the search has come to the sink, and not yet passed it.
func (s *Solver) isAtSink(level float64) bool { return s.entry.distance <= level && !s.sinkPassed }

// scan offers the open columns a path through row, whose length is base plus the
// cost and the price. It may defer those that would be beyond level.
func (s *Solver) scan(row int, base, level float64) {
	s.scans++
	if s.hasOutside() && !s.sinkPassed {
		if offer := s.Outside[row] + s.floor + base; offer < s.entry.distance {
			s.entry, s.leaver = reached{Out, offer}, row
		}
	}
	switch {
	case s.narrow:
		s.relaxNarrow(s.Row(row), row, base)
	case len(s.lists) > 0:
		s.scanListed(row, base, level)
	default:
		s.offer(s.Row(row), row, base)
	}
}

// offer is scan for every column, with the given costs.
func (s *Solver) offer(costs []float64, row int, base float64) {
	if s.narrow {
		s.relaxNarrow(costs, row, base)
	} else {
		relax(costs, s.openPrices, s.distances, s.lows, s.via, base, int64(row))
	}
}

// before returns the distances from which the next scan of a narrow row starts.
func (s *searchState) before() []float64 {
	if s.fresh {
		s.fresh = false
		return s.infinities
	}
	return s.distances
}

// passSink closes the spare columns, which lead nowhere new, and offers every way on.
func (s *Solver) passSink(level float64) {
	s.entry.distance, s.sinkPassed = level, true
	for j, row := range s.rowOf {
		if row == spare {
			s.distances[j], s.openPrices[j] = infinity, infinity
		}
	}
	s.offer(s.zeros, sink, level-s.floor)
	for i := range s.Outside {
		if s.columnOf[i] == Out {
			s.scan(i, level-(s.held[i]+s.floor), level)
		}
	}
}

// raiseFloor makes the spare columns dearer, and opens them again.
func (s *Solver) raiseFloor(rise float64) {
	s.floor += rise
	for j, row := range s.rowOf {
		if row == spare {
			s.prices[j], s.openPrices[j] = s.floor, s.floor
		}
	}
}

// reachAll reaches the open columns no farther than level, unless a path can end at
// one, which it then returns. It starts at the block of column start and goes round,
// so that rows full of ties do not all pass over the same taken columns.
func (s *Solver) reachAll(level float64, start int) (end int) {
	middle := min(start/block, len(s.lows))
	for _, stretch := range [...][2]int{{middle, len(s.lows)}, {0, middle}} {
		for k, low := range s.lows[stretch[0]:stretch[1]] {
			if low > level {
				continue
			}
			b := stretch[0] + k
			near, rest := split(s.distances[b*block:min((b+1)*block, len(s.distances))], level)
			s.lows[b] = rest
			if end = s.reach(level, b*block, near); end != none {
				return end
			}
		}
	}
	return none
}

// reach is reachAll for a set of columns, whose bits count from the column first.
func (s *Solver) reach(level float64, first int, set uint64) (end int) {
	for ; set != 0; set &= set - 1 {
		j := first + bits.TrailingZeros64(set)
		switch row := s.rowOf[j]; {
		case row >= 0:
			s.close(j, level)
		case row == vacant || s.room > 0:
			return j
		default:
			s.entry = reached{j, level}
		}
	}
	return none
}

// augment moves each row on the path from root to end to the next column.
func (s *Solver) augment(root, end int) {
	if end == Out || s.rowOf[end] == spare {
		s.room--
	}
	if root == sink {
		s.room++
	} else {
		s.free = s.free[:len(s.free)-1]
	}
	for j := end; j != none; {
		row := s.leaver
		if j != Out {
			row = int(s.via[j])
			s.rowOf[j] = row
		}
		if row == sink {
			if s.prices[j] > s.floor { // by rounding
				s.forgetProofs()
			}
			s.rowOf[j], s.prices[j], s.openPrices[j] = spare, s.floor, s.floor
			j = s.entry.column
			continue
		}
		s.held[row], s.proofs[row].holds = s.At(row, j), false
		j, s.columnOf[row] = s.columnOf[row], j
		if j == Out { // the path brought the row back in
			j = s.entry.column
		}
	}
}

// violator returns the rows and columns of a search that found no end. Such a search
// never came to the sink, from where every column can be reached.
func (s *Solver) violator(root int) error {
	e := &HallError{Rows: []int{root}}
	for _, r := range s.queue {
		e.Rows, e.Columns = append(e.Rows, s.rowOf[r.column]), append(e.Columns, r.column)
	}
	slices.Sort(e.Rows)
	slices.Sort(e.Columns)
	return e
}
