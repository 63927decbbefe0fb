package cuts

// This file separates clique cuts (Padberg, 1973): of columns that conflict in pairs, at most
// one is taken. Two conflict if some constraint has no room for both, so the conflict graph
// is read from the constraints and never stored.
//
// A clique grows greedily from each fractional column, by falling value. If it is violated,
// the columns at 0 then join it too. A round's work is a small multiple of the model's size.

import (
	"cmp"
	"slices"
)

// cliqueFinder is the state of one call of separateCliques.
type cliqueFinder struct {
	*separator
	taken      []int64 // by constraint: the coefficient of one column; all 0 between uses
	seenFrom   []int32 // by column: the last search for rivals that met it
	searches   int32
	candidates []int32 // they conflict with all of the clique
}

func (s *separator) separateCliques() {
	f := cliqueFinder{separator: s, taken: make([]int64, s.m.constraints), seenFrom: make([]int32, s.m.cols())}
	covered, stop := make([]bool, s.m.cols()), s.charge()+cliqueEffort*int64(s.m.size)
	var clique []int32
	for first := range int32(s.m.cols()) {
		if covered[first] || !fractional(s.x[first]) || !s.isFree(first) || s.charge() > stop {
			continue
		}
		f.listRivals(first, true)
		slices.SortStableFunc(f.candidates, func(a, b int32) int { return cmp.Compare(s.x[b], s.x[a]) })
		clique = f.grow(append(clique[:0], first))
		sum := 0.0
		for _, c := range clique {
			sum += s.x[c]
		}
		if sum < 1+leastViolation {
			continue
		}
		f.listRivals(first, false)
		for _, c := range clique {
			covered[c] = true
			f.keepRivals(c)
		}
		for _, c := range f.grow(clique) {
			s.add(c, 1)
		}
		s.propose(1)
	}
}

// listRivals makes candidates of the free columns that conflict with one: those that are
// fractional, or the others.
func (f *cliqueFinder) listRivals(col int32, fractionals bool) {
	f.searches++
	f.candidates, f.seenFrom[col] = f.candidates[:0], f.searches
	for _, u := range f.m.usesOf(col) {
		room := f.rooms[u.index]
		if u.coef <= 0 || u.coef+room.largest <= room.up {
			continue
		}
		terms := f.m.rows[u.index].terms
		for _, t := range terms {
			wanted := fractional(f.x[t.index]) == fractionals && f.isFree(t.index)
			if wanted && u.coef+t.coef > room.up && f.seenFrom[t.index] != f.searches {
				f.candidates, f.seenFrom[t.index] = append(f.candidates, t.index), f.searches
			}
		}
		f.work += int64(testWork * len(terms))
	}
}

// keepRivals keeps the candidates that conflict with a column.
func (f *cliqueFinder) keepRivals(col int32) {
	for _, u := range f.m.usesOf(col) {
		f.taken[u.index] = u.coef
	}
	conflicts := func(u term) bool { return f.taken[u.index] > 0 && f.taken[u.index]+u.coef > f.rooms[u.index].up }
	f.candidates = slices.DeleteFunc(f.candidates, func(c int32) bool {
		f.work += int64(lineWork + readWork*len(f.m.usesOf(c)))
		return !slices.ContainsFunc(f.m.usesOf(c), conflicts)
	})
	for _, u := range f.m.usesOf(col) {
		f.taken[u.index] = 0
	}
}

// grow adds the first candidate to a clique, until none is left or it is too long for a cut.
func (f *cliqueFinder) grow(clique []int32) []int32 {
	for len(f.candidates) > 0 && len(clique) < baseCutLength {
		next := f.candidates[0]
		clique, f.candidates = append(clique, next), f.candidates[1:]
		f.keepRivals(next)
	}
	return clique
}
