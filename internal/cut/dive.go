package cut

import "github.com/gfactor/gfactor/internal/simplex"

// dive rounds one fractional column after another, and returns the choice at
// which it ends, or nil. It leaves w as it found it.
func (w *worker) dive(hint []bool, budget int64) []bool {
	keep, basis, stop := len(w.trail), w.lp.Save(nil), w.clock.now+budget
	defer func() {
		w.undo(keep)
		w.load(basis)
	}()
	for w.running() && w.clock.now < stop {
		list := w.gather()
		if len(list) == 0 {
			return w.rounded()
		}
		l, mark := pickRounding(list, hint), len(w.trail)
		if !w.tries(l) {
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
func pickRounding(list []candidate, hint []bool) literal {
	best, nearest := never, 9.0
	for _, c := range list {
		l := literalOf(c.col, true)
		if hint != nil {
			l = literalOf(c.col, hint[c.col])
		}
		if d := c.distance(l); d < nearest {
			best, nearest = l, d
		}
	}
	return best
}
