package cuts

// This file looks for a first solution by rounding: it fixes the column that is
// nearest to a whole value, solves the relaxation again, and tries the other value
// if that fails. It never goes further back, so it takes at most two solves a column.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// dive offers the choice at which rounding ends, if any. It leaves w as it found it.
func (t *task) dive(w *worker) {
	if t.dived {
		return
	}
	t.dived = true
	keep, basis := len(w.trail), w.lp.Save(nil)
	t.offer(w.roundAll())
	w.undo(keep)
	w.load(basis)
}

func (w *worker) roundAll() []bool {
	for w.running() {
		list := w.gather()
		if len(list) == 0 {
			return w.rounded()
		}
		c := slices.MinFunc(list, func(a, b candidate) int { return cmp.Compare(min(a.x, 1-a.x), min(b.x, 1-b.x)) })
		l, mark, before := literalOf(c.col, c.x >= 0.5), len(w.trail), w.lp.Objective()
		possible := w.tries(l)
		w.history.observe(l, c.distance(l), before-w.lp.Objective())
		if !possible {
			w.retreat(mark)
			if !w.tries(l.not()) {
				return nil
			}
		}
	}
	return nil
}

// tries makes l true, and reports whether the relaxation still meets the need.
func (w *worker) tries(l literal) bool {
	return w.assume(l) && w.iterate(w.cutoff(), w.iterationLimit()) == simplex.Optimal
}
