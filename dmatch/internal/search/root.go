package search

// The root: prices first, then a dive for a solution on one lane while the other
// goes on lowering the bound. Most allocations end here.

const (
	// maxCloneBytes is the size of relaxation beyond which the root has one lane.
	maxCloneBytes = 100 << 20
	// maxRootStrides ends a search for prices that does not converge.
	maxRootStrides = 100
	// diveStrides is about how long a dive takes.
	diveStrides = 8
)

// solveRoot reports whether its dive found a solution.
func (s *stage) solveRoot() (dived bool) {
	s.warmUp()
	if s.over() {
		return false
	}
	root, least := s.root, s.weight+1
	var found []bool
	if root.relax.Bytes() > maxCloneBytes {
		found = root.insist(least)
		root.relax.Relent()
	} else {
		diver, guide := root.clone(), s.guide()
		s.together(func() {
			diver.lean(guide)
			found = diver.insist(least)
		}, s.convergeRoot)
		root.odd = diver.odd
		s.work += diver.bill()
	}
	s.offer(found)
	if found == nil && s.best != nil && !s.over() {
		s.offer(root.polish(s.best, least))
	}
	if s.best == nil {
		s.offer(make([]bool, s.p.Cols()))
	}
	if !s.over() {
		s.lower(root.settle(s.wanted(), maxRootStrides).bound)
	}
	s.work += root.bill()
	return found != nil
}

// warmUp sweeps until the links are nearly met.
func (s *stage) warmUp() {
	for i := 0; i < maxRootStrides && !s.halted(); i++ {
		now := s.root.relax.Improve()
		s.work += s.root.bill()
		mayBeOver := i%4 == 3 && now.Estimate < float64(s.weight)-now.Doubt
		if s.root.isCalm(now) && i > 1 || mayBeOver && s.boundRoot() {
			break
		}
	}
	s.boundRoot()
}

// boundRoot records the bound at the root's prices, and reports whether the
// stage is over.
func (s *stage) boundRoot() bool {
	bound, _ := s.root.relax.Bound()
	s.lower(bound)
	return s.over()
}

// convergeRoot sweeps for about as long as a dive takes, or until the bound is
// as low as it can go.
func (s *stage) convergeRoot() {
	for range diveStrides / 2 {
		s.root.relax.Improve()
		now := s.root.relax.Improve()
		bound, _ := s.root.relax.Bound()
		s.lower(bound)
		if float64(s.bound) <= now.Estimate+0.01 && now.Doubt < 0.1 || s.ctx.Err() != nil {
			return
		}
	}
}
