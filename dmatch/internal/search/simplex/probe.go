package simplex

// This file lets a caller try a few fixings and pivots, and take them back. The
// factor only grows meanwhile, so undoing costs a copy of the state and no factoring.

// checkpoint is a state to which a solver can return without factoring.
type checkpoint struct {
	state
	open    bool
	inverse []float64
	fixed   []int32 // the columns fixed since, which were free before
}

func (t *state) copyFrom(from *state) {
	t.x, t.reduced = append(t.x[:0], from.x...), append(t.reduced[:0], from.reduced...)
	t.dir, t.pos = append(t.dir[:0], from.dir...), append(t.pos[:0], from.pos...)
	t.basics, t.varAt = append(t.basics[:0], from.basics...), append(t.varAt[:0], from.varAt...)
	t.objective = from.objective
}

// BeginProbes remembers the current state, for [Solver.Undo]. Until
// [Solver.EndProbes], only free columns may be fixed, and a solve that would need
// a fresh factor ends unfinished.
func (s *Solver) BeginProbes() {
	// Every probe pays for the updates made so far, so they go stale sooner.
	const sooner = 4
	s.applyMoves()
	if sooner*s.updateCost > s.factorCost || sooner*s.factor.etas.count() > s.factor.room {
		s.refactor(nil)
	}
	s.probe.copyFrom(&s.state)
	s.probe.inverse = append(s.probe.inverse[:0], s.factor.inverse...)
	s.probe.open = true
}

// Undo returns to the state at [Solver.BeginProbes].
func (s *Solver) Undo() {
	s.applyMoves()
	size := len(s.probe.inverse)
	for _, row := range s.rowAt[size:] {
		if row >= 0 {
			s.home[row] = -1
		}
	}
	s.rowAt = s.rowAt[:size]
	s.factor.truncate(size)
	s.factor.inverse = append(s.factor.inverse[:0], s.probe.inverse...)
	s.copyFrom(&s.probe.state)
	for _, col := range s.probe.fixed {
		s.lo[col], s.hi[col] = 0, 1
	}
	s.probe.fixed = s.probe.fixed[:0]
	s.relist()
	s.factor.ops += int64(len(s.pos)/2 + copyWork*size)
}

// EndProbes keeps the current state, and forgets the remembered one.
func (s *Solver) EndProbes() { s.probe.open, s.probe.fixed = false, s.probe.fixed[:0] }
