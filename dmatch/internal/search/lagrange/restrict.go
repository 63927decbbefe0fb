package lagrange

// Following the partial assignment as decisions are made and taken back.

import (
	"math"

	"github.com/gfactor/gfactor/internal/algo/program"
)

// Follow propagates the partial assignment and catches up with it. It reports false
// if that is a contradiction.
func (r *Relaxation) Follow() bool {
	if !r.partial.Propagate() {
		return false
	}
	r.Restrict()
	return true
}

// Restrict catches up with the partial assignment, which must be propagated.
func (r *Relaxation) Restrict() {
	a := r.partial
	for i := 1; i < len(r.dualRows); i++ {
		l := &r.duals[i]
		lo, hi := a.Range(r.dualRows[i])
		// A lower end that holds anyway would only let the price fall below 0.
		l.lo, l.hi = float32(lo), float32(hi)
		if int(lo) == a.Taken(r.dualRows[i]) {
			l.lo = float32(math.Inf(-1))
		}
		r.prices[i] = l.price(r.penalty)
	}
	for i := range r.blocks {
		if b := &r.blocks[i]; b.mix != nil {
			r.restrictMixture(b)
		} else {
			r.restrictQuota(b)
		}
	}
	for i := r.firstLoose; int(i) < len(r.items); i++ {
		r.pin(&r.items[i])
	}
	r.clock.Spend(pinWork*int64(len(r.items)+len(r.duals)) + restrictBlockWork*int64(len(r.blocks)))
}

func (r *Relaxation) restrictQuota(b *block) {
	b.free = b.first
	if r.partial.Open(b.row) == int(b.end-b.first) { // no item is fixed
		b.free = b.end
	}
	for i := b.free; i < b.end; i++ {
		if !r.pin(&r.items[i]) {
			r.items[b.free], r.items[i] = r.items[i], r.items[b.free]
			b.free++
		}
	}
	d := r.partial.Domain(b.row)
	b.taken, b.mayClose, b.activeEnd = r.partial.Taken(b.row), d.HasGaps(), b.free
	lo := d.Min()
	switch {
	case b.hasCloser && !r.pin(&r.items[b.end]):
		d, b.mayClose = d.Within(0, b.closedAbove()), true
	case b.mayClose:
		lo, _ = d.Ceil(1)
	default:
		b.open = 1
	}
	b.lo, b.hi = float64(lo-b.taken), float64(d.Max()-b.taken)
}

// pin moves a fixed item to its value, and reports whether it is fixed.
func (r *Relaxation) pin(it *item) bool {
	x := 0.0
	switch r.partial.Values[it.col] {
	case program.Free:
		return false
	case program.In:
		x = 1
	}
	if it.x != x {
		r.move(it, x)
	}
	return true
}

// restrictMixture drops the atoms that the partial assignment rules out.
func (r *Relaxation) restrictMixture(b *block) {
	m, items, a := b.mix, r.items[b.first:b.end], r.partial
	total := 0.0
	dropped := m.drop(func(at *atom) bool {
		taken := 0
		for _, i := range at.items {
			if v := a.Values[items[i].col]; v == program.Out {
				return true
			} else if v == program.In {
				taken += int(items[i].size)
			}
		}
		fits := taken == a.Taken(b.row)
		b.eachRow(func(row program.Row, from, to int32) {
			lo, hi := a.Range(row)
			sum := int64(at.sum(items, from, to))
			fits = fits && lo <= sum && sum <= hi
		})
		if fits {
			total += at.share
		}
		return !fits
	})
	m.wait, m.patience = 0, 0
	if !dropped {
		return
	}
	if total < tiny {
		m.atoms, m.overlap = m.atoms[:0], m.overlap[:0]
	}
	for i := range m.atoms {
		m.atoms[i].share /= total
	}
	r.followMixture(b)
}
