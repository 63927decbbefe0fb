package search

// Hunting for a solution that ties with the relaxation.
//
// When the target equals the relaxation's value, no branch loses anything until
// it becomes infeasible, so the tree is blind, and can spend long below one early
// mistake. Fresh dives from the root, each with the ties broken at random, do not
// share that fate. They go first, and then get half as much work as the tree.

import (
	"github.com/gfactor/gfactor/internal/program"
	"github.com/gfactor/gfactor/internal/relax"
)

// firstHunts is the number of pairs of dives before the tree begins.
const firstHunts = 2

// hunter dives on two lanes from one saved state.
type hunter struct {
	start  relax.Snapshot
	lanes  [2]*lane
	credit int64 // the work that it is owed
}

func newHunter(root *lane) *hunter {
	h := &hunter{lanes: [2]*lane{root.clone(), root.clone()}}
	root.relax.Save(&h.start)
	return h
}

// hunt makes one pair of dives, and returns their work.
func (t *tree) hunt() (work int64) {
	var found [2][]bool
	t.inPairs(func(i int) {
		l, rng := t.hunter.lanes[i], t.random(i)
		l.relax.Restore(&t.hunter.start)
		l.relax.Tilt(func(program.Col) float64 { return 2*rng.Float64() - 1 })
		found[i] = l.dive(t.least())
	})
	for i, l := range t.hunter.lanes {
		t.offerFromCore(found[i])
		work += l.bill()
	}
	t.work += work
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
