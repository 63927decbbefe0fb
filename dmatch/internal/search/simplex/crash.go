package simplex

// This file starts the simplex from prices that another method has found.
//
// The basic variables' costs are first shifted to agree with the prices. Each
// shift is then undone by one dual step that does not raise the bound, so the
// whole costs at most an iteration a row.

import "math"

// Crash installs a basis, as Load does, and pivots to one whose bound is no worse
// than that of the given prices by row. It stops early if halt returns true.
func (s *Solver) Crash(basis []Place, prices []Entry, halt func() bool) {
	basis = append([]Place(nil), basis...)
	for len(basis) < len(s.pos) {
		place := LeftOut
		if len(basis) < int(s.cols) {
			place = AtLower
		}
		basis = append(basis, place)
	}
	for _, y := range prices {
		if basis[s.cols+y.Index] == LeftOut {
			basis[s.cols+y.Index] = Basic
		}
	}
	s.install(basis)
	s.price(prices)
	var shifts []Entry
	for _, v := range s.varAt {
		if d := s.reduced[v]; math.Abs(d) > s.dualTolerance {
			shifts = append(shifts, Entry{v, d})
			s.cost[v] -= d
		}
	}
	s.recompute()
	for _, shift := range shifts {
		if halt() {
			break
		}
		if s.stale() {
			s.refactor(nil)
		}
		if at := s.pos[shift.Index]; at >= 0 {
			s.iterate(at, shift.Value > 0, shift.Value)
		}
		s.cost[shift.Index] += shift.Value
	}
	if len(shifts) > 0 {
		s.Load(s.Save(basis))
	}
}
