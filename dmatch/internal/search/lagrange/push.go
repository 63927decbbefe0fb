package lagrange

// Steering the fractional solution towards a whole one.
//
// A push adds a concave term, a lure, that rewards a block for going further the
// way it leans. A tilt changes the weights a little, which breaks their ties.
// Both only guide: the bound is computed from the true weights, and stays true,
// though at such prices it is poor.

import "github.com/gfactor/gfactor/internal/algo/program"

const (
	// memory is the share of its lure that a block keeps in each sweep.
	memory = 0.99
	// slope is the most that a tilt adds to a weight, in typical differences.
	slope = 0.05
)

// Push sets how fast blocks that stay undecided are driven to the side that they
// lean to.
func (r *Relaxation) Push(rate float64) { r.push = rate }

// Tilt adds to each column's weight a small multiple of its guide, which lies
// between -1 and 1.
func (r *Relaxation) Tilt(guide func(program.Col) float64) {
	for i := range r.items {
		if it := &r.items[i]; !it.isCopy {
			step := slope * r.typical * guide(it.col)
			it.weight += step
			r.value += float64(step * it.x)
		}
	}
	r.tilted = true
	r.work += 8 * int64(len(r.items))
}

// Soften suits the penalty and the lures to the tilt instead of the weights.
func (r *Relaxation) Soften() {
	r.scale = slope * r.typical / 5
	r.setPenalty(r.scale)
}

// tiltGain returns what the tilt adds to the fractional solution's value.
func (r *Relaxation) tiltGain() (gain float64) {
	for i := range r.items {
		if it := &r.items[i]; it.x != 0 && !it.isCopy {
			gain += float64(it.x * (it.weight - float64(r.p.Weights[it.col])))
		}
	}
	r.work += 2 * int64(len(r.items))
	return gain
}

// Relent ends a push, and forgets its lures.
func (r *Relaxation) Relent() {
	r.push = 0
	for i := range r.blocks {
		r.blocks[i].lure = 0
	}
	clear(r.lures)
}

// lure updates and returns the bonus for each unit of share on the side that a
// block or an item leans to.
func (r *Relaxation) lure(lure *float32, share float64) float64 {
	*lure *= float32(memory)
	if share > tiny && share < 1-tiny {
		*lure += float32(r.push)
	}
	return float64(*lure) * r.scale
}

// bias is the bonus that a push gives an item.
func (r *Relaxation) bias(it *item) float64 {
	if r.push == 0 || !it.rigid {
		return 0
	}
	return r.lure(&r.lures[it.col], it.x) * (it.x - 0.5)
}
