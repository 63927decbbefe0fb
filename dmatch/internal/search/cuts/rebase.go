package cuts

// This file makes huge weights small. Among weights near 10^12, floating point cannot
// tell a unit, so bounds are true but too weak to finish. But a whole multiple of an
// equation may be taken from the weights, which changes every solution's weight
// alike, and taking its price leaves only the differences that matter. It takes
// linear time.

import (
	"math"
	"slices"
)

const (
	rebaseAbove = 1 << 28 // a span of weights in which the simplex may miss one unit
	rebaseRoom  = 1e18    // the most weight that may be moved, so that nothing overflows
)

// span returns how far apart the weights of two choices of columns can be.
func (m *model) span() int64 {
	least, most := m.extremes()
	return most - least
}

// rebase takes the whole part of each equation's price out of weights that are too
// large, and reports whether it did. It does so only if that halves their span.
func (r *reduction) rebase(start *warmStart) bool {
	span := r.span()
	if span < rebaseAbove {
		return false
	}
	weights, prices, offset, moved := slices.Clone(r.weights), slices.Clone(start.prices), int64(0), 0.0
	for i, y := range prices {
		row, whole := &r.rows[y.Index], math.Round(y.Value)
		if row.kind != constraint || row.lo != row.hi {
			continue
		}
		moved += float64(math.Abs(whole) * float64(row.most-row.least) * float64(r.step))
		if !(moved < rebaseRoom) {
			return false
		}
		for _, t := range row.terms {
			weights[t.index] -= int64(whole) * t.coef
		}
		offset += int64(whole) * row.lo
		prices[i].Value -= whole
	}
	if (&model{weights: weights}).span() > span/2 {
		return false
	}
	r.weights, r.offset, start.prices = weights, r.outer(offset), prices
	return true
}

// worthRebasing reports whether the child that the solved worker w would leave has
// far smaller weights. A chain of tasks says so at most once for each halving of them.
func (t *task) worthRebasing(w *worker) bool {
	span := t.span()
	if span < rebaseAbove || t.rebasedAt > 0 && span > t.rebasedAt/2 {
		return false
	}
	trial := reduction{model: &model{weights: t.weights, rows: slices.Clone(t.rows)}, step: 1}
	w.dualBound.narrow(trial.rows, w.dualBound.margin(w.cutoff))
	handOver := t.handOver(w)
	w.work += int64(passWork * t.size)
	if !trial.rebase(&handOver) {
		return false
	}
	t.rebasedAt = span
	return true
}
