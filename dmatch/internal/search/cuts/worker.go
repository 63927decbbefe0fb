package cuts

// This file joins a partial assignment to its relaxation. The simplex's word is never
// taken: a node is refuted only by a constraint, or by a dual bound derived from its prices.

import (
	"math"
	"sync"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// verdict is what solving a relaxation showed.
type verdict int8

const (
	solved   verdict = iota // the values are optimal, and the dual bound is current
	refuted                 // it is proved that no solution reaches the cutoff
	unsolved                // the dual bound is current, but the values mean little
)

// worker is a partial assignment of a model, and the relaxation that follows it.
type worker struct {
	assignment
	lp        simplex.Solver
	dualBound dualBound
	clock     *clock.Clock
	deadline  int64
	cutoff    int64 // only solutions of this weight or more are wanted
	synced    int   // how much of the trail lp has been told
	charged   int64 // how much of lp's work the clock has been told

	solvedAt int64 // lp's work when the root was last solved

	duals    []simplex.Entry
	basis    []simplex.Place
	literals []literal
}

// workers lets the many small models of one search share memory. Nothing that a worker
// did before may sway what it does next.
var workers = sync.Pool{New: func() any { return new(worker) }}

// newWorker returns a worker with nothing fixed and no basis yet.
func newWorker(m *model, c *clock.Clock, deadline int64) *worker {
	w := workers.Get().(*worker)
	w.reset(m)
	w.clock, w.deadline, w.synced, w.charged, w.work = c, deadline, 0, w.lp.Work(), 0
	w.solvedAt = -1
	w.lp.Attach(&m.relaxation)
	return w
}

func (w *worker) release() {
	w.m, w.clock = nil, nil
	workers.Put(w)
}

// charge puts the work done on the clock, and returns the time.
func (w *worker) charge() int64 {
	w.clock.Spend(w.work + w.lp.Work() - w.charged)
	w.work, w.charged = 0, w.lp.Work()
	return w.clock.Now
}

// running charges the work done, and reports whether there is time for more.
func (w *worker) running() bool { return w.charge() < w.deadline && w.clock.Running() }

func (w *worker) halted() bool { return !w.running() }

// load gives the relaxation the current fixings and a basis.
func (w *worker) load(basis []simplex.Place) {
	for c, v := range w.value {
		w.lp.SetBounds(int32(c), float64(max(v, 0)), float64(v&1))
	}
	w.synced = len(w.trail)
	w.lp.Load(basis)
}

// iterate tells the relaxation of new fixings, and pivots at most limit times.
func (w *worker) iterate(objectiveLimit float64, limit int) simplex.Status {
	for _, l := range w.trail[w.synced:] {
		w.lp.Fix(l.col(), float64(1-l&1))
	}
	w.synced = len(w.trail)
	return w.lp.Solve(objectiveLimit, limit, w.halted)
}

// objectiveLimit returns the objective below which a refutation is likely.
func (w *worker) objectiveLimit() float64 { return float64(w.cutoff) - cutoffMargin }

func (w *worker) iterationLimit() int {
	return baseIterations + iterationsPerVariable*(w.m.cols()+len(w.m.rows))
}

// refutes checks in integers whether the solve that just ended rules out the
// cutoff. If not, it leaves the dual bound current.
func (w *worker) refutes(status simplex.Status) bool {
	if status == simplex.Infeasible {
		w.duals = w.lp.Ray(w.duals)
		w.work += w.dualBound.derive(w.m, w.value, nil, w.duals)
		if w.dualBound.bound() < 0 {
			return true
		}
	}
	w.duals = w.lp.Duals(w.duals)
	w.work += w.dualBound.derive(w.m, w.value, w.m.weights, w.duals)
	return w.dualBound.bound() < w.cutoff
}

// solve solves the relaxation.
func (w *worker) solve() verdict {
	for objectiveLimit := w.objectiveLimit(); ; objectiveLimit = math.Inf(-1) {
		switch status := w.iterate(objectiveLimit, w.iterationLimit()); {
		case w.refutes(status):
			return refuted
		case status == simplex.Optimal:
			return solved
		case status != simplex.CutOff:
			return unsolved
		}
	}
}

// fixByReducedCost fixes the columns whose reduced costs the cutoff cannot afford, and
// reports false if that breaks a constraint.
func (w *worker) fixByReducedCost() bool {
	p := &w.dualBound
	w.literals = p.forced(w.literals[:0], w.value, p.margin(w.cutoff))
	w.work += int64(w.m.cols())
	return w.assumeAll(w.literals)
}

func (w *worker) assumeAll(literals []literal) bool {
	for _, l := range literals {
		if !w.set(l) {
			return false
		}
	}
	return w.propagate()
}

// rounded returns the nearest choice to the relaxation's values that keeps the fixings.
func (w *worker) rounded() []bool {
	chosen := make([]bool, w.m.cols())
	for c, x := range w.lp.Values() {
		chosen[c] = w.value[c] == 1 || w.value[c] == free && x > 0.5
	}
	w.work += int64(len(w.m.uses) + readWork*len(chosen))
	return chosen
}

func fractional(x float64) bool { return x > integralTolerance && x < 1-integralTolerance }
