package cuts

import "github.com/gfactor/gfactor/internal/algo/exact"

// This file maps solutions and weights between a model and a smaller one. Each
// solution of the smaller lifts to a solution of the larger, of exactly the outer
// weight. The magnitudes of a model's weights never sum to more than its parent's.

// reduction is a smaller model, and the maps between it and the larger one.
type reduction struct {
	*model
	image        []literal // by column of the larger model
	rowImage     []source  // by row of the larger model
	offset, step int64     // a weight w here is offset + step·w there
}

// source ties a row to one in the other model; the smaller model's is scale times
// the larger's. A scale of 0 ties it to none.
type source struct {
	row   int32
	scale float64
}

// carryColumns sums the weights of the columns that have one image, and divides
// them by their greatest common divisor.
func (r *reduction) carryColumns(from *model, cols int) {
	r.weights, r.costs, r.isIndicator = make([]int64, cols), make([]float64, cols), make([]bool, cols)
	for c, l := range r.image {
		w, jitter := from.weights[c], from.costs[c]-float64(from.weights[c])
		if l.negated() {
			r.offset += w
			w, jitter = -w, -jitter
		}
		if !l.constant() {
			r.weights[l.col()] += w
			r.costs[l.col()] += jitter
			r.isIndicator[l.col()] = r.isIndicator[l.col()] || from.isIndicator[c]
		}
	}
	for i := 0; i < cols && r.step != 1; i++ {
		r.step = exact.GCD(r.step, r.weights[i])
	}
	r.step = max(r.step, 1)
	for c := range r.weights {
		if r.step > 1 {
			r.weights[c] /= r.step
		}
		r.costs[c] += float64(r.weights[c])
	}
}

// outer returns a weight of the smaller model as one of the larger.
func (r *reduction) outer(weight int64) int64 { return r.offset + r.step*weight }

// inner returns the least weight of the smaller model that reaches one of the larger.
func (r *reduction) inner(weight int64) int64 {
	return min(exact.CeilDiv(weight-r.offset, r.step), infinity)
}

// lift turns a choice of the smaller model's columns into one of the larger's.
func (r *reduction) lift(chosen []bool) []bool {
	lifted := make([]bool, len(r.image))
	for c, l := range r.image {
		lifted[c] = l.holds(chosen)
	}
	return lifted
}
