package cuts

// This file looks for solutions just under the bound, in the rounds of [tree.Targets].
// Each round is a task of its own, on the smaller model that its target leaves.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
)

// searchTargets runs rounds until one succeeds, they grow dear, or the cutoff is near.
func (t *task) searchTargets(w *worker) {
	if t.targeted || t.cols() <= leastTargetCols || !t.clock.Allows("cut-targets") {
		return
	}
	t.targeted = true
	stop := t.clock.Now + targetEffort*int64(t.size)
	targets := tree.Targets{Step: firstStep * w.meanReducedCost(), LastWork: firstTargetEffort * int64(t.size)}
	for t.unfinished() && t.clock.Now < stop {
		target, start := int64(targets.Next(graph.Weight(t.bound), graph.Weight(t.cutoff))), t.clock.Now
		if target == t.cutoff {
			return
		}
		if c := t.shrink(w, target-1); c != nil {
			c.deadline = min(c.deadline, stop+(stop-start))
			c.solve()
		}
		work := t.clock.Now - start
		targets.Done(work)
		// A dear round shows that weaker cuts are worth their cost too.
		if work > dearRoundEffort*int64(t.size) && t.solveRoot(w) {
			t.addCutsFor(w, int64(extraCutShare*float64(work)))
		}
		if !t.solveRoot(w) {
			return
		}
	}
}
