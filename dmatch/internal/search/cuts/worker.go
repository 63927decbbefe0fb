package cuts

// This file joins a partial assignment to its relaxation. The simplex's word is never
// taken: a node is refuted only by a rule, or by a proof derived from its prices.

import (
	"math"
	"sync"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

const (
	integralTolerance = 1e-6
	// cutoffMargin is how far the objective must fall below the need for its proof to follow.
	cutoffMargin = 0.01
	// A solve that passes so many iterations, and so many more for each variable, is cycling.
	baseIterations, iterationsPerVariable = 1000, 20
)

// verdict is what solving a relaxation showed.
type verdict int8

const (
	solved   verdict = iota // the values are optimal, and the proof is current
	refuted                 // it is proved that no solution reaches the need
	unsolved                // the proof is current, but the values mean little
)

// worker is a partial assignment of a model, and the relaxation that follows it.
type worker struct {
	assignment
	lp       simplex.Solver
	proof    proof
	clock    *clock
	deadline int64
	need     int64 // only solutions of this weight or more are wanted
	synced   int   // how much of the trail lp has been told
	charged  int64 // how much of lp's work the clock has been told

	settled int64 // lp's work when the root was last settled

	history    history
	duals      []simplex.Entry
	basis      []simplex.Place
	literals   []literal
	candidates []candidate
}

// workers lets the many small models of one search share memory. Nothing that a worker
// did before may sway what it does next.
var workers = sync.Pool{New: func() any { return new(worker) }}

// newWorker returns a worker with nothing fixed and no basis yet.
func newWorker(m *model, c *clock, deadline int64, costs []pseudocost) *worker {
	w := workers.Get().(*worker)
	w.reset(m)
	w.clock, w.deadline, w.synced, w.charged, w.work = c, deadline, 0, w.lp.Work(), 0
	w.settled = -1
	w.history.reset(costs)
	w.lp.Attach(&m.relaxation)
	return w
}

func (w *worker) release() {
	w.m, w.clock = nil, nil
	workers.Put(w)
}

// charge puts the work done on the clock, and returns the time.
func (w *worker) charge() int64 {
	w.clock.spend(w.work + w.lp.Work() - w.charged)
	w.work, w.charged = 0, w.lp.Work()
	return w.clock.now
}

// running charges the work done, and reports whether there is time for more.
func (w *worker) running() bool { return w.charge() < w.deadline && w.clock.running() }

func (w *worker) halted() bool { return !w.running() }

// load gives the relaxation the current fixings and a basis.
func (w *worker) load(basis []simplex.Place) {
	for c, v := range w.value {
		w.lp.SetBounds(int32(c), float64(max(v, 0)), float64(v&1))
	}
	w.synced = len(w.trail)
	w.lp.Load(basis)
}

// retreat undoes all but the first fixings, and keeps the basis.
func (w *worker) retreat(keep int) {
	w.undo(keep)
	if w.synced > keep {
		w.basis = w.lp.Save(w.basis)
		w.load(w.basis)
	}
}

// iterate tells the relaxation of new fixings, and pivots at most limit times.
func (w *worker) iterate(cutoff float64, limit int) simplex.Status {
	for _, l := range w.trail[w.synced:] {
		w.lp.Fix(l.col(), float64(1-l&1))
	}
	w.synced = len(w.trail)
	return w.lp.Solve(cutoff, limit, w.halted)
}

// cutoff returns the objective below which a refutation is likely.
func (w *worker) cutoff() float64 { return float64(w.need) - cutoffMargin }

func (w *worker) iterationLimit() int {
	return baseIterations + iterationsPerVariable*(w.m.cols()+len(w.m.rows))
}

// refutes checks in integers whether the solve that just ended rules out the
// need. If not, it leaves the proof current.
func (w *worker) refutes(status simplex.Status) bool {
	if status == simplex.Infeasible {
		w.duals = w.lp.Ray(w.duals)
		w.work += w.proof.derive(w.m, w.value, nil, w.duals)
		if w.proof.bound() < 0 {
			return true
		}
	}
	w.duals = w.lp.Duals(w.duals)
	w.work += w.proof.derive(w.m, w.value, w.m.weights, w.duals)
	return w.proof.bound() < w.need
}

// solve solves the relaxation.
func (w *worker) solve() verdict {
	for cutoff := w.cutoff(); ; cutoff = math.Inf(-1) {
		switch status := w.iterate(cutoff, w.iterationLimit()); {
		case w.refutes(status):
			return refuted
		case status == simplex.Optimal:
			return solved
		case status != simplex.CutOff:
			return unsolved
		}
	}
}

// fixByProof fixes the columns whose reduced weights the need cannot afford, and
// reports false if that breaks a rule.
func (w *worker) fixByProof(p *proof) bool {
	w.literals = p.forced(w.literals[:0], w.value, p.margin(w.need))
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
	w.work += int64(len(w.m.uses) + 2*len(chosen))
	return chosen
}

func fractional(x float64) bool { return x > integralTolerance && x < 1-integralTolerance }
