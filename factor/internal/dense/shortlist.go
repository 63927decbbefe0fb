package dense

// This file spares most scans of whole rows.
//
// A row's shortlist holds its best columns, and a bound on the cost plus price of all
// the others. Prices only rise, so the bound stays true. A search scans the shortlist
// at once, and defers the rest of the row until it has gone as far as the bound. Most
// searches end before that. If one does not, it scans the row and renews the list.

import (
	"math"
	"slices"
)

const (
	// listedLanes is how many of a row's lane minima get on its shortlist. With the
	// columns that lie between them, it has about a third more.
	listedLanes = 16
	// listRoom is the longest shortlist.
	listRoom = 40
	// longestPause is the most whole scans that a row makes before it tries a
	// shortlist again, after lists that spared none.
	longestPause = 16
)

// shortlist is the best columns of a row, at the prices when it was made.
type shortlist struct {
	bound         float64 // -Inf if there is no list
	base          float64 // that of the scan which has deferred the rest of the row
	length, uses  int32
	paused, pause int32 // whole scans since the last list, and before the next
	columns       [listRoom]int32
	costs         [listRoom]float64
}

// scanListed is scan by the row's shortlist, if that reaches beyond level.
func (s *Solver) scanListed(row int, base, level float64) {
	list := &s.lists[row]
	due := list.bound + base
	if due <= level {
		s.scanWhole(row, base)
		return
	}
	list.uses++
	for k, j := range list.columns[:list.length] {
		if offer := list.costs[k] + s.openPrices[j] + base; offer < s.distances[j] {
			s.distances[j], s.via[j] = offer, int64(row)
			s.lows[j/block] = min(s.lows[j/block], offer)
		}
	}
	if due < infinity { // no other column is nearer through this row
		list.base = base
		s.deferred.push(deferred{due, row})
	}
}

// nearestColumn returns the least distance of an open column, once it has scanned
// the deferred rows that could offer as little. It stops short if the sink is nearer.
func (s *Solver) nearestColumn() float64 {
	for {
		distance := least(s.lows)
		if len(s.deferred) == 0 || s.deferred[0].due > distance || s.isSinkNext(distance) {
			return distance
		}
		row := s.deferred.pop().index
		s.lists[row].uses--
		s.scanWhole(row, s.lists[row].base)
	}
}

// isSinkNext reports whether the sink is no farther than distance and every deferred row.
func (s *Solver) isSinkNext(distance float64) bool {
	return s.isAtSink(min(distance, s.deferred[0].due))
}

// scanWhole is scan for every column. It renews the shortlist, less and less often
// if that is in vain.
func (s *Solver) scanWhole(row int, base float64) {
	costs, list := s.Row(row), &s.lists[row]
	s.offer(costs, row, base)
	if list.uses > 0 {
		list.pause = 0
	}
	list.paused++
	if list.paused <= list.pause {
		list.bound = -infinity
		return
	}
	list.uses, list.paused, list.pause = 0, 0, min(2*list.pause+1, longestPause)
	list.fill(costs, s.prices)
}

// drop leaves the row without a list.
func (l *shortlist) drop() { l.bound, l.length, l.uses, l.paused, l.pause = -infinity, 0, 0, 0, 1 }

// misses reports whether the list is wrong once column j has another cost or price,
// whose sum is given.
func (l *shortlist) misses(j int, sum float64) bool {
	return sum < l.bound || slices.Contains(l.columns[:l.length], int32(j))
}

// fill makes the list, or none if it would be too long.
func (l *shortlist) fill(costs, prices []float64) {
	minima := laneMinima(costs, prices)
	slices.Sort(minima[:])
	l.bound, l.length = minima[listedLanes], 0
	limit := math.Nextafter(l.bound, -infinity)
	for j := findAtMost(costs, prices, 0, limit); j < len(costs); j = findAtMost(costs, prices, j+1, limit) {
		if l.length == listRoom {
			l.bound = -infinity
			return
		}
		l.columns[l.length], l.costs[l.length] = int32(j), costs[j]
		l.length++
	}
}

// setPrices replaces the prices, and keeps the shortlists true.
func (s *Solver) setPrices(prices []float64) {
	drop := -infinity
	for j, price := range prices {
		drop = max(drop, s.prices[j]-price)
	}
	copy(s.prices, prices)
	s.lowerBounds(drop)
}

// lowerBounds keeps the shortlists true when no price falls by more than drop.
func (s *Solver) lowerBounds(drop float64) {
	for i := range s.lists {
		if l := &s.lists[i]; !math.IsInf(l.bound, 0) {
			l.bound -= drop
		}
	}
}
