package cuts

// This file improves a solution by a short search of its neighbourhood, as in
// relaxation induced neighbourhood search (Danna, Rothberg and Le Pape, 2005). It
// yields solutions and no bounds, at a cost linear in the model.

import (
	"slices"

	"github.com/gfactor/gfactor/internal/algo/exact"
)

const (
	cheapShare   = 0.3 // the share of the free columns that count as cheap to change
	nearbyEffort = 500 // the work allowed for each coefficient
)

// searchNearby searches the columns on which the best solution and the relaxation
// disagree, and those that are cheap to change.
func (t *task) searchNearby(w *worker) {
	if t.hint == nil || t.nearby {
		return
	}
	penalties := w.penalties() // some, or the model would have been shrunk
	dear := penalties[int(cheapShare*float64(len(penalties)))]
	fixed := slices.Clone(w.trail)
	for c, x := range w.lp.Values() {
		if l := literalOf(int32(c), t.hint[c]); w.isFree(l.col()) && l.at(x) > 1-integralTolerance && (t.isSwitch[c] || exact.Abs(w.proof.reduced[c]) >= dear) {
			fixed = append(fixed, l)
		}
	}
	if 2*len(fixed) < t.cols() {
		return // too wide to be quick
	}
	if c := t.descend(slices.Clone(t.rows), fixed, t.lessons(w), far); c != nil {
		c.nearby = true
		c.deadline = min(c.deadline, t.clock.now+nearbyEffort*int64(t.size))
		c.solve()
	}
}

// penalties returns the magnitudes of the free columns' reduced weights, in order.
func (w *worker) penalties() []int64 {
	var list []int64
	for c, d := range w.proof.reduced {
		if w.isFree(int32(c)) {
			list = append(list, exact.Abs(d))
		}
	}
	slices.Sort(list)
	w.work += int64(50 * len(list))
	return list
}
