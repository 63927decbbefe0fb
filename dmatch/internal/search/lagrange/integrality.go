package lagrange

// Steering the fractional solution towards a whole one.
//
// An integrality penalty is a concave term that rewards a block for going further the
// way it leans. A perturbation changes the weights a little, which breaks their ties.
// Both only guide: the bound is computed from the true weights, and stays true, though
// at such prices it is poor.

import "github.com/gfactor/gfactor/internal/algo/program"

// PenaliseFractions sets how fast blocks that stay undecided are driven to the side that they
// lean to.
func (r *Relaxation) PenaliseFractions(rate float64) { r.integralityRate = rate }

// Perturb adds to each column's weight a small multiple of its guide, which lies
// between -1 and 1.
func (r *Relaxation) Perturb(guide func(program.Col) float64) {
	for i := range r.items {
		if it := &r.items[i]; !it.isCopy {
			step := float64(perturbationShare * r.typical * guide(it.col))
			it.weight += step
			r.value += float64(step * it.x)
		}
	}
	r.perturbed = true
	r.clock.Spend(perturbWork * int64(len(r.items)))
}

// ScaleToPerturbation suits both penalties to the perturbation instead of the weights.
func (r *Relaxation) ScaleToPerturbation() {
	r.scale = perturbedScale * perturbationShare * r.typical
	r.setPenalty(r.scale)
}

// perturbationGain returns what the perturbation adds to the fractional solution's value.
func (r *Relaxation) perturbationGain() (gain float64) {
	for i := range r.items {
		if it := &r.items[i]; it.x != 0 && !it.isCopy {
			gain += float64(it.x * (it.weight - float64(r.p.Weights[it.col])))
		}
	}
	r.clock.Spend(scanWork * int64(len(r.items)))
	return gain
}

// EndIntegralityPenalty takes the penalty off every block and item.
func (r *Relaxation) EndIntegralityPenalty() {
	r.integralityRate = 0
	for i := range r.blocks {
		r.blocks[i].integrality = 0
	}
	clear(r.integralities)
}

// integrality updates and returns the bonus for each unit of share on the side that a
// block or an item leans to.
func (r *Relaxation) integrality(integrality *float32, share float64) float64 {
	*integrality = float32(*integrality * integralityDecay)
	if share > tiny && share < 1-tiny {
		*integrality += float32(r.integralityRate)
	}
	return float64(*integrality) * r.scale
}

// bias is the bonus that the integrality penalty gives an item.
func (r *Relaxation) bias(it *item) float64 {
	if r.integralityRate == 0 || !it.rigid {
		return 0
	}
	return r.integrality(&r.integralities[it.col], it.x) * (it.x - 0.5)
}
