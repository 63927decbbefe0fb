package lagrange

// The step sizes of the sweeps, which follow from the weights and the split.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Typical returns a typical difference between weights.
func (r *Relaxation) Typical() float64 { return r.typical }

// typicalDifference is the median of the differences between neighbouring
// weights in a sample of rows, or failing that of the weights themselves.
func typicalDifference(p *program.Program) float64 {
	var differences, magnitudes []graph.Weight
	for row := 0; row < p.Rows(); row += 1 + p.Rows()/sampleRows {
		terms := p.Terms(program.Row(row))
		for i, t := range terms[:min(len(terms), sampleTerms)] {
			w := p.Weights[t.Col]
			if d := w - p.Weights[terms[i/2].Col]; d != 0 {
				differences = append(differences, max(d, -d))
			} else if w != 0 {
				magnitudes = append(magnitudes, max(w, -w))
			}
		}
	}
	for _, sample := range [][]graph.Weight{differences, magnitudes} {
		if len(sample) > 0 {
			slices.Sort(sample)
			return float64(sample[len(sample)/2])
		}
	}
	return 1
}

// eachDual calls visit for every dualised row of an item, with its coefficient's magnitude.
func (r *Relaxation) eachDual(it *item, visit func(dualID, float32)) {
	if it.dual != noDual {
		visit(it.dual, 1)
	}
	for i := it.more; r.entries[i].dual != noDual; i++ {
		visit(r.entries[i].dual, float32(math.Abs(r.entries[i].coef)))
	}
}

// weighDuals gives each dualised row its share of the penalty, and each block its
// stiffness. A dualised row that one block can load heavily gets a smaller share, so that
// it does not slow every step of that block.
func (r *Relaxation) weighDuals() {
	for l := range r.duals {
		r.duals[l].share = 1
	}
	within := make([]float32, len(r.duals)) // by dualised row: its coefficients' sum over the items at hand
	// curvature calls visit with each item, while within describes them all.
	curvature := func(items []item, visit func(*item)) {
		for i := range items {
			r.eachDual(&items[i], func(l dualID, coef float32) { within[l] += coef })
		}
		for i := range items {
			visit(&items[i])
		}
		for i := range items {
			r.eachDual(&items[i], func(l dualID, _ float32) { within[l] = 0 })
		}
	}
	shrink := func(it *item) {
		r.eachDual(it, func(l dualID, coef float32) { r.duals[l].share = min(r.duals[l].share, 1/(coef*within[l])) })
	}
	var stiff []*block
	lastBlock := make([]int32, len(r.duals)) // by dualised row: the last to load it, from 1
	for i := range r.blocks {
		b := &r.blocks[i]
		b.stiffness, b.widest, b.inertia = 1, 1, openInertia
		simple := true // each item has one dualised row at most, and has it to itself
		items := r.itemsOf(b)
		for j := range items {
			it := &items[j]
			if it.more != 0 || (it.dual != noDual && lastBlock[it.dual] == int32(i+1)) {
				simple = false
			}
			lastBlock[it.dual] = int32(i + 1)
			b.widest, b.hasRigid = max(b.widest, it.size), b.hasRigid || it.rigid
		}
		if !simple {
			curvature(items, shrink)
			stiff = append(stiff, b)
		}
	}
	for i := r.firstLoose; int(i) < len(r.items); i++ {
		curvature(r.items[i:i+1], shrink)
	}
	for i := range r.p.ObjectiveConstraints {
		r.duals[r.objectiveDual(i)].share /= float32(len(r.p.ObjectiveConstraints))
	}
	for _, b := range stiff {
		curvature(r.itemsOf(b), func(it *item) {
			var sum float32
			r.eachDual(it, func(l dualID, coef float32) { sum += float32(r.duals[l].share * coef * within[l]) })
			b.stiffness = max(b.stiffness, float64(sum))
		})
	}
}
