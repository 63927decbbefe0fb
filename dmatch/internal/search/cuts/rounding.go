package cuts

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/exact"
)

// This file separates mixed-integer rounding cuts from single constraints (Marchand
// and Wolsey, 2001). Tight variable bounds, and the tight constraints of disjunctions
// that lie within the constraint, first trade its fractional columns for indicators.
// That yields flow covers for a group's posts, knapsack cuts for teams at a post, and
// the hull of a domain with several gaps. The sums only choose multipliers;
// proposeGomory derives the cut. A constraint costs a few passes over itself and the
// rows that it trades with.

// rounder is the state of one call of separateRounding.
type rounder struct {
	*separator
	tightBound  []int32 // by column: a variable bound that ties it to a fractional indicator, or 0
	multipliers []term
	reduced     []term
	moduli      []int64
}

func (s *separator) separateRounding() {
	r := rounder{separator: s, tightBound: make([]int32, s.m.cols())}
	for i := s.m.constraints; i < len(s.m.rows); i++ {
		if row := &s.m.rows[i]; row.kind == variableBound && len(row.terms) == 2 && row.largest == 1 && s.isTight(int32(i)) && fractional(s.x[row.terms[0].index]) {
			for _, t := range row.terms {
				if !s.m.isIndicator[t.index] {
					r.tightBound[t.index] = int32(i)
				}
			}
		}
	}
	for i := range int32(s.m.constraints) {
		row := &s.m.rows[i]
		bound, _ := s.side(i)
		// A constraint that allows only one column at a time cannot be rounded.
		if row.largest == 1 && min(row.hi-row.least, row.most-row.lo) <= 1 || row.largest > maxSourceCoef || math.Abs(s.sums[i]-float64(bound)) >= float64(row.largest)+1 ||
			!slices.ContainsFunc(row.terms, func(t term) bool { return fractional(s.x[t.index]) }) {
			continue
		}
		if !s.running() {
			return
		}
		r.round(i, false, false)
		r.round(i, false, true)
		r.round(i, true, true)
	}
	s.work += int64(len(s.m.uses) + roundingRowWork*len(s.m.rows))
}

func (s *separator) isTight(i int32) bool {
	bound, _ := s.side(i)
	return math.Abs(s.sums[i]-float64(bound)) < integralTolerance
}

// round proposes the cuts from a constraint, with or without each kind of trade.
func (r *rounder) round(base int32, disjunctions, variableBounds bool) {
	r.multipliers = r.multipliers[:0]
	r.combine(base, 1)
	terms := r.m.rows[base].terms
	for _, t := range terms {
		if disjunctions && r.coefs[t.index] != 0 && fractional(r.x[t.index]) {
			r.substituteByDisjunction(t.index, base)
		}
	}
	traded := len(r.multipliers)
	for _, t := range terms {
		if i := r.tightBound[t.index]; variableBounds && i != 0 && r.coefs[t.index] != 0 {
			r.combine(i, -r.coefs[t.index]*coefOf(r.m.rows[i].terms, t.index))
		}
	}
	r.moduli = r.moduli[:0]
	for _, c := range r.support {
		if d := exact.Abs(r.coefs[c]); d > 1 && d <= maxModulus && fractional(r.x[c]) && len(r.moduli) < maxModuli && !slices.Contains(r.moduli, d) {
			r.moduli = append(r.moduli, d)
		}
	}
	r.discard()
	if disjunctions && traded == 1 || !disjunctions && variableBounds && len(r.multipliers) == 1 {
		return // a simpler call has made the same sum
	}
	for _, d := range r.moduli {
		r.reduced = r.reduced[:0]
		for _, y := range r.multipliers {
			r.reduced = append(r.reduced, term{y.index, mod(y.coef, d)})
		}
		r.proposeGomory(r.reduced, d)
	}
}

func (r *rounder) combine(row int32, multiplier int64) {
	r.multipliers = append(r.multipliers, term{row, multiplier})
	for _, t := range r.m.rows[row].terms {
		r.add(t.index, multiplier*t.coef)
	}
	r.work += int64(lineWork + updateWork*len(r.m.rows[row].terms))
}

// substituteByDisjunction cancels a column with a tight constraint that cancels all
// its columns but indicators.
func (r *rounder) substituteByDisjunction(col, base int32) {
	for _, u := range r.m.usesOf(col) {
		row := &r.m.rows[u.index]
		if u.index == base || !r.m.isIndicator[row.terms[0].index] || row.largest > maxSourceCoef || !r.isTight(u.index) || r.coefs[col]%u.coef != 0 {
			continue
		}
		scale := r.coefs[col] / u.coef
		if !slices.ContainsFunc(row.terms, func(t term) bool { return !r.m.isIndicator[t.index] && r.coefs[t.index] != scale*t.coef }) {
			r.combine(u.index, -scale)
			return
		}
	}
}

func coefOf(terms []term, index int32) int64 {
	return terms[slices.IndexFunc(terms, func(t term) bool { return t.index == index })].coef
}
