package cuts

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/exact"
)

// This file separates mixed-integer rounding cuts from single rules (Marchand and
// Wolsey, 2001). Tight links, and the tight rules of gates that lie within the
// rule, first trade its fractional columns for switches. That yields flow covers
// for a group's posts, knapsack cuts for teams at a post, and the hull of a
// domain with several gaps. The sums only choose multipliers; proposeGomory derives
// the cut. A rule costs a few passes over itself and the rows that it trades with.

const maxModuli = 6 // how many divisors are tried on one sum

// rounder is the state of one call of separateRules.
type rounder struct {
	*separator
	tightLink   []int32 // by column: a link that ties it to a fractional switch, or 0
	multipliers []term
	reduced     []term
	moduli      []int64
}

func (s *separator) separateRules() {
	r := rounder{separator: s, tightLink: make([]int32, s.m.cols())}
	for i := s.m.rules; i < len(s.m.rows); i++ {
		if row := &s.m.rows[i]; row.kind == link && len(row.terms) == 2 && row.largest == 1 && s.isTight(int32(i)) && fractional(s.x[row.terms[0].index]) {
			for _, t := range row.terms {
				if !s.m.isSwitch[t.index] {
					r.tightLink[t.index] = int32(i)
				}
			}
		}
	}
	for i := range int32(s.m.rules) {
		row := &s.m.rows[i]
		bound, _ := s.side(i)
		// A rule that allows only one column at a time cannot be rounded.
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
	s.work += int64(len(s.m.uses) + 5*len(s.m.rows))
}

func (s *separator) isTight(i int32) bool {
	bound, _ := s.side(i)
	return math.Abs(s.sums[i]-float64(bound)) < integralTolerance
}

// round proposes the cuts from a rule, with or without each kind of trade.
func (r *rounder) round(base int32, gates, links bool) {
	r.multipliers = r.multipliers[:0]
	r.combine(base, 1)
	terms := r.m.rows[base].terms
	for _, t := range terms {
		if gates && r.coefs[t.index] != 0 && fractional(r.x[t.index]) {
			r.tradeByGate(t.index, base)
		}
	}
	traded := len(r.multipliers)
	for _, t := range terms {
		if i := r.tightLink[t.index]; links && i != 0 && r.coefs[t.index] != 0 {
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
	if gates && traded == 1 || !gates && links && len(r.multipliers) == 1 {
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
	r.work += int64(10 + 6*len(r.m.rows[row].terms))
}

// tradeByGate cancels a column with a tight rule that cancels all its columns but switches.
func (r *rounder) tradeByGate(col, base int32) {
	for _, u := range r.m.usesOf(col) {
		row := &r.m.rows[u.index]
		if u.index == base || !r.m.isSwitch[row.terms[0].index] || row.largest > maxSourceCoef || !r.isTight(u.index) || r.coefs[col]%u.coef != 0 {
			continue
		}
		scale := r.coefs[col] / u.coef
		if !slices.ContainsFunc(row.terms, func(t term) bool { return !r.m.isSwitch[t.index] && r.coefs[t.index] != scale*t.coef }) {
			r.combine(u.index, -scale)
			return
		}
	}
}

func coefOf(terms []term, index int32) int64 {
	return terms[slices.IndexFunc(terms, func(t term) bool { return t.index == index })].coef
}
