package cuts

// This file takes a model through its stages: split it, count, solve the relaxation,
// cut, aim, dive, search nearby, branch. After each the root is settled: its relaxation
// is solved, its proof is current, and the columns that the proof forces are fixed.
// Once enough are, a presolved child takes over, so a chain of such children shrinks
// geometrically.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/exact"
)

// shrinkShare is the share of the columns that must be fixed for a fresh start to pay.
const shrinkShare = 0.25

// advance works on t until it is finished, out of time or worth shrinking. In the
// last case it returns the task that carries on.
func (t *task) advance() *task {
	t.offer(t.hint)
	if t.cols() == 0 {
		t.offer([]bool{})
		t.lowerBound(-far)
	}
	t.lowerBound(t.bound)
	if !t.unfinished() {
		return nil
	}
	if half := t.smallerHalf(); half != nil {
		return t.split(half)
	}
	t.clock.spend(int64(4 * len(t.uses)))
	if t.failsDivisibility() {
		t.lowerBound(-far)
		return nil
	}
	w := t.begin()
	defer w.release()
	if !w.propagate() {
		t.lowerBound(-far)
	}
	for _, step := range [...]func(*worker){t.strengthen, t.aimLower, t.dive, t.searchNearby, t.branchAndBound} {
		if !t.settle(w) {
			return nil
		}
		if w.worthShrinking() || t.worthRebasing(w) {
			return t.shrink(w, -far)
		}
		step(w)
	}
	if !t.settle(w) {
		return nil
	}
	return t.shrink(w, -far)
}

func (w *worker) worthShrinking() bool {
	return float64(len(w.trail)) > shrinkShare*float64(w.m.cols())
}

// begin returns a worker whose basis follows the guide.
func (t *task) begin() *worker {
	t.relax()
	t.clock.spend(int64(8*t.size + 20*len(t.rows)))
	w := newWorker(t.model, t.clock, t.deadline, t.history)
	if t.prices == nil {
		w.lp.Load(t.basis)
	} else {
		w.lp.Crash(t.basis, t.scaled(t.prices), w.halted)
	}
	w.charge()
	return w
}

// settle solves the root's relaxation, and draws what follows from it. It reports
// whether there is more to do.
func (t *task) settle(w *worker) bool {
	if !t.unfinished() {
		return false
	}
	if w.need == t.need && w.settled == w.lp.Work() {
		return true
	}
	w.need = t.need
	if w.solve() == refuted {
		t.lowerBound(-far)
		return false
	}
	t.lowerBound(w.proof.bound())
	if !slices.ContainsFunc(w.lp.Values(), fractional) {
		t.offer(w.rounded())
	}
	w.need = t.need
	if t.bound >= t.need && !w.fixByProof(&w.proof) {
		t.lowerBound(-far)
	}
	w.settled = w.lp.Work()
	return w.running() && t.unfinished()
}

// lessons returns what the settled worker w has to teach a child.
func (t *task) lessons(w *worker) guide {
	prices := w.lp.Duals(nil)
	for i, y := range prices {
		prices[i].Value *= t.units[y.Index]
	}
	return guide{t.hint, w.lp.Save(nil), prices, w.history.costs}
}

// shrink returns the task of what the settled worker w leaves open for solutions
// heavier than excluded.
func (t *task) shrink(w *worker, excluded int64) *task {
	rows, margin := slices.Clone(t.rows), w.proof.margin(max(w.need, excluded+1))
	if margin < 0 {
		t.lowerBound(excluded)
		return nil
	}
	w.proof.narrow(rows, margin)
	c := t.descend(rows, w.proof.forced(slices.Clone(w.trail), w.value, margin), t.lessons(w), excluded)
	if c != nil {
		c.need = max(c.need, c.way.inner(excluded+1))
	}
	return c
}

// typicalPenalty returns the mean magnitude of the free columns' reduced weights.
func (w *worker) typicalPenalty() (mean float64) {
	for c, d := range w.proof.reduced {
		if w.isFree(int32(c)) {
			mean += float64(exact.Abs(d))
		}
	}
	return math.Ldexp(mean, -int(w.proof.shift)) / float64(max(1, w.m.cols()-len(w.trail)))
}
