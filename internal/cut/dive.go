package cut

import "github.com/gfactor/gfactor/internal/simplex"

// dive rounds one fractional column after another, and returns the choice at
// which it ends, or nil. It leaves w as it found it.
func (w *worker) dive(hint []bool) []bool {
	keep, basis := len(w.trail), w.lp.Save(nil)
	defer func() {
		w.undo(keep)
		w.load(basis)
	}()
	for w.running() {
		list := w.gather()
		if len(list) == 0 {
			return w.rounded()
		}
		l, distance := pickRounding(list, hint)
		mark, before := len(w.trail), w.lp.Objective()
		possible := w.tries(l)
		if w.history.observe(l, distance, before-w.lp.Objective()); !possible {
			if w.retreat(mark); !w.tries(l.not()) {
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

// pickRounding returns the literal that is nearest to true, favouring the hint's.
func pickRounding(list []candidate, hint []bool) (best literal, distance float64) {
	nearest := 99.0
	for _, c := range list {
		for _, l := range [2]literal{positive(c.col), positive(c.col).not()} {
			d := c.distance(l)
			if l.negated() {
				d *= par[31]
			}
			if d < nearest {
				best, distance, nearest = l, c.distance(l), d
			}
		}
	}
	return best, distance
}
