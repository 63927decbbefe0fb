package cut

import (
	"math"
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
	if half := t.smallerHalf(); half != nil {
		return t.split(half)
	}
	w := t.begin()
	defer w.release()
	if !w.propagate() {
		t.lowerBound(-far)
	}
	for i, step := range [...]func(*worker){t.strengthen, t.aimLower, t.plunge, t.searchNearby, t.branchAndBound} {
		if !t.settle(w) {
			return nil
		}
		t.trace(w, []string{"lp", "cut", "lower", "dive", "nearby"}[i])
		if w.worthShrinking() {
			return t.shrink(w, -far)
		}
		step(w)
	}
	if !t.settle(w) {
		return nil
	}
	return t.shrink(w, -far)
}

func (w *worker) worthShrinking() bool { return float64(len(w.trail)) > par[24]*float64(w.m.cols()) }

// begin returns a worker whose basis follows the guide.
func (t *task) begin() *worker {
	t.relax()
	t.clock.spend(int64(8*t.size + 20*len(t.rows)))
	w := newWorker(t.model, t.clock, t.deadline, t.history)
	if t.prices == nil {
		w.lp.Load(t.basis)
		return w
	}
	w.lp.Crash(t.basis, t.scaled(t.prices), func() bool { return !w.running() })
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
	if w.need = t.need; t.bound >= t.need && !w.fixByProof(&w.proof) {
		t.lowerBound(-far)
	}
	w.settled = w.lp.Work()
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
		c.need = max(c.need, ceilDiv(max(excluded+1, t.need)-c.way.offset, c.way.step))
	}
	return c
}

// penalties returns the magnitudes of the free columns' reduced weights, in order.
func (w *worker) penalties() []float64 {
	var list []float64
	for c, d := range w.proof.reduced {
		if w.isFree(int32(c)) {
			list = append(list, math.Ldexp(float64(abs(d)), -int(w.proof.shift)))
		}
	}
	slices.Sort(list)
	w.work += int64(50 * len(list))
	return list
}

// aimLower seeks solutions ever further under the bound, so that each search costs
// a few times the last, until one succeeds or they grow dear.
func (t *task) aimLower(w *worker) {
	if t.aimed || t.cols() <= int(par[35]) {
		return
	}
	t.aimed = true
	stop := t.clock.now + int64(par[26])*int64(t.size)
	step, last := max(1, par[37]*w.typicalPenalty()), int64(t.size)*30
	for t.unfinished() && t.clock.now < stop {
		target, start := t.bound+1-int64(min(step, far/2)), t.clock.now
		if float64(target-t.need) < step/2 {
			return
		}
		t.aimAt(w, target, stop+(stop-start))
		work := t.clock.now - start
		step, last = max(1, step*min(2, max(0.5, math.Log(par[27])/math.Log(max(1.01, float64(work)/float64(last)))))), work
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

// typicalPenalty returns the mean magnitude of the free columns' reduced weights.
func (w *worker) typicalPenalty() (mean float64) {
	for c, d := range w.proof.reduced {
		if w.isFree(int32(c)) {
			mean += float64(abs(d))
		}
	}
	return math.Ldexp(mean, -int(w.proof.shift)) / float64(max(1, w.m.cols()-len(w.trail)))
}

// strengthen adds rounds of cuts while they pay.
func (t *task) strengthen(w *worker) {
	s, typical := newSeparator(w), w.typicalPenalty()
	s.deep = t.deep
	for stalls := 0; stalls < int(par[20]) && !w.worthShrinking(); {
		before := w.lp.Objective()
		if !s.round() {
			break
		}
		if !t.settle(w) {
			return
		}
		t.trace(w, "cuts")
		if before-w.lp.Objective() < par[21]*min(before-float64(t.need)+0.1, max(typical, 1)) {
			stalls++
		}
	}
	if slices.ContainsFunc(t.rows[t.rules:], func(r row) bool { return r.kind == cut }) {
		w.replaceCuts(nil)
	}
}

// plunge dives for a solution.
func (t *task) plunge(w *worker) {
	if !t.dived && par[28] > 0 {
		t.dived = true
		t.offer(w.dive(nil))
	}
}

// searchNearby searches the columns on which the best solution and the relaxation
// disagree, and those that are cheap to change.
func (t *task) searchNearby(w *worker) {
	if t.hint == nil || t.nesting > 0 || par[29] == 0 {
		return
	}
	penalties := w.penalties()
	if len(penalties) == 0 {
		return
	}
	dear := int64(math.Ldexp(penalties[int(par[30]*float64(len(penalties)))], int(w.proof.shift)))
	fixed := slices.Clone(w.trail)
	for c, x := range w.lp.Values() {
		if l := literalOf(int32(c), t.hint[c]); w.isFree(l.col()) && l.at(x) > 1-integralTolerance && (t.isSwitch[c] || abs(w.proof.reduced[c]) >= dear) {
			fixed = append(fixed, l)
		}
	}
	if 2*len(fixed) < t.cols() {
		return
	}
	if c := t.descend(slices.Clone(t.rows), fixed, t.lessons(w), far); c != nil {
		c.nesting++
		c.deadline = min(c.deadline, t.clock.now+int64(par[29])*int64(t.size))
		c.solve()
	}
}
