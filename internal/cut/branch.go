package cut

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/internal/simplex"
)

// This file chooses the column to branch on, by reliability branching
// (Achterberg, Koch and Martin, 2005): a column is probed with a few pivots each
// way until its pseudocosts can be trusted. Switches come before other columns.

// pseudocost is what making a literal true has cost the bound, for each unit moved.
type pseudocost struct{ sum, count float64 }

func (p *pseudocost) absorb(other pseudocost, divisor int64) {
	p.sum += other.sum / float64(divisor)
	p.count += other.count
}

func (p pseudocost) times(factor int64) pseudocost {
	return pseudocost{p.sum * float64(factor), p.count}
}

// lesson is one observed cost.
type lesson struct {
	literal literal
	cost    float64
}

// history holds the pseudocosts.
type history struct {
	costs   []pseudocost // by literal
	overall pseudocost
	fresh   []lesson // not yet shared with other workers
}

func (h *history) reset(costs []pseudocost) {
	h.costs, h.overall, h.fresh = append(h.costs[:0], costs...), pseudocost{1e-3, 1e-3}, h.fresh[:0]
	for _, p := range costs {
		h.overall.absorb(p, 1)
	}
}

func (h *history) learn(l lesson) {
	h.costs[l.literal].absorb(pseudocost{l.cost, 1}, 1)
	h.overall.absorb(pseudocost{l.cost, 1}, 1)
}

// observe records that moving a literal by distance, to true, lowered the bound by loss.
func (h *history) observe(l literal, distance, loss float64) {
	if distance > integralTolerance && loss > -1 {
		h.fresh = append(h.fresh, lesson{l, max(loss, 0) / distance})
		h.learn(h.fresh[len(h.fresh)-1])
	}
}

func (h *history) predict(l literal, distance float64) float64 {
	p := h.costs[l]
	if p.count == 0 {
		p = h.overall
	}
	return distance * p.sum / p.count
}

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
	least := 1e-6 + par[0]*h.overall.sum/h.overall.count
	c.score = (c.loss[0] + least) * (c.loss[1] + least)
}

// gather lists the free columns with fractional values: the switches, if there are any.
func (w *worker) gather() []candidate {
	list, switches := w.candidates[:0], false
	for c, x := range w.lp.Values() {
		if !fractional(x) || w.value[c] != free || switches && !w.m.isSwitch[c] {
			continue
		}
		if w.m.isSwitch[c] && !switches && par[1] == 0 {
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

// choose returns the best of the candidates, unless probes show that some
// literals must hold; then it returns those.
func (w *worker) choose(list []candidate) (best candidate, forced []literal) {
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.score, a.score), int(a.col-b.col)) })
	w.work += int64(60 * len(list))
	probing, stale := false, 0
	best.score = -1
	for _, c := range list {
		up := positive(c.col)
		if len(list) > 1 && min(w.history.costs[up].count, w.history.costs[up.not()].count) < par[2] && w.running() {
			if !probing {
				w.iterate(w.cutoff(), 0)
				w.lp.BeginProbes()
				defer w.lp.EndProbes()
				probing = true
			}
			for _, l := range [2]literal{up, up.not()} {
				if !w.probe(&c, l) {
					return c, append(forced, l.not())
				}
			}
			c.rate(&w.history)
		}
		if stale++; c.score > best.score {
			best, stale = c, 0
		}
		if stale >= int(par[3]) {
			break
		}
	}
	return best, nil
}

// probe measures the loss from making l true, and reports false if that is refuted.
func (w *worker) probe(c *candidate, l literal) bool {
	keep, before := len(w.trail), w.lp.Objective()
	possible := w.assume(l)
	if possible {
		status := w.iterate(w.cutoff(), int(par[4]))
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
