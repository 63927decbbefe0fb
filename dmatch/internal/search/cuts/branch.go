package cuts

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// This file chooses the column to branch on, by reliability branching
// (Achterberg, Koch and Martin, 2005): a column is probed with a few pivots each
// way until its pseudocosts can be trusted. Switches come before other columns.

const (
	reliableCount   = 1  // how many observations each way make a column's pseudocosts trusted
	probeIterations = 15 // the most pivots in one probe
	lookahead       = 4  // the search ends so many candidates after the best, itself included
	// Each loss in a score is raised by a share of the mean loss and by a constant,
	// so that a loss of 0 one way does not hide the other.
	scoreShare, scoreFloor = 0.01, 1e-6
)

// candidate is a column to branch on.
type candidate struct {
	col   int32
	x     float64
	loss  [2]float64 // what the bound should lose with the column at 1, and at 0
	score float64
}

// distance returns how far the column must move to make its literal l true.
func (c *candidate) distance(l literal) float64 {
	if l.negated() {
		return c.x
	}
	return 1 - c.x
}

func (c *candidate) rate(h *history) {
	least := scoreFloor + scoreShare*h.overall.sum/h.overall.count
	c.score = (c.loss[0] + least) * (c.loss[1] + least)
}

// gather lists the free columns with fractional values: the switches, if there are any.
func (w *worker) gather() []candidate {
	list, switches := w.candidates[:0], false
	for c, x := range w.lp.Values() {
		if !fractional(x) || w.value[c] != free || switches && !w.m.isSwitch[c] {
			continue
		}
		if w.m.isSwitch[c] && !switches {
			list, switches = list[:0], true
		}
		up := positive(int32(c))
		next := candidate{col: int32(c), x: x, loss: [2]float64{w.history.predict(up, 1-x), w.history.predict(up.not(), x)}}
		next.rate(&w.history)
		list = append(list, next)
	}
	w.work += int64(w.m.cols() + 10*len(list))
	w.candidates = list
	return list
}

// choose returns the best of the candidates, of which there must be some, and always.
// If a probe shows that a literal must hold, it returns that instead.
func (w *worker) choose(list []candidate) (best candidate, forced literal) {
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.score, a.score), int(a.col-b.col)) })
	w.work += int64(60 * len(list))
	probing, stale := false, 0
	for i, c := range list {
		up := positive(c.col)
		if len(list) > 1 && min(w.history.costs[up].count, w.history.costs[up.not()].count) < reliableCount && w.running() {
			if !probing {
				w.iterate(w.cutoff(), 0)
				w.lp.BeginProbes()
				defer w.lp.EndProbes()
				probing = true
			}
			for _, l := range [2]literal{up, up.not()} {
				if !w.probe(&c, l) {
					return c, l.not()
				}
			}
			c.rate(&w.history)
		}
		stale++
		if i == 0 || c.score > best.score {
			best, stale = c, 0
		}
		if stale >= lookahead {
			break
		}
	}
	return best, always
}

// probe measures the loss from making l true, and reports false if that is refuted.
func (w *worker) probe(c *candidate, l literal) bool {
	keep, before := len(w.trail), w.lp.Objective()
	possible := w.assume(l)
	if possible {
		status := w.iterate(w.cutoff(), probeIterations)
		c.loss[l&1] = max(before-w.lp.Objective(), 0)
		if status == simplex.Infeasible || status == simplex.CutOff {
			possible = !w.refutes(status)
		}
		w.history.observe(l, c.distance(l), c.loss[l&1])
		w.lp.Undo()
	}
	w.undo(keep)
	w.synced = keep
	return possible
}
