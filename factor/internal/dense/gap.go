package dense

// This file bounds how far an assignment is from the optimum, in one pass.
//
// No assignment costs less than the sum of each row's least cost plus price, less the
// sum of all prices. That holds for any prices, so long as none is negative where
// columns may stay unused. Staying out has the price 0. An assignment passes that bound
// by what each row pays above its least, plus the prices of the unused columns. The
// sums are compared exactly, and the total is rounded up. A row's least stays a true
// bound while prices only rise, so the pass reads only the rows whose costs, column or
// price have changed since it was found.

import (
	"context"
	"math"
)

const (
	// noise is the most of the smallest chosen cost, for each row, that a gap may be and
	// still be put down to the rounding that floats have anyway.
	noise = 1e-10
	// finestNoise, times the rows squared, is asked for where that is less. It takes many
	// rows for the smallest chosen cost to fall far below the prices by chance.
	finestNoise = 1e-14
)

// proof is what the last pass found in a row.
type proof struct {
	least sum     // no cost plus price is below it
	above float64 // what the row pays beyond that, rounded up
	holds bool
}

func (s *Solver) forgetProofs() {
	for i := range s.proofs {
		s.proofs[i].holds = false
	}
}

// certify sets the duals and the gap of the answer. If columns may stay unused, it
// shifts the prices so that the floor is zero.
func (s *Solver) certify(ctx context.Context) error {
	if lowest := least(s.prices); s.isPerfect() {
		s.floor = lowest
	} else if s.floor != 0 || lowest < 0 {
		s.lowerPrices(s.floor)
	}
	gap := 0.0
	for i := range s.proofs {
		p := &s.proofs[i]
		if !p.holds {
			if !s.narrow && ctx.Err() != nil {
				return ctx.Err()
			}
			s.prove(i)
		}
		if p.above > 0 {
			gap = addUp(gap, p.above)
		}
	}
	for j, row := range s.rowOf {
		if row < 0 && s.prices[j] > 0 {
			gap = addUp(gap, s.prices[j])
		}
	}
	s.answer.Gap = gap
	return nil
}

// prove measures what row i pays against its least.
func (s *Solver) prove(i int) {
	if s.hasOutside() && s.held[i] > s.Outside[i] { // by rounding, but a limit must be kept
		s.release(i)
		s.columnOf[i], s.held[i] = Out, s.Outside[i]
	}
	paid := s.paid(i)
	p := &s.proofs[i]
	p.least, p.above, p.holds = s.leastOf(i, paid), 0, true
	if p.least != paid {
		p.above = addUp(addUp(paid.rounded, -p.least.rounded), addUp(paid.rest, -p.least.rest))
	}
	s.answer.Least[i] = p.least.down()
}

// paid returns the cost plus price of row i, which is not free. If it is out, the floor is zero.
func (s *Solver) paid(i int) sum {
	if j := s.columnOf[i]; j != Out {
		return twoSum(s.held[i], s.prices[j])
	}
	return sum{rounded: s.held[i]}
}

// leastOf returns the least cost plus price of row i, given one such sum.
func (s *Solver) leastOf(i int, least sum) sum {
	if s.hasOutside() && (sum{rounded: s.Outside[i]}).isBelow(least) {
		least = sum{rounded: s.Outside[i]}
	}
	return leastSum(s.Row(i), s.prices, least)
}

// isPrecise reports whether the gap of the answer is only noise. A gap of 1 never is,
// so that whole numbers of any size are solved exactly.
func (s *Solver) isPrecise() bool {
	gap, rows := s.answer.Gap, float64(s.Rows)
	if gap == 0 || gap >= 1 {
		return gap == 0
	}
	return s.isNegligible(gap/(rows*min(noise, finestNoise*rows*rows)), s.held)
}

// isNegligible reports whether x is at most the magnitude of each chosen cost, and of
// their total. In place of a zero, it takes every cost that is not zero.
func (s *Solver) isNegligible(x float64, chosen []float64) bool {
	total, hasZero := 0.0, false
	for _, cost := range chosen {
		total += cost
		if math.Abs(cost) < x {
			if cost != 0 {
				return false
			}
			hasZero = true
		}
	}
	if !hasZero && math.Abs(total) >= x {
		return true
	}
	if s.smallest == 0 {
		s.smallest = infinity
		for cost := range s.eachFinite {
			s.noteSize(cost)
		}
	}
	return x <= s.smallest
}

// noteSize keeps the smallest cost true, if it is known.
func (s *Solver) noteSize(cost float64) {
	if size := math.Abs(cost); size < s.smallest && size > 0 {
		s.smallest = size
	}
}
