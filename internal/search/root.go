package search

// The root: prices first, then a dive for a solution on one lane while the other
// goes on lowering the bound. Most allocations end here.

import "math"

const (
	// maxCloneBytes is the size of relaxation beyond which the root has one lane.
	maxCloneBytes = 100 << 20
	// maxRootStrides ends a search for prices that does not converge.
	maxRootStrides = 100
)

func (s *stage) solveRoot() {
	root := s.root
	s.warmUp()
	if s.over() {
		return
	}
	if root.relax.Bytes() > maxCloneBytes {
		s.offer(root.dive(s.weight+1, firstPush))
		root.relax.Relent()
		s.work += root.bill()
		return
	}
	diver := root.clone()
	var found []bool
	logf("spread %.2f", root.relax.Spread())
	s.together(func() {
		if diver.relax.Spread() > T("flat", 2) {
			diver.tilt(s.guide())
		}
		found = diver.dive(s.weight+1, firstPush)
	}, s.convergeRoot)
	s.offer(found)
	root.odd, s.dived = diver.odd, found != nil
	if found == nil && s.best != nil && T("polish", 1) > 0 {
		s.offer(root.polish(s.best, s.weight+1))
	}
	s.work += diver.bill()
	if !s.over() {
		s.lower(root.settle(s.wanted(), maxRootStrides).bound)
	}
	s.work += root.bill()
}

var warm = T("warm", 0.01)

// warmUp sweeps until the links are nearly met.
func (s *stage) warmUp() {
	root := s.root
	calm := warm * math.Sqrt(float64(s.p.Rows()))
	i := 0
	for ; i < maxRootStrides && !s.halted(); i++ {
		now := root.relax.Improve()
		s.work += root.bill()
		if now.Violation < calm && i > 1 || now.Estimate < float64(s.weight)-now.Doubt && i%4 == 3 && s.boundRoot() {
			break
		}
	}
	s.boundRoot()
	logf("warm after %d: %d", i, s.external(s.bound))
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
	for i := 1; i <= int(T("conv", 8)); i++ {
		now := s.root.relax.Improve()
		if i%2 == 0 {
			bound, _ := s.root.relax.Bound()
			if s.lower(bound); float64(s.bound) <= now.Estimate+0.01 && now.Doubt < 0.1 || s.ctx.Err() != nil {
				break
			}
		}
	}
	logf("converged %d", s.external(s.bound))
}
