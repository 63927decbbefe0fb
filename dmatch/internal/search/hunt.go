package search

// Hunting for a solution that ties with the relaxation.
//
// When the target equals the relaxation's value, no branch loses anything until
// it becomes infeasible, so the tree is blind, and can spend long below one early
// mistake. Fresh dives from the root, each with the ties broken at random, do not
// share that fate. They go first, and then get half as much work as the tree.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// firstHunts is the number of pairs of dives before the tree begins.
const firstHunts = 2

// hunter dives on two lanes from one saved state.
type hunter struct {
	start  lagrange.Snapshot
	lanes  [2]*lane
	credit int64 // the work that it is owed
}

// newHunter returns nil if the relaxation is too large to copy.
func newHunter(root *lane) *hunter {
	if root.relax.Bytes() > maxCloneBytes {
		return nil
	}
	h := &hunter{lanes: [2]*lane{root.clone(), root.clone()}}
	root.relax.Save(&h.start)
	return h
}

// dives makes a pair of dives for least, and returns their outcomes and work.
func (h *hunter) dives(s *stage, least graph.Weight) (found [2][]bool, work int64) {
	s.inPairs(func(i int) {
		l, rng := h.lanes[i], s.random(i)
		l.relax.Restore(&h.start)
		l.relax.Tilt(func(program.Col) float64 { return float64(2*rng.Float64()) - 1 })
		found[i] = l.dive(least)
	})
	work = h.lanes[0].bill() + h.lanes[1].bill()
	s.work += work
	return found, work
}

// hunt makes a pair of dives in the core, and returns their work.
func (t *tree) hunt() int64 {
	found, work := t.hunter.dives(t.stage, t.least())
	t.offerFromCore(found[0])
	t.offerFromCore(found[1])
	return work
}

// huntBeside gives the hunter, if there is one, its due for work of the tree's.
func (t *tree) huntBeside(work int64) {
	if h := t.hunter; h != nil {
		for h.credit += work / 2; h.credit > 0 && !t.done(); {
			h.credit -= t.hunt()
		}
	}
}
