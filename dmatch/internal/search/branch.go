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
	"github.com/gfactor/gfactor/internal/algo/portable"
)

// branch goes on from the root. The first round aims a third of the way down to
// the root's solution, if a dive found that, since it is then likely to be close.
func (s *stage) branch(dived bool) {
	if s.over() {
		return
	}
	s.root.sharpen(s.wanted())
	s.work += s.root.bill()
	if s.boundRoot() {
		return
	}
	s.roamer = newRoamer(s.root.work())
	defer s.rival.close()
	s.enterRival()
	costs := &pseudocosts{of: map[subject][2]history{}}
	step := max(1, float64(s.bound-s.weight)/3)
	if !dived {
		step = max(1, min(step, s.root.relax.Typical()/2))
	}
	for lastWork := int64(0); !s.over(); {
		target := s.wanted()
		if float64(s.bound-target+1) > 1.5*step {
			target = s.bound + 1 - graph.Weight(math.Round(step))
		}
		before := s.work
		s.searchRound(target, costs)
		work := s.work - before
		if lastWork > 0 {
			// Work grows about exponentially with the step. Aim at four times as much.
			growth := max(1.01, float64(work)/float64(lastWork))
			step = max(1, step*min(2, max(0.5, portable.Log(4)/portable.Log(growth))))
		}
		lastWork = work
	}
}
