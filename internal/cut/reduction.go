package cut

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/simplex"
)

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

// guide is what one model's search teaches the next. Any part may be nil.
type guide struct {
	hint    []bool          // by column: a good solution, or nearly one
	basis   []simplex.Place // by column and then row
	prices  []simplex.Entry // by row, in units of the model's own rows
	history []pseudocost    // by literal
}

// carryColumns sums the weights of the columns that have one image, and divides
// them by their greatest common divisor.
func (r *reduction) carryColumns(from *model, cols int) {
	r.weights, r.costs, r.isSwitch = make([]int64, cols), make([]float64, cols), make([]bool, cols)
	for c, l := range r.image {
		w, jitter := from.weights[c], from.costs[c]-float64(from.weights[c])
		if l.negated() {
			r.offset += w
			w, jitter = -w, -jitter
		}
		if !l.constant() {
			r.weights[l.col()] += w
			r.costs[l.col()] += jitter
			r.isSwitch[l.col()] = r.isSwitch[l.col()] || from.isSwitch[c]
		}
	}
	for i := 0; i < cols && r.step != 1; i++ {
		r.step = gcd(r.step, r.weights[i])
	}
	r.step = max(r.step, 1)
	for c := range r.weights {
		if r.step > 1 {
			r.weights[c] /= r.step
		}
		r.costs[c] += float64(r.weights[c])
	}
}

// perturb sets the costs: near enough to the weights that bounds hardly suffer,
// and far enough that the relaxation has few ties.
func (m *model) perturb(seed uint64) {
	m.costs = make([]float64, m.cols())
	for c, w := range m.weights {
		u := noise(seed, c) - 0.5
		m.costs[c] = float64(w) + (u+math.Copysign(0.1, u))*max(2e-5, 1e-12*math.Abs(float64(w)))
	}
}

// outer returns a weight of the smaller model as one of the larger.
func (r *reduction) outer(weight int64) int64 { return r.offset + r.step*weight }

// rebase takes the whole part of each equation's price out of weights that are too
// large for floating point to tell apart, and reports whether it did.
func (r *reduction) rebase(g *guide) bool {
	const large, room = 1 << 28, 1e18
	least, most := r.extremes()
	if most-least < large {
		return false
	}
	weights, prices, offset, moved := slices.Clone(r.weights), slices.Clone(g.prices), int64(0), 0.0
	for i, y := range prices {
		row, whole := &r.rows[y.Index], math.Round(y.Value)
		if row.kind != rule || row.lo != row.hi {
			continue
		}
		if moved += math.Abs(whole) * float64(row.most-row.least) * float64(r.step); !(moved < room) {
			return false
		}
		for _, t := range row.terms {
			weights[t.index] -= int64(whole) * t.coef
		}
		offset += int64(whole) * row.lo
		prices[i].Value -= whole
	}
	if lo, hi := (&model{weights: weights}).extremes(); hi-lo > (most-least)/2 {
		return false
	}
	r.weights, r.offset, g.prices = weights, r.outer(offset), prices
	return true
}

// lift turns a choice of the smaller model's columns into one of the larger's.
func (r *reduction) lift(chosen []bool) []bool {
	lifted := make([]bool, len(r.image))
	for c, l := range r.image {
		lifted[c] = l.holds(chosen)
	}
	return lifted
}

// carry turns a guide for the larger model into one for the smaller.
func (r *reduction) carry(from guide) guide {
	g := guide{history: make([]pseudocost, 2*r.cols())}
	if from.hint != nil {
		g.hint = make([]bool, r.cols())
	}
	for c := len(r.image) - 1; c >= 0; c-- {
		l := r.image[c]
		if l.constant() {
			continue
		}
		if from.hint != nil {
			g.hint[l.col()] = from.hint[c] != l.negated()
		}
		if from.history != nil && g.history[l].count+g.history[l.not()].count == 0 {
			g.history[l].absorb(from.history[2*c], r.step)
			g.history[l.not()].absorb(from.history[2*c+1], r.step)
		}
	}
	for _, y := range from.prices {
		if to := r.rowImage[y.Index]; to.scale != 0 {
			g.prices = append(g.prices, simplex.Entry{Index: to.row, Value: y.Value / to.scale / float64(r.step)})
		}
	}
	if from.basis != nil {
		g.basis = r.carryBasis(from.basis)
	}
	return g
}

// carryBasis makes a variable basic if all that went into it were.
func (r *reduction) carryBasis(from []simplex.Place) []simplex.Place {
	basis := make([]simplex.Place, r.cols()+len(r.rows))
	for v := range basis {
		basis[v] = math.MaxUint8
	}
	for c, l := range r.image {
		if place := from[c]; !l.constant() {
			if place <= simplex.AtUpper && l.negated() {
				place ^= simplex.AtUpper
			}
			basis[l.col()] = min(basis[l.col()], place)
		}
	}
	for i, to := range r.rowImage {
		if v := r.cols() + int(to.row); to.scale != 0 {
			basis[v] = min(basis[v], from[len(r.image)+i])
		}
	}
	return basis
}
