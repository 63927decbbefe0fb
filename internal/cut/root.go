package cut

import (
	"slices"

	"github.com/gfactor/gfactor/internal/simplex"
)

// advance works on t until it is finished, out of time or worth shrinking. In the
// last case it returns the task that carries on.
func (t *task) advance() *task {
	t.offer(t.hint)
	if t.cols() == 0 {
		t.offer([]bool{})
		t.lowerBound(-far)
	}
	if t.lowerBound(t.bound); !t.unfinished() {
		return nil
	}
	w := t.begin()
	defer w.release()
	if !w.propagate() {
		t.lowerBound(-far)
	}
	if !t.settle(w) {
		return nil
	}
	t.trace(w, "lp")
	if par[63] > 0 {
		return nil
	}
	if !t.strengthen(w) {
		return nil
	}
	if t.best == nil && 5*len(w.trail) < t.cols() {
		t.offer(w.dive(nil, far/2))
		if !t.settle(w) {
			return nil
		}
		t.trace(w, "dive")
	}
	if 5*len(w.trail) < t.cols() && (!t.branchAndBound(w) || !t.settle(w)) {
		return nil
	}
	return t.shrink(w)
}

// begin returns a worker whose basis follows the guide.
func (t *task) begin() *worker {
	t.relax()
	t.clock.spend(int64(8*t.size + 20*len(t.rows)))
	w := newWorker(t.model, t.clock, t.deadline, t.history)
	if t.prices == nil {
		w.lp.Load(t.basis)
		return w
	}
	for i, y := range t.prices {
		t.prices[i].Value /= t.units[y.Index]
	}
	w.lp.Crash(t.basis, t.prices, func() bool { return !w.running() })
	w.running()
	t.trace(w, "crash")
	return w
}

// settle solves the root's relaxation, and draws what follows from it. It reports
// whether there is more to do.
func (t *task) settle(w *worker) bool {
	if !t.unfinished() {
		return false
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
	if w.need = t.need; t.bound >= t.need && !w.fixByProof(&w.proof) {
		t.lowerBound(-far)
	}
	return w.running() && t.unfinished()
}

// lessons returns what the settled worker w has to teach a child.
func (t *task) lessons(w *worker) guide {
	prices := w.lp.Duals([]simplex.Entry{})
	for i, y := range prices {
		prices[i].Value *= t.units[y.Index]
	}
	return guide{t.hint, w.lp.Save(nil), prices, w.history.costs}
}

// shrink returns the task of what the settled worker w leaves open.
func (t *task) shrink(w *worker) *task {
	rows := slices.Clone(t.rows)
	w.proof.narrow(rows, w.proof.margin(w.need))
	return t.descend(rows, w.trail, t.lessons(w), -far)
}

// strengthen adds rounds of cuts while they pay. It reports whether there is more to do.
func (t *task) strengthen(w *worker) bool {
	s, first := newSeparator(w), w.lp.Objective()
	for stalls := 0; stalls < int(par[20]) && 5*len(w.trail) < t.cols(); {
		before := w.lp.Objective()
		if !s.round() {
			break
		}
		if !t.settle(w) {
			return false
		}
		t.trace(w, "cuts")
		if now := w.lp.Objective(); before-now < par[21]*(first-now)+0.01 {
			stalls++
		}
	}
	w.replaceCuts(nil)
	return t.settle(w)
}
