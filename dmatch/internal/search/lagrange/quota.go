package lagrange

// Projection onto the hull of a quota: nothing, or between lo and hi items.
//
// The hull is 0 <= x <= open <= 1 and lo*open <= sum x <= hi*open. For a given
// open, the point nearest to z is x = clamp(z-level, 0, open), with the level 0
// unless the sum would then leave its range. Both unknowns are roots of monotone
// piecewise linear functions, found by Newton's method within a bracket. They
// move little between sweeps, so two or three passes over the items are usual.

import (
	"math"
)

// quota is the state of a block that needs no mixture.
type quota struct {
	lo, hi    float64 // what its free items may sum to while it is open
	inertia   float64 // the curvature that holds open near its last value
	mayClose  bool
	free      itemID // the items from here on are fixed
	activeEnd itemID // the items from here on are at 0, and far from leaving it
	open      float64
	level     float64
	taken     int
}

const (
	tiny       = 1e-10
	maxNewtons = 40
)

// tally describes clamp(z-level, 0, open).
type tally struct {
	full, partly       float64 // the numbers of items at open, and between 0 and open
	fullSum, partlySum float64 // their sums of z
}

func count(z []float64, level, open float64) tally {
	var full, above int
	var fullSum, aboveSum float64
	top := level + open
	for _, v := range z {
		bits := math.Float64bits(v)
		isAbove := uint64(int64(math.Float64bits(level-v)) >> 63)
		isFull := ^uint64(int64(math.Float64bits(v-top)) >> 63)
		above -= int(isAbove)
		full -= int(isFull)
		aboveSum += math.Float64frombits(bits & isAbove)
		fullSum += math.Float64frombits(bits & isFull)
	}
	return tally{float64(full), float64(above - full), fullSum, aboveSum - fullSum}
}

// findLevel finds the level for a given open, starting from the last one.
func (q *quota) findLevel(z []float64, open float64) tally {
	below, above := math.Inf(-1), math.Inf(1)
	var t tally
	for range maxNewtons {
		level := q.level
		t = count(z, level, open)
		sum := float64(t.full*open) + t.partlySum - float64(t.partly*level)
		excess := 0.0
		if level > 0 || level == 0 && sum > q.hi*open {
			excess = sum - float64(q.hi*open)
		} else if level < 0 || sum < q.lo*open {
			excess = sum - float64(q.lo*open)
		}
		if math.Abs(excess) < tiny {
			break
		}
		if excess > 0 {
			below = level
		} else {
			above = level
		}
		next := level + excess/t.partly
		if t.partly == 0 {
			next = nextCorner(z, level, open, excess > 0) + excess/max(1, math.Abs(excess)/open)
		}
		if next*level < 0 && below < 0 && above > 0 {
			next = 0
		} else if next <= below || next >= above {
			next = (below + above) / 2
		}
		if math.IsInf(next, 0) {
			break
		}
		q.level = next
	}
	return t
}

// nextCorner returns the nearest level, upward or downward, at which an item
// leaves its bound.
func nextCorner(z []float64, level, open float64, up bool) float64 {
	if up {
		corner := math.Inf(1)
		for _, v := range z {
			if v > level && v < corner {
				corner = v
			}
		}
		return corner - open
	}
	corner := math.Inf(-1)
	for _, v := range z {
		if v <= level && v > corner {
			corner = v
		}
	}
	return corner
}

// project sets open and level to those of the point nearest to z, given a bonus
// for each unit of open.
func (q *quota) project(z, scratch []float64, bonus float64) {
	if !q.mayClose {
		q.findLevel(z, 1)
		return
	}
	pull := bonus + float64(q.inertia*q.open)
	mayBeZero := true
	if q.open == 0 {
		gain := q.gainOfOpening(z, scratch, -pull) + pull
		if gain <= 0 {
			return
		}
		q.open, mayBeZero = min(1, gain/(q.lo+q.inertia)), false
	}
	below, above := 0.0, 1+tiny
	for range maxNewtons {
		open := q.open
		t := q.findLevel(z, open)
		rise, stiff := t.fullSum+pull, t.full+q.inertia
		if q.level != 0 && t.partly > 0 {
			short := q.lo - t.full
			if q.level > 0 {
				short = q.hi - t.full
			}
			rise += short * t.partlySum / t.partly
			stiff += short * short / t.partly
		}
		next := min(1, rise/stiff)
		if math.Abs(next-open) < tiny {
			return
		}
		if next > open {
			below = open
		} else {
			above = open
		}
		if next <= 0 && mayBeZero {
			mayBeZero = false
			if q.gainOfOpening(z, scratch, -pull)+pull <= 0 {
				q.open = 0
				return
			}
		}
		if next <= below || next >= above {
			next = (below + above) / 2
		}
		q.open = max(next, tiny)
	}
	q.findLevel(z, q.open)
}

// gainOfOpening returns the greatest sum of lo to hi of the values, or else some
// number at most ceiling if that sum is.
func (q *quota) gainOfOpening(z, scratch []float64, ceiling float64) float64 {
	t := count(z, q.level, math.Inf(1))
	if gain := t.partlySum - float64(t.partly*q.level) + max(q.level*q.lo, q.level*q.hi); gain <= ceiling {
		return gain
	}
	t = count(z, 0, math.Inf(1))
	if q.lo <= t.partly && t.partly <= q.hi {
		q.level = 0
		return t.partlySum
	}
	taken := min(int(min(max(t.partly, q.lo), q.hi)), len(z))
	if taken == 0 {
		return 0
	}
	best := append(scratch[:0], z...)
	q.level = selectGreatest(best, taken)
	gain := 0.0
	for _, v := range best[:taken] {
		gain += v
	}
	return gain
}

// selectGreatest moves the k greatest values to the front, and returns the least of those.
//
// Source: Hoare, 1961.
func selectGreatest(values []float64, k int) float64 {
	for lo, hi := 0, len(values)-1; lo < hi; {
		pivot, i, j := values[(lo+hi)/2], lo, hi
		for i <= j {
			for values[i] > pivot {
				i++
			}
			for values[j] < pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < k-1 {
			lo = i
		}
		if k-1 < i {
			hi = j
		}
	}
	return values[k-1]
}
