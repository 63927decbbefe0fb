package cuts

// This file takes a model through its steps: split it into components, test its
// divisibility, solve the relaxation, add cuts, dive, search in rounds, branch. After each
// the root is solved: its relaxation is optimal, its dual bound is current, and the
// columns that this forces are fixed. Once enough are, a presolved child takes over
// (a restart), so a chain of such children shrinks geometrically.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/exact"
)

// advance works on t until it is finished, out of time or worth shrinking. In the
// last case it returns the task that carries on.
func (t *task) advance() *task {
	if t.cols() == 0 {
		t.offer([]bool{})
		t.lowerBound(-infinity)
	}
	t.lowerBound(t.bound)
	if !t.unfinished() {
		return nil
	}
	if half := t.smallerHalf(); half != nil {
		return t.split(half)
	}
	t.clock.Spend(int64(passWork * len(t.uses)))
	if t.failsDivisibility() {
		t.lowerBound(-infinity)
		return nil
	}
	if rows, fixed, saved := t.containments(); float64(saved) > containedShare*float64(t.constraints) {
		return t.descend(rows, fixed, t.warmStart, -infinity)
	}
	w := t.begin()
	defer w.release()
	if !w.propagate() {
		t.lowerBound(-infinity)
	}
	for _, step := range [...]func(*worker){t.addCuts, t.dive, t.searchTargets, t.branchAndBound} {
		if !t.solveRoot(w) {
			return nil
		}
		if w.worthShrinking() || t.worthRebasing(w) {
			return t.shrink(w, -infinity)
		}
		step(w)
	}
	if !t.solveRoot(w) {
		return nil
	}
	return t.shrink(w, -infinity)
}

func (w *worker) worthShrinking() bool {
	return float64(len(w.trail)) > shrinkShare*float64(w.m.cols())
}

// begin returns a worker whose basis follows the warm start.
func (t *task) begin() *worker {
	t.relax()
	t.clock.Spend(int64(relaxWork*t.size + relaxRowWork*len(t.rows)))
	w := newWorker(t.model, t.clock, t.deadline)
	if t.prices == nil {
		w.lp.Load(t.basis)
	} else {
		w.lp.Crash(t.basis, t.scaled(t.prices), w.halted)
	}
	w.charge()
	return w
}

// solveRoot solves the root's relaxation, and draws what follows from it. It reports
// whether there is more to do.
func (t *task) solveRoot(w *worker) bool {
	if !t.unfinished() {
		return false
	}
	if w.cutoff == t.cutoff && w.solvedAt == w.lp.Work() {
		return true
	}
	w.cutoff = t.cutoff
	if w.solve() == refuted {
		t.lowerBound(-infinity)
		return false
	}
	t.lowerBound(w.dualBound.bound())
	if !slices.ContainsFunc(w.lp.Values(), fractional) {
		t.offer(w.rounded())
	}
	w.cutoff = t.cutoff
	if t.bound >= t.cutoff && !w.fixByReducedCost() {
		t.lowerBound(-infinity)
	}
	w.solvedAt = w.lp.Work()
	return w.running() && t.unfinished()
}

// handOver returns what the solved worker w has to teach a child.
func (t *task) handOver(w *worker) warmStart {
	prices := w.lp.Duals(nil)
	for i, y := range prices {
		prices[i].Value *= t.units[y.Index]
	}
	return warmStart{w.lp.Save(nil), prices}
}

// shrink returns the task of what the solved worker w leaves open for solutions
// heavier than excluded.
func (t *task) shrink(w *worker, excluded int64) *task {
	rows, margin := slices.Clone(t.rows), w.dualBound.margin(max(w.cutoff, excluded+1))
	if margin < 0 {
		t.lowerBound(excluded)
		return nil
	}
	w.dualBound.narrow(rows, margin)
	c := t.descend(rows, w.dualBound.forced(slices.Clone(w.trail), w.value, margin), t.handOver(w), excluded)
	if c != nil {
		c.cutoff = max(c.cutoff, c.fromParent.inner(excluded+1))
	}
	return c
}

// meanReducedCost returns the mean magnitude of the free columns' reduced costs.
func (w *worker) meanReducedCost() (mean float64) {
	for c, d := range w.dualBound.reduced {
		if w.isFree(int32(c)) {
			mean += float64(exact.Abs(d))
		}
	}
	return math.Ldexp(mean, -int(w.dualBound.shift)) / float64(max(1, w.m.cols()-len(w.trail)))
}
