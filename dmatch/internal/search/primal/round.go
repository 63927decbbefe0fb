package primal

// Greedy rounding of a fractional solution.
//
// The columns that are mostly in use go first, as far as no row passes its greatest sum.
// A row that this leaves in a gap is lifted out of it by its best other columns, or else
// loses columns where that harms no other row. The remaining columns follow by falling
// share, each together with what lifts its rows out of their gaps. A move is short and a
// row is lifted only a few times, so the whole takes about linear time.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/internal/algo/program"
)

type rounder struct {
	choice
	clock  *clock.Clock
	shares []float32
	most   []int32       // by row: its greatest sum
	lifts  []int32       // by row: how often it was lifted, with failures counting more
	move   []program.Col // the columns of the move under way
	offers []program.Col
	steps  int64
}

// Round returns a choice of columns near some shares by column, or nil if the clock
// halts. It may leave rows unmet, for [Neighbourhoods] to repair.
func Round(c *clock.Clock, p *program.Program, shares []float32) []bool {
	r := rounder{choice: emptyChoice(p), clock: c, shares: shares, most: make([]int32, p.Rows()), lifts: make([]int32, p.Rows())}
	for row, d := range p.Domains {
		r.most[row] = int32(d.Max())
	}
	order := byFallingShare(shares)
	for i := 0; i < len(order) && shares[order[i]] > 0.5 && r.running(); i++ {
		if r.fits(order[i]) {
			r.flip(order[i])
		}
	}
	for row := program.Row(0); int(row) < p.Rows() && r.running(); row++ {
		if r.inGap(row, r.sums[row]) {
			r.leaveGap(row)
		}
	}
	for i := 0; i < len(order) && r.running(); i++ {
		if r.fits(order[i]) {
			r.try(order[i])
		}
	}
	c.Spend(roundWork * r.steps)
	if !c.Running() {
		return nil
	}
	return r.chosen
}

// running looks at the clock now and then.
func (r *rounder) running() bool {
	if r.steps < roundBatch {
		return true
	}
	r.clock.Spend(roundWork * r.steps)
	if !r.clock.Running() {
		return false
	}
	r.steps = 0
	return true
}

// leaveGap moves a row's sum up or down into its domain, if it can.
func (r *rounder) leaveGap(row program.Row) {
	r.move = r.move[:0]
	if r.lift(row) && r.liftAll() {
		return
	}
	r.flipAll(r.move)
	r.move = r.move[:0]
	for _, t := range r.p.Terms(row) {
		if r.chosen[t.Col] && !r.meets(row) {
			r.move = append(r.move, t.Col)
			r.flip(t.Col)
		}
	}
	r.steps += int64(len(r.p.Terms(row)))
	if !r.meetsRows(r.move) {
		r.flipAll(r.move)
	}
}

// liftAll lifts the rows of the move, which grows meanwhile, and reports whether it could.
func (r *rounder) liftAll() bool {
	lifts := 0
	for i := 0; i < len(r.move); i++ {
		for _, u := range r.p.Uses(r.move[i]) {
			if !r.inGap(u.Row, r.sums[u.Row]) {
				continue
			}
			lifts++
			if lifts > maxMoveLifts || !r.lift(u.Row) {
				return false
			}
		}
	}
	return true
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
	before := r.weight
	r.move = append(r.move[:0], c)
	r.flip(c)
	if r.liftAll() && (needed || r.weight > before) {
		return
	}
	r.flipAll(r.move)
	for _, u := range r.p.Uses(c) {
		if r.inGap(u.Row, r.sums[u.Row]+u.Coef) {
			r.lifts[u.Row] += failureLifts
		}
	}
}

// lift adds a row's best columns to the move until it is out of its gap, and reports
// whether it is.
func (r *rounder) lift(row program.Row) bool {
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
