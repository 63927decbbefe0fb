package cuts

// This file carries what one search has learnt into a reduction of its model, in
// linear time. It is all advice: no bound or solution rests on it.

import (
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// guide is what one model's search teaches the next. Any part may be nil.
type guide struct {
	hint    []bool          // by column: a good solution, or nearly one
	basis   []simplex.Place // by column and then row
	prices  []simplex.Entry // by row, each once, in units of the model's own rows
	history []pseudocost    // by literal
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
	if from.prices != nil {
		g.prices = r.carryPrices(from.prices)
	}
	if from.basis != nil {
		g.basis = r.carryBasis(from.basis)
	}
	return g
}

// carryPrices sums the prices of the rows that have one image.
func (r *reduction) carryPrices(from []simplex.Entry) (prices []simplex.Entry) {
	byRow := make([]float64, len(r.rows))
	for _, y := range from {
		if to := r.rowImage[y.Index]; to.scale != 0 {
			byRow[to.row] += y.Value / to.scale / float64(r.step)
		}
	}
	for i, price := range byRow {
		if price != 0 {
			prices = append(prices, simplex.Entry{Index: int32(i), Value: price})
		}
	}
	return prices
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
