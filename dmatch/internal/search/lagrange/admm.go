package lagrange

// The search for prices, by an augmented Lagrangian.
//
// A dualised row's price is its multiplier plus a penalty times its overload, so it
// answers each move at once. A sweep visits the blocks in turn. Each takes a
// gradient step at the current prices and projects it onto its own hull. Then
// the multipliers take the prices' values. A sweep costs time linear in the
// items that are active, and 50 to 100 of them usually bring the bound within
// 10^-5 of the best that this split can give.
//
// Source: ADMM, the alternating direction method of multipliers, with its penalty
// tuned by balancing the residuals; Boyd, Parikh, Chu, Peleato and Eckstein,
// 2011. With more than two blocks it is not proved to converge, and nothing here
// depends on its doing so.

import (
	"math"

	"github.com/gfactor/gfactor/internal/algo/program"
)

// Residuals describes the state after some sweeps.
type Residuals struct {
	// Estimate nears the best bound faster than the bound does, from either side.
	Estimate float64
	// Violation is the Euclidean length of the dualised rows' overloads.
	Violation float64
	// Uncertainty is about how far Estimate may yet move, in units of weight.
	Uncertainty float64
}

// Improve runs one stride: a few sweeps, of which the first visits every item.
func (r *Relaxation) Improve() (now Residuals) {
	sweeps := stride
	if r.sweeps == 0 {
		sweeps = firstStride
	}
	for i := range sweeps {
		now = r.sweep(i == 0 || r.sweeps < firstStride)
		if !r.clock.Running() {
			return now
		}
	}
	if r.perturbed {
		now.Estimate -= r.perturbationGain()
	}
	moved := math.Sqrt(r.moved)
	switch {
	case max(moved, now.Violation) < leastResidual:
	case now.Violation > imbalance*moved:
		r.setPenalty(min(r.penalty*penaltyJump, r.scale*penaltyRange))
	case moved > imbalance*now.Violation:
		r.setPenalty(max(r.penalty/penaltyJump, r.scale/penaltyRange))
	case r.penalty > penaltySlack*r.scale:
		r.setPenalty(r.penalty / penaltyDrift)
	case r.penalty < r.scale/penaltySlack:
		r.setPenalty(r.penalty * penaltyDrift)
	}
	return now
}

func (r *Relaxation) setPenalty(penalty float64) {
	r.penalty = penalty
	for i := range r.duals {
		r.prices[i] = r.duals[i].price(penalty)
	}
}

func (r *Relaxation) sweep(full bool) Residuals {
	r.moved = 0
	r.sweeps++
	for i := range r.blocks {
		if i%fetchBlocks == 0 && len(r.duals) > cachedDuals {
			r.fetch(r.blocks[i:min(i+fetchBlocks, len(r.blocks))], full)
		}
		if b := &r.blocks[i]; b.mix != nil {
			r.stepMixture(b, full)
		} else if b.free > b.first || b.mayClose {
			r.stepQuota(b, full)
		}
	}
	for i := r.firstLoose; int(i) < len(r.items); i++ {
		if it := &r.items[i]; r.partial.Values[it.col] == program.Free {
			stiffness := 1.0
			for j := it.more; r.entries[j].dual != noDual; j++ {
				stiffness++
			}
			if x := min(1, max(0, it.x+(r.reducedCost(it)+r.bias(it))/(r.penalty*stiffness))); x != it.x {
				r.move(it, x)
			}
		}
	}
	r.clock.Spend(looseStepWork * int64(len(r.items)-int(r.firstLoose)))
	return r.stepMultipliers()
}

// fetch reads the dualised rows that some blocks are about to use. Here the cache misses
// overlap; among the steps they would be waited for one by one.
func (r *Relaxation) fetch(blocks []block, full bool) {
	var touched uint64
	for i := range blocks {
		b := &blocks[i]
		for j := b.first; j < b.activeEnd; j++ {
			l := r.items[j].dual
			touched += math.Float64bits(r.prices[l]) + math.Float64bits(r.duals[l].load)
		}
		for j := b.activeEnd; full && j < b.free; j++ {
			touched += math.Float64bits(r.prices[r.items[j].dual])
		}
	}
	r.touched = touched
}

func (r *Relaxation) stepMultipliers() Residuals {
	estimate, squares := r.value, 0.0
	for i, price := range r.prices {
		l := &r.duals[i]
		if price > 0 {
			estimate += float64(price * (float64(l.hi) - l.load))
		} else if price < 0 {
			estimate += float64(price * (float64(l.lo) - l.load))
		}
		if step := price - l.multiplier; step != 0 {
			squares += step * step / float64(l.share)
			l.multiplier = price
			r.prices[i] = l.price(r.penalty)
		}
	}
	r.clock.Spend(multiplierWork * int64(len(r.duals)))
	squares /= r.penalty * r.penalty
	return Residuals{estimate, math.Sqrt(squares), r.penalty * math.Sqrt(squares+r.moved)}
}

func (r *Relaxation) stepQuota(b *block, full bool) {
	if full {
		b.activeEnd = b.free
	}
	items := r.items[b.first:b.activeEnd]
	if len(items) == 0 && !b.mayClose {
		return
	}
	z, step := r.targets[:len(items)], 1/(r.penalty*b.stiffness)
	for i := range items {
		z[i] = items[i].x + float64(step*r.reducedCost(&items[i]))
	}
	bonus := 0.0
	if r.integralityRate > 0 {
		bonus = float64(step * r.integrality(&b.integrality, b.open) * (b.open - 0.5))
		for i := 0; b.hasRigid && i < len(items); i++ {
			z[i] += float64(step * r.bias(&items[i]))
		}
	}
	closer := r.closerOf(b)
	if closer != nil {
		bonus -= float64(step * r.reducedCost(closer))
	}
	b.project(z, r.selection, bonus)
	if closer != nil {
		r.move(closer, 1-b.open)
	}
	level, open := b.level, b.open
	for i := range items {
		x := z[i] - level
		if x < 0 {
			x = 0
		} else if x > open {
			x = open
		}
		if d := x - items[i].x; d*d > tiny*tiny {
			r.move(&items[i], x)
		}
	}
	r.clock.Spend(quotaStepWork + itemStepWork*int64(len(items)))
	if !full {
		return
	}
	activeEnd := 0
	for i := range items {
		if z[i]-level > -activeSetThreshold {
			items[activeEnd], items[i] = items[i], items[activeEnd]
			activeEnd++
		}
	}
	if activeEnd >= int(b.lo) {
		b.activeEnd = b.first + itemID(activeEnd)
	}
}

// reducedCost returns an item's weight less the prices of its dualised rows.
func (r *Relaxation) reducedCost(it *item) float64 {
	v := it.weight - float64(float64(it.sign)*r.prices[it.dual])
	for i := it.more; r.entries[i].dual != noDual; i++ {
		v -= float64(r.entries[i].coef * r.prices[r.entries[i].dual])
	}
	return v
}

// move sets an item's share, and reprices its dualised rows.
func (r *Relaxation) move(it *item, x float64) {
	d := x - it.x
	it.x = x
	r.value += float64(d * it.weight)
	r.moved += float64(d * d)
	l := &r.duals[it.dual]
	l.load += float64(d * float64(it.sign))
	r.prices[it.dual] = l.price(r.penalty)
	for i := it.more; r.entries[i].dual != noDual; i++ {
		e := &r.entries[i]
		l := &r.duals[e.dual]
		l.load += float64(d * e.coef)
		r.prices[e.dual] = l.price(r.penalty)
	}
}
