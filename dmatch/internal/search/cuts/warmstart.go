package cuts

// This file carries what one search has learnt into a reduction of its model, in
// linear time. It is all advice: no bound or solution rests on it.

import (
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// warmStart is what one model's search teaches the next. Any part may be nil.
type warmStart struct {
	basis  []simplex.Place // by column and then row
	prices []simplex.Entry // by row, each once, in units of the model's own rows
}

// carry turns a warm start for the larger model into one for the smaller.
func (r *reduction) carry(from warmStart) (to warmStart) {
	if from.prices != nil {
		to.prices = r.carryPrices(from.prices)
	}
	if from.basis != nil {
		to.basis = r.carryBasis(from.basis)
	}
	return to
}

// carryNames names each column after the first that went into it, which it equals.
func (r *reduction) carryNames(from []program.Var) []program.Var {
	names := make([]program.Var, 0, r.cols())
	for c, l := range r.image {
		switch {
		case l != positive(int32(len(names))):
		case from == nil:
			names = append(names, program.Var(c))
		default:
			names = append(names, from[c])
		}
	}
	return names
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
