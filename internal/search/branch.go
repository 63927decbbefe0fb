package search

// Closing the gap that the root leaves, in rounds.
//
// A round asks only for solutions that reach a target just under the bound. That
// rules out most columns at once, and the rest is searched depth first. If the
// round finds a solution, its best is optimal. If not, the bound falls below the
// target, and the next round aims lower, so that each costs a few times the last.

import (
	"math"

	"github.com/gfactor/gfactor/graph"
)

func (s *stage) branch() {
	if s.over() {
		return
	}
	s.root.sharpen(s.wanted())
	if s.work += s.root.bill(); s.boundRoot() {
		return
	}
	defer s.rival.close()
	if s.rival.credit = -headStart * s.root.work() / leaderShare; s.root.odd || len(s.p.Floors) > 0 {
		s.rival.credit, s.rival.leads = 0, true
		s.grant(s.root.work())
	}
	costs := newPseudocosts(s.p)
	step := max(1, float64(s.bound-s.weight)/T("first", 3))
	if !s.dived && T("dived", 1) > 0 || s.best == nil {
		step = max(1, min(step, s.root.relax.Scale()))
	}
	var lastWork int64
	for !s.over() {
		target := s.wanted()
		if float64(s.bound-target+1) > 1.5*step {
			target = s.bound + 1 - graph.Weight(math.Round(step))
		}
		before := s.work
		s.searchRound(target, costs)
		work := s.work - before
		logf("round %d: %d <= %d, work %dms", s.external(target), s.external(s.weight), s.external(s.bound), work/1e6)
		growth := 1.0
		if lastWork > 0 {
			growth = max(1.01, float64(work)/float64(lastWork))
			step = max(1, step*min(T("smax", 2), max(0.5, math.Log(4)/math.Log(growth))))
		}
		lastWork = work
	}
}
