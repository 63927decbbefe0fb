package lagrange

// The search for prices, by an augmented Lagrangian.
//
// A link's price is its multiplier plus a penalty times its overload, so it
// answers each move at once. A sweep visits the blocks in turn. Each takes a
// gradient step at the current prices and projects it onto its own hull. Then
// the multipliers take the prices' values. A sweep costs time linear in the
// items that are awake, and 50 to 100 of them usually bring the bound within
// 10^-5 of the best that this split can give.
//
// Source: the alternating direction method of multipliers, with its penalty
// tuned by balancing the residuals; Boyd, Parikh, Chu, Peleato and Eckstein,
// 2011. With more than two blocks it is not proved to converge, and nothing here
// depends on its doing so.

import (
	"math"

	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	// stride is the number of sweeps in a call of Improve.
	stride = 6
	// drowsy is how far below use, in penalties, an item is left out of sweeps.
	drowsy = 0.1
	// imbalance is the ratio of residuals at which the penalty is changed.
	imbalance = 4
)

// Reading describes the state after some sweeps.
type Reading struct {
	// Estimate nears the best bound faster than the bound does, from either side.
	Estimate float64
	// Violation is the Euclidean length of the links' overloads.
	Violation float64
	// Doubt is about how far Estimate may yet move, in units of weight.
	Doubt float64
}

// Improve runs one stride: a few sweeps, of which the first visits every item.
func (r *Relaxation) Improve() (now Reading) {
	for i := range stride {
		now = r.sweep(i == 0 || r.sweeps < stride)
	}
	if r.tilted {
		now.Estimate -= r.tiltGain()
	}
	moved := math.Sqrt(r.moved)
	switch {
	case max(moved, now.Violation) < 1e-7:
	case now.Violation > imbalance*moved:
		r.setPenalty(min(r.penalty*2, r.scale*1e12))
	case moved > imbalance*now.Violation:
		r.setPenalty(max(r.penalty/2, r.scale*1e-12))
	case r.penalty > 1.1*r.scale:
		r.setPenalty(r.penalty / 1.2)
	case r.penalty < r.scale/1.1:
		r.setPenalty(r.penalty * 1.2)
	}
	return now
}

func (r *Relaxation) setPenalty(penalty float64) {
	r.penalty = penalty
	for i := range r.links {
		r.prices[i] = r.links[i].price(penalty)
	}
}

func (r *Relaxation) sweep(wake bool) Reading {
	r.moved = 0
	r.sweeps++
	for i := range r.blocks {
		if i%fetchBlocks == 0 && len(r.links) > cachedLinks {
			r.fetch(r.blocks[i:min(i+fetchBlocks, len(r.blocks))], wake)
		}
		if b := &r.blocks[i]; b.mix != nil {
			r.stepMixture(b, wake)
		} else if b.free > b.first {
			r.stepQuota(b, wake)
		}
	}
	for i := r.firstLoose; int(i) < len(r.items); i++ {
		if it := &r.items[i]; r.partial.Values[it.col] == program.Free {
			stiffness := 1.0
			for j := it.more; r.entries[j].link != idle; j++ {
				stiffness++
			}
			if x := min(1, max(0, it.x+(r.worth(it)+r.bias(it))/(r.penalty*stiffness))); x != it.x {
				r.move(it, x)
			}
		}
	}
	r.work += 12 * int64(len(r.items)-int(r.firstLoose))
	return r.stepMultipliers()
}

const (
	// cachedLinks is about how many links stay in a core's own cache.
	cachedLinks = 1 << 14
	fetchBlocks = 32
)

// fetch reads the links that some blocks are about to use. Here the cache misses
// overlap; among the steps they would be waited for one by one.
func (r *Relaxation) fetch(blocks []block, wake bool) {
	var touched uint64
	for i := range blocks {
		b := &blocks[i]
		for j := b.first; j < b.awake; j++ {
			l := r.items[j].link
			touched += math.Float64bits(r.prices[l]) + math.Float64bits(r.links[l].load)
		}
		for j := b.awake; wake && j < b.free; j++ {
			touched += math.Float64bits(r.prices[r.items[j].link])
		}
	}
	r.touched = touched
}

func (r *Relaxation) stepMultipliers() Reading {
	estimate, squares := r.value, 0.0
	for i, price := range r.prices {
		l := &r.links[i]
		if price > 0 {
			estimate += float64(price * (float64(l.hi) - l.load))
		} else if price < 0 {
			estimate += float64(price * (float64(l.lo) - l.load))
		}
		if step := price - l.anchor; step != 0 {
			squares += step * step / float64(l.share)
			l.anchor = price
			r.prices[i] = l.price(r.penalty)
		}
	}
	r.work += 4 * int64(len(r.links))
	squares /= r.penalty * r.penalty
	return Reading{estimate, math.Sqrt(squares), r.penalty * math.Sqrt(squares+r.moved)}
}

func (r *Relaxation) stepQuota(b *block, wake bool) {
	if wake {
		b.awake = b.free
	}
	items := r.items[b.first:b.awake]
	if len(items) == 0 {
		return
	}
	z, step := r.targets[:len(items)], 1/(r.penalty*b.stiffness)
	for i := range items {
		z[i] = items[i].x + float64(step*r.worth(&items[i]))
	}
	bonus := 0.0
	if r.push > 0 {
		bonus = step * r.lure(&b.lure, b.open) * (b.open - 0.5)
		for i := 0; b.hasRigid && i < len(items); i++ {
			z[i] += float64(step * r.bias(&items[i]))
		}
	}
	b.project(z, bonus)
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
	r.work += 30 + 6*int64(len(items))
	if !wake {
		return
	}
	awake := 0
	for i := range items {
		if z[i]-level > -drowsy {
			items[awake], items[i] = items[i], items[awake]
			awake++
		}
	}
	if awake >= int(b.lo) {
		b.awake = b.first + itemID(awake)
	}
}

// worth returns an item's weight less the prices of its links.
func (r *Relaxation) worth(it *item) float64 {
	v := it.weight - float64(float64(it.sign)*r.prices[it.link])
	for i := it.more; r.entries[i].link != idle; i++ {
		v -= float64(r.entries[i].coef * r.prices[r.entries[i].link])
	}
	return v
}

// move sets an item's share, and reprices its links.
func (r *Relaxation) move(it *item, x float64) {
	d := x - it.x
	it.x = x
	r.value += float64(d * it.weight)
	r.moved += float64(d * d)
	l := &r.links[it.link]
	l.load += float64(d * float64(it.sign))
	r.prices[it.link] = l.price(r.penalty)
	for i := it.more; r.entries[i].link != idle; i++ {
		e := &r.entries[i]
		l := &r.links[e.link]
		l.load += float64(d * e.coef)
		r.prices[e.link] = l.price(r.penalty)
	}
}
