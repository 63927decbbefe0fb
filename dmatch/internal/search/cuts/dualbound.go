package cuts

import (
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
	"github.com/gfactor/gfactor/internal/algo/exact"
)

// This file turns floating-point prices into an exact bound. For any prices y,
//
//	w·x = y·Ax + (w − yA)·x ≤ Σᵢ max(yᵢ loᵢ, yᵢ hiᵢ) + Σⱼ max (w − yA)ⱼ xⱼ,
//
// so rounding them to fixed point costs a little strength and no truth. With the
// weights taken as 0, a negative bound shows that there is no solution at all.
//
// The point is placed so that every reduced cost fits 64 bits, and the bound is
// summed in 128. A dual bound costs a pass over the columns and the priced rows.

const (
	maxShift = 60
	// hugeMargin is a margin too large to hold, and so larger than every reduced cost.
	hugeMargin = math.MaxInt64
)

// dualBound is a Lagrangian bound. Its numbers are in units of 2^-shift.
type dualBound struct {
	shift   uint
	total   exact.Int128
	reduced []int64 // by column
	prices  []term  // by row, the nonzero ones
}

// derive bounds the given weights, or none, over the completions of a partial
// assignment. The prices are those of the relaxation's rows, each once. It returns its work.
func (p *dualBound) derive(m *model, value []int8, weights []int64, prices []simplex.Entry) int64 {
	heaviest, dearest := int64(0), 0.0
	for _, w := range weights {
		heaviest = max(heaviest, w, -w)
	}
	for _, y := range prices {
		dearest = max(dearest, math.Abs(y.Value)*m.units[y.Index]*float64(m.rows[y.Index].largest))
	}
	// No reduced cost can pass reach, so none overflows.
	reach := float64(heaviest) + float64(2*dearest*float64(m.depth))
	if !(reach < 1<<62) {
		prices, reach = nil, float64(heaviest)
	}
	_, exponent := math.Frexp(reach)
	p.shift = uint(min(max(62-exponent, 0), maxShift))
	p.reduced = append(p.reduced[:0], make([]int64, m.cols())...)
	for c, w := range weights {
		p.reduced[c] = w << (p.shift & 63)
	}
	scale, total, work := math.Ldexp(1, int(p.shift)), exact.Int128{}, testWork*m.cols()
	reduced := p.reduced
	p.prices = p.prices[:0]
	for _, y := range prices {
		r, price := &m.rows[y.Index], int64(y.Value*m.units[y.Index]*scale)
		if price > 0 {
			total = total.PlusProduct(price, r.hi)
		} else {
			total = total.PlusProduct(price, r.lo)
		}
		for _, t := range r.terms {
			reduced[t.index] -= price * t.coef
		}
		p.prices = append(p.prices, term{y.Index, price})
		work += lineWork + len(r.terms)
	}
	for c, d := range reduced {
		v := int64(value[c])
		total = total.Plus(d & (-(v & 1) &^ (v & d >> 63))) // d if fixed at 1, or free and positive
	}
	p.total = total
	return int64(work)
}

// bound returns the greatest weight that the dual bound allows.
func (p *dualBound) bound() int64 { return min(max(p.total.Shifted(p.shift), -infinity), infinity) }

// margin returns by how much the bound exceeds cutoff, in the dual bound's units, or
// hugeMargin. No solution that reaches cutoff goes against a reduced cost greater than that.
func (p *dualBound) margin(cutoff int64) int64 {
	return p.total.PlusProduct(-cutoff, 1<<p.shift).Shifted(0)
}

// forced appends the literals of free columns that go with a reduced cost above margin.
func (p *dualBound) forced(out []literal, value []int8, margin int64) []literal {
	for c, d := range p.reduced {
		if exact.Abs(d) > margin && value[c] == free {
			out = append(out, literalOf(int32(c), d > 0))
		}
	}
	return out
}

// narrow tightens rows, a copy of the model's, to the sums that cost at most margin.
func (p *dualBound) narrow(rows []row, margin int64) {
	if margin == hugeMargin {
		return
	}
	for _, y := range p.prices {
		if r := &rows[y.index]; y.coef != 0 && r.kind == constraint {
			if slack := min(margin/exact.Abs(y.coef), r.hi-r.lo); y.coef > 0 {
				r.lo = r.hi - slack
			} else {
				r.hi = r.lo + slack
			}
		}
	}
}
