package primal

// Greedy rounding of a fractional solution.
//
// The columns are tried by falling share. One that leaves a row in a gap, as a post's
// first applicant does, is taken only together with the best others that lift that row
// out of it, and so on for the rows that those meet. No row ever passes its greatest
// sum, and none that was met ends up in a gap. A row is lifted only a few
// times, so the whole takes about linear time.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/internal/algo/program"
)

type rounder struct {
	choice
	shares []float32
	most   []int32       // by row: its greatest sum
	lifts  []int32       // by row: how often it was lifted, with failures counting more
	move   []program.Col // the columns of the move under way
	offers []program.Col
	steps  int64
}

// Round returns a choice of columns near some shares by column, or nil if the clock
// halts. It is a solution if every domain holds 0 and there are no objective constraints.
func Round(c *clock.Clock, p *program.Program, shares []float32) []bool {
	r := rounder{choice: emptyChoice(p), shares: shares, most: make([]int32, p.Rows()), lifts: make([]int32, p.Rows())}
	for row, d := range p.Domains {
		r.most[row] = int32(d.Max())
	}
	for i, col := range byFallingShare(shares) {
		if i%roundBatch == 0 {
			c.Spend(roundWork * r.steps)
			r.steps = 0
			if !c.Running() {
				return nil
			}
		}
		if r.fits(col) {
			r.try(col)
		}
	}
	c.Spend(roundWork * r.steps)
	return r.chosen
}

// byFallingShare sorts the columns into a few buckets.
func byFallingShare(shares []float32) []program.Col {
	bucket := func(share float32) int {
		if !(share > 0) {
			return shareBuckets
		}
		return int(max(0, 1-share) * (shareBuckets - 1))
	}
	var start [shareBuckets + 2]int
	for _, share := range shares {
		start[bucket(share)+1]++
	}
	for b := 1; b < len(start); b++ {
		start[b] += start[b-1]
	}
	order := make([]program.Col, len(shares))
	for c, share := range shares {
		order[start[bucket(share)]] = program.Col(c)
		start[bucket(share)]++
	}
	return order
}

func (r *rounder) inGap(row program.Row, sum int32) bool {
	d := r.p.Domains[row]
	return d.HasGaps() && int(sum) > d.Min() && !d.Contains(int(sum))
}

// fits reports whether a column may join the move.
func (r *rounder) fits(c program.Col) bool {
	r.steps++
	if r.chosen[c] {
		return false
	}
	for _, u := range r.p.Uses(c) {
		sum := r.sums[u.Row] + u.Coef
		if sum > r.most[u.Row] || r.lifts[u.Row] >= maxLifts && r.inGap(u.Row, sum) {
			return false
		}
	}
	return true
}

// try takes a column and whatever it calls for, if that gains weight or serves a row
// which is short.
func (r *rounder) try(c program.Col) {
	needed := slices.ContainsFunc(r.p.Uses(c), func(u program.Use) bool { return !r.meets(u.Row) })
	if !needed && r.p.Weights[c] <= 0 && r.shares[c] == 0 {
		return
	}
	before, lifted := r.weight, true
	r.move = append(r.move[:0], c)
	r.flip(c)
	for i := 0; i < len(r.move) && lifted; i++ {
		for _, u := range r.p.Uses(r.move[i]) {
			lifted = lifted && r.lift(u.Row)
		}
	}
	if lifted && (needed || r.weight > before) {
		return
	}
	r.flipAll(r.move)
	for _, u := range r.p.Uses(c) {
		if r.inGap(u.Row, r.sums[u.Row]+u.Coef) {
			r.lifts[u.Row] += failureLifts
		}
	}
}

// lift adds a row's best columns to the move until it is out of any gap, and reports
// whether it is. A row below its least sum is left to later moves.
func (r *rounder) lift(row program.Row) bool {
	if !r.inGap(row, r.sums[row]) {
		return true
	}
	r.lifts[row]++
	r.offers = r.offers[:0]
	for _, t := range r.p.Terms(row) {
		if r.fits(t.Col) {
			r.offers = append(r.offers, t.Col)
		}
	}
	slices.SortFunc(r.offers, func(a, b program.Col) int {
		return cmp.Or(cmp.Compare(r.shares[b], r.shares[a]), cmp.Compare(r.p.Weights[b], r.p.Weights[a]), cmp.Compare(a, b))
	})
	for _, c := range r.offers {
		if r.fits(c) {
			r.move = append(r.move, c)
			r.flip(c)
		}
		if r.meets(row) {
			return true
		}
	}
	r.lifts[row] += failureLifts
	return false
}
