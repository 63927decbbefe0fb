package cuts

import "github.com/gfactor/gfactor/internal/algo/portable"

// This file looks for solutions just under the bound. The higher the target, the
// more columns its reduced weights fix, and the smaller the model that is left. The
// searches grow geometrically, so together they cost a few times the last.

const (
	leastAimedCols = 100    // a model no larger is searched at once
	aimingEffort   = 20_000 // the work for each coefficient after which no new target is set
	firstAimEffort = 30     // the work for each coefficient that the first search is compared with
	firstStep      = 0.25   // how far the first target lies under the bound, in typical penalties
	aimGrowth      = 4      // how many times the last each search should cost
	maxStepChange  = 2      // the most by which one step is longer or shorter than the last
)

// aimLower seeks solutions ever further under the bound, so that each search costs
// a few times the last, until one succeeds or they grow dear.
func (t *task) aimLower(w *worker) {
	if t.aimed || t.cols() <= leastAimedCols {
		return
	}
	t.aimed = true
	stop := t.clock.now + aimingEffort*int64(t.size)
	step, last := max(1, firstStep*w.typicalPenalty()), firstAimEffort*int64(t.size)
	for t.unfinished() && t.clock.now < stop {
		target, start := t.bound+1-int64(min(step, far/2)), t.clock.now
		if float64(target-t.need) < step/2 {
			return
		}
		t.aimAt(w, target, stop+(stop-start))
		work := t.clock.now - start
		growth := max(1, float64(work)/float64(max(1, last)))
		change := min(max(portable.Log(aimGrowth)/portable.Log(growth), 1.0/maxStepChange), maxStepChange)
		step, last = max(1, step*change), work
	}
}

// aimAt searches for solutions that reach a target, for which more columns are
// fixed. If there is one, the best is optimal; if not, the bound falls below it.
func (t *task) aimAt(w *worker, target, deadline int64) {
	if c := t.shrink(w, target-1); c != nil {
		c.aimed, c.dived, c.deadline = true, true, min(c.deadline, deadline)
		c.solve()
		w.history.reset(t.history)
	}
}
