package lagrange

// The bound, in integers.
//
// Prices are rounded to multiples of 2^-shift, with the shift as large as keeps
// every sum within 2^61. Any prices give a true bound, so the rounding needs no
// error analysis. Where even whole units would not fit, the unit is 2^coarse, and
// the weights are rounded up to it.

import (
	"math"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	headroom = 1 << 61
	maxShift = 40
)

// exact is the integer form of the prices at the last call of Bound.
type exact struct {
	shift  uint
	coarse uint    // 0 unless shift is
	prices []int64 // by dualised row
	values []int64 // scratch, by item of a block
	total  int64   // the bound, or none
}

func (r *Relaxation) roundPrices() {
	e := &r.exact
	priceMass := 0.0
	for l, price := range r.prices {
		priceMass += float64(math.Abs(price) * r.mass[l])
	}
	if mass := float64(1.01*(r.weightMass+priceMass)) + 1; mass < headroom<<maxShift {
		shift := min(maxShift, math.Ilogb(headroom/mass))
		e.shift, e.coarse = uint(max(shift, 0)), uint(max(-shift, 0))
		scale := math.Ldexp(1, shift)
		for l, price := range r.prices {
			e.prices[l] = int64(price * scale)
		}
		return
	}
	e.shift, e.coarse = 0, 0
	clear(e.prices)
}

// units returns a weight in the unit of the rounded prices, rounded up.
func (e *exact) units(w graph.Weight) int64 {
	return -(-int64(w) << (e.shift & 63) >> (e.coarse & 63))
}

// exactReducedCost is reducedCost at the rounded prices.
func (r *Relaxation) exactReducedCost(it *item) int64 {
	e := &r.exact
	v := -int64(it.sign) * e.prices[it.dual]
	if !it.isCopy {
		v += e.units(r.p.Weights[it.col])
	}
	for i := it.more; r.entries[i].dual != noDual; i++ {
		v -= r.entries[i].exact * e.prices[r.entries[i].dual]
	}
	return v
}

// limits returns the exact range of a dualised row's load.
func (r *Relaxation) limits(l dualID) (lo, hi int64) {
	switch held := int(l) - len(r.dualRows); {
	case held < 0:
		return r.partial.Range(r.dualRows[l])
	case held < len(r.p.ObjectiveConstraints):
		most := int64(min(r.mass[l]/2*1.001, headroom))
		return min(max(int64(r.p.ObjectiveConstraints[held].Least), -most), most+1), most
	}
	return 0, 0
}

func (r *Relaxation) solveBlock(b *block, spare int) int64 {
	items, values := r.items[b.first:b.end], r.exact.values
	for i := range items {
		values[i] = r.exactReducedCost(&items[i])
	}
	best, _ := r.oracle.solve(r.partial, b, items, values, spare)
	return best
}

// Bound returns a weight that no solution within the restriction exceeds, and
// the same before rounding down. If it finds that there is no solution, it
// returns the least Weight.
func (r *Relaxation) Bound() (bound graph.Weight, unrounded float64) {
	r.roundPrices()
	e := &r.exact
	e.total = r.sum()
	if e.total == none {
		return math.MinInt64, math.Inf(-1)
	}
	// No choice weighs as much as the headroom, so a total beyond it can be cut off.
	most := int64(headroom) >> e.coarse
	whole := min(max(e.total>>e.shift, -most), most) << e.coarse
	return graph.Weight(whole), math.Ldexp(float64(e.total), int(e.coarse)-int(e.shift))
}

func (r *Relaxation) sum() (total int64) {
	for l, price := range r.exact.prices {
		if price != 0 {
			lo, hi := r.limits(dualID(l))
			total += max(price*lo, price*hi)
		}
	}
	for i := range r.blocks {
		best, _ := r.bestOf(&r.blocks[i], 0)
		if best == none {
			return none
		}
		total += best
	}
	for i := r.firstLoose; int(i) < len(r.items); i++ {
		it := &r.items[i]
		if v, state := r.exactReducedCost(it), r.partial.Values[it.col]; state == program.In || state == program.Free && v > 0 {
			total += v
		}
	}
	return total
}
