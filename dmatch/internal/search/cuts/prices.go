package cuts

// This file carries the caller's prices over to the model, whose disjunctions have
// constraints and variable bounds that the program lacks. It is a guess at a good
// start, and takes a sort of each disjunction; no bound rests on it.

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// prices turns prices on the program's rows and objective constraints into prices on
// the model's rows.
func (f *formulation) prices(given []float64) []simplex.Entry {
	byRow, reduced := make([]float64, len(f.sides)), slices.Clone(f.costs)
	charge := func(r int, price float64) {
		for _, t := range f.rows[f.side(r, price)].terms {
			reduced[t.index] -= float64(price * float64(t.coef))
		}
	}
	for r, price := range given[:min(len(given), len(byRow))] {
		if math.Abs(price) < infinity {
			byRow[r] = price
			charge(r, price)
		}
	}
	prices, disjunctions := make([]simplex.Entry, 0, len(byRow)), f.disjunctions
	for r, price := range byRow {
		if f.sides[r][0] != f.sides[r][1] {
			if d := disjunctions[0]; len(d.levels) == 2 && d.levels[0].hi == 0 {
				for _, t := range f.rows[f.side(r, price)].terms {
					reduced[t.index] += float64(price * float64(t.coef))
				}
				price = d.priceWhenOpen(reduced)
				charge(r, price)
			}
			disjunctions = disjunctions[1:]
		}
		if price != 0 {
			prices = append(prices, simplex.Entry{Index: f.side(r, price), Value: price})
		}
	}
	return f.priceVariableBounds(prices, reduced)
}

// priceVariableBounds moves reduced cost from columns to each indicator that would
// rather be off, until it would not, through as few variable bounds as it can.
func (f *formulation) priceVariableBounds(prices []simplex.Entry, reduced []float64) []simplex.Entry {
	var offers []simplex.Entry
	for i := f.constraints; i < len(f.rows); {
		col, sign := f.rows[i].terms[1].index, -float64(f.rows[i].terms[1].coef)
		for offers = offers[:0]; i < len(f.rows) && f.rows[i].terms[1].index == col; i++ {
			if reducedCost := reduced[f.rows[i].terms[0].index]; reducedCost > 0 && sign*reduced[col] < 0 {
				offers = append(offers, simplex.Entry{Index: int32(i), Value: reducedCost})
			}
		}
		slices.SortFunc(offers, func(a, b simplex.Entry) int { return cmp.Compare(b.Value, a.Value) })
		for _, y := range offers {
			y.Value = min(y.Value, -sign*reduced[col])
			if y.Value > 0 {
				prices = append(prices, y)
				reduced[col] += float64(sign * y.Value)
				reduced[f.rows[y.Index].terms[0].index] -= y.Value
			}
		}
	}
	return prices
}

// side returns the constraint that bears a price on a row of the program.
func (f *formulation) side(r int, price float64) int32 {
	if price > 0 {
		return f.sides[r][1]
	}
	return f.sides[r][0]
}

// priceWhenOpen returns the price nearest 0 at which the columns that are worth
// it fit the disjunction's second level.
func (d *disjunction) priceWhenOpen(reducedCost []float64) float64 {
	rate := func(s term) float64 { return reducedCost[s.index] / float64(s.coef) }
	shares, sum := slices.Clone(d.terms), int64(0)
	slices.SortFunc(shares, func(a, b term) int { return cmp.Compare(rate(b), rate(a)) })
	for _, s := range shares {
		if rate(s) <= 0 && sum >= d.levels[1].lo {
			break
		}
		sum += s.coef
		if rate(s) > 0 && sum > d.levels[1].hi || rate(s) <= 0 && sum >= d.levels[1].lo {
			return rate(s)
		}
	}
	return 0
}
