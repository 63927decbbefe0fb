package estimate

import "github.com/gfactor/gfactor/factor/internal/problem"

func (s *Estimator) arcsAt(v int) []arc { return s.arcs[s.start[v]:s.start[v+1]] }

// keysOf returns what each of the arcs gains beyond the dual at its head.
func (s *Estimator) keysOf(arcs []arc) []price {
	duals, keys := s.duals, s.keys[:len(arcs)]
	for i, a := range arcs {
		keys[i] = a.gain - duals[a.head]
	}
	return keys
}

// sweep moves every dual once, writing it into a list that may be the
// duals themselves.
func (s *Estimator) sweep(into []price, eighths int64) (found faults) {
	found.owed = s.sweepGroups(eighths)
	duals, rounding := s.duals, price(1)<<s.up/4
	for v, r := range s.ranges {
		arcs, y := s.arcsAt(v), duals[v]
		if len(arcs) == 0 {
			continue
		}
		var lo, hi, floor price
		if s.floors != nil {
			floor = s.floors[v]
		}
		if r.Hi <= 2 {
			best := threeBest(arcs, duals)
			lo, hi = interval(r, floor, best[r.Hi&3], best[(r.Hi+1)&3], best[r.Lo&3], best[(r.Lo+1)&3])
		} else {
			var wrong int
			lo, hi, wrong = intervalOfMany(s.keysOf(arcs), r, y, floor)
			found.owed += int64(wrong) * int64(len(arcs))
		}
		if off := max(lo-y, y-hi); off > rounding {
			found.astray++
			found.distance += int64(off)
		}
		into[v] = relaxed(y, lo, hi, floor, r, eighths)
	}
	return found
}

// relaxed moves y towards the middle of lo and hi, or past it. It stops at the
// floor, beyond which another end of the range r would apply.
func relaxed(y, lo, hi, floor price, r problem.Range, eighths int64) price {
	next := int64(y) + (int64(lo+hi)>>1-int64(y))*eighths>>3
	if r.Lo < r.Hi {
		if lo >= floor {
			next = max(next, int64(floor))
		}
		if hi <= floor {
			next = min(next, int64(floor))
		}
	}
	return price(min(max(next, -maxPrice), maxPrice))
}

// interval returns the duals that give a vertex a degree in r: its highest above
// the floor, its lowest below, and any at the floor itself. Among its keys,
// largest first, number r.Hi is atHi and the next pastHi, and likewise for r.Lo.
// Those that do not exist are absent.
func interval(r problem.Range, floor, atHi, pastHi, atLo, pastLo price) (lo, hi price) {
	switch {
	case r.Lo == r.Hi:
		lo, hi = pastHi, atHi
	case atHi > floor:
		return max(pastHi, floor), atHi
	case r.Lo > 0 && pastLo < floor:
		lo, hi = pastLo, min(atLo, floor)
	default:
		return floor, floor
	}
	if lo == absent {
		lo = hi
	} else if hi == absent {
		hi = lo
	}
	return lo, hi
}

// threeBest returns the three largest keys, from index 1, without a branch.
func threeBest(arcs []arc, duals []price) [4]price {
	var first, second, third price = absent, absent, absent
	for _, a := range arcs {
		key := a.gain - duals[a.head]
		third = max(third, min(second, key))
		second = max(second, min(first, key))
		first = max(first, key)
	}
	return [4]price{absent, first, second, third}
}

// intervalOfMany is interval for any range that ends above 0. It also returns by
// how many edges the dual y misses the range.
func intervalOfMany(keys []price, r problem.Range, y, floor price) (lo, hi price, wrong int) {
	var paying, taken int32
	for _, key := range keys {
		paying -= (floor - key) >> 31
		taken -= (y - key) >> 31
	}
	want := paying
	lo, hi = floor, floor
	switch {
	case r.Lo == r.Hi || paying >= r.Hi:
		at, past := ranked(keys, int(r.Hi), y)
		lo, hi = interval(r, floor, at, past, absent, absent)
		want = r.Hi
	case r.Lo > 0 && paying <= r.Lo:
		at, past := ranked(keys, int(r.Lo), y)
		lo, hi = interval(r, floor, absent, absent, at, past)
		want = r.Lo
	}
	if y < lo || y > hi {
		wrong = int(max(taken-want, want-taken))
	}
	return lo, hi, wrong
}
