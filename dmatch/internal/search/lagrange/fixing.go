package lagrange

// Fixing by reduced cost.
//
// The bound is a sum over blocks and dualised rows, so forcing a decision on one of them
// lowers it by exactly what that one loses. A decision that loses more than the
// bound's lead over the weight sought is ruled out. A column's losses in
// different blocks add up.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// loss is what a column costs the bound, by program.Value less one.
type loss [2]int64

type confinement struct {
	row    program.Row
	lo, hi int
}

// fixer collects conclusions, which are applied only at the end because the
// blocks must be solved as they were for the bound.
type fixer struct {
	lead       int64
	losses     []loss // by column
	confined   []confinement
	contenders []int
}

// FixByReducedCost rules out, in the partial assignment, what no solution of at least the
// given weight can do. It must directly follow a Bound that is at least that.
// The caller propagates, and calls Restrict.
func (r *Relaxation) FixByReducedCost(least graph.Weight) {
	e, t := &r.exact, &r.fixer
	if float64(least) < -r.weightMass-1 {
		return
	}
	r.measureLosses(e.total - e.units(least))
	for _, c := range t.confined {
		r.partial.Confine(c.row, c.lo, c.hi)
	}
	for c, l := range t.losses {
		if l[0] > t.lead {
			r.partial.Fix(program.Col(c), program.In)
		} else if l[1] > t.lead {
			r.partial.Fix(program.Col(c), program.Out)
		}
	}
	r.clock.Spend(fixingWork * int64(len(t.losses)+len(r.dualRows)))
}

// Losses returns, by column, what taking it would cost the bound, or a little more than
// a ceiling if that is less. It must directly follow a Bound that found solutions possible.
func (r *Relaxation) Losses(ceiling graph.Weight) []float32 {
	e := &r.exact
	r.measureLosses(e.units(min(ceiling, graph.Weight(r.weightMass))))
	losses, unit := make([]float32, r.p.Cols()), math.Ldexp(1, int(e.coarse)-int(e.shift))
	for c, l := range r.fixer.losses {
		losses[c] = float32(float64(l[1]) * unit)
	}
	return losses
}

// measureLosses fills in the fixer, for a lead in the units of the rounded prices.
func (r *Relaxation) measureLosses(lead int64) {
	e, t := &r.exact, &r.fixer
	t.lead = lead
	t.losses, t.confined = slices.Grow(t.losses[:0], r.p.Cols())[:r.p.Cols()], t.confined[:0]
	clear(t.losses)
	for l, row := range r.dualRows {
		if price := e.prices[l]; price != 0 {
			lo, hi := r.limits(dualID(l))
			if room := t.lead / max(price, -price); room < hi-lo && price > 0 {
				t.confined = append(t.confined, confinement{row, int(hi - room), int(hi)})
			} else if room < hi-lo {
				t.confined = append(t.confined, confinement{row, int(lo), int(lo + room)})
			}
		}
	}
	for i := range r.blocks {
		r.fixBlock(&r.blocks[i])
	}
	for i := r.firstLoose; int(i) < len(r.items); i++ {
		v := r.exactReducedCost(&r.items[i])
		t.charge(r.items[i].col, loss{max(v, 0), max(-v, 0)})
	}

}

// charge adds to a column's losses, which saturate just above the lead.
func (t *fixer) charge(c program.Col, l loss) {
	for side, amount := range l {
		t.losses[c][side] += min(amount, t.lead+1-t.losses[c][side])
	}
}

func (r *Relaxation) fixBlock(b *block) {
	o, t := &r.oracle, &r.fixer
	best, open := r.bestOf(b, int(b.widest))
	closedLoss := t.lead + 1
	if closer := r.closerOf(b); closer != nil {
		closedLoss = min(closedLoss, best-r.exactReducedCost(closer))
		t.charge(closer.col, loss{best - open, closedLoss})
	}
	if open == none {
		return
	}
	best -= o.fixed
	// ahead is, for each sum of the parts so far, the best that the later ones add.
	ahead := o.table(len(o.totals[len(o.stocks)-1]))
	for k := range ahead {
		if o.domain.Contains(k) {
			ahead[k] = 0
		}
	}
	if b.parts() != nil {
		t.confine(b.row, r.partial.Taken(b.row), o.totals[len(o.stocks)-1], ahead, best)
	}
	for i := len(o.stocks) - 1; i >= 0; i-- {
		s, rest := &o.stocks[i], ahead
		if i > 0 {
			rest = o.correlate(o.totals[i-1], ahead, len(s.allowed))
			ahead = o.correlate(s.allowed, ahead, len(o.totals[i-1]))
		}
		row := b.row
		if b.parts() != nil {
			row = b.parts()[i].row
		}
		if r.closerOf(b) != nil {
			row = noRow // its range would leave out the closing column
		}
		t.confine(row, s.taken, s.allowed, rest, best)
		if len(s.offers)*len(t.contenders) <= maxFixingEffort {
			t.chargeOffers(s, r.items[b.first:b.end], rest, best, closedLoss)
			r.clock.Spend(int64(len(s.offers) * (offerWork + contenderWork*len(t.contenders))))
		}
	}
}

// confine finds the sums of a row that are still in contention, given the best
// values for each within the row and in the rest of the block.
func (t *fixer) confine(row program.Row, taken int, own, rest table, best int64) {
	t.contenders = t.contenders[:0]
	for k := range min(len(own), len(rest)) {
		if own[k] != none && rest[k] != none && best-(own[k]+rest[k]) <= t.lead {
			t.contenders = append(t.contenders, k)
		}
	}
	if row != noRow {
		t.confined = append(t.confined, confinement{row, taken + t.contenders[0], taken + t.contenders[len(t.contenders)-1]})
	}
}

// chargeOffers bounds each item's losses. A set of sum k with the item is, less
// the item, a set of sum k-size; one without it is, with the item, a set of sum
// k+size. With unit sizes both bounds are exact.
func (t *fixer) chargeOffers(s *stock, items []item, rest table, best, closedLoss int64) {
	unbound := s.steps[max(len(s.steps), 1)-1:]
	for _, f := range s.offers {
		all, size := unbound[0], int(f.size)
		l := loss{closedLoss, t.lead + 1}
		for _, k := range t.contenders {
			if k+size < len(all) && all[k+size] != none {
				l[0] = min(l[0], best-rest[k]-min(all[k], all[k+size]-f.value))
			}
			if k >= size && all[k-size] != none {
				l[1] = min(l[1], best-rest[k]-min(all[k], all[k-size]+f.value))
			}
		}
		t.charge(items[f.item].col, l)
	}
}

// correlate returns, for each k below n, the best of a[j] + b[j+k].
func (o *oracle) correlate(a, b table, n int) table {
	out := o.table(n)
	for k := range min(n, len(b)) {
		for j, v := range b[k:min(len(b), k+len(a))] {
			if v != none && a[j] != none {
				out[k] = max(out[k], a[j]+v)
			}
		}
		o.clock.Spend(int64(len(a)))
	}
	return out
}
