// Package lagrange bounds a program by Lagrangian relaxation.
//
// The rows fall into blocks and dualised rows. A block (a post, or a group with its
// posts) keeps its rows whole, gaps and team sizes included. A dualised row (an
// applicant, an objective constraint, or the agreement of two copies of a column) is
// replaced by a price. At any prices, the blocks' best values and the priced limits of
// those rows sum to an upper bound.
//
// Good prices are sought in floating point, together with a fractional solution
// that guides the heuristics. The bound, and whatever it rules out, is computed
// from them in integers, so rounding can weaken it but never make it wrong.
package lagrange

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/internal/algo/program"
)

type (
	dualID int32
	itemID int32
)

// noDual is the dualised row of items that have none. It is unbounded, so its price is 0.
const noDual dualID = 0

// dual is a priced constraint lo <= load <= hi. An objective constraint's load counts
// from its least. Sweeps are bound by memory, so a dualised row and an item take 32
// bytes each.
type dual struct {
	load       float64 // at the current fractional solution
	multiplier float64 // the price while the load is at its bound
	lo, hi     float32
	share      float32 // of the penalty
}

// price answers the load: it rises above the multiplier with an overload, and is
// 0 where there is room enough.
func (l *dual) price(penalty float64) float64 {
	slope := penalty * float64(l.share)
	if p := l.multiplier + float64(slope*(l.load-float64(l.hi))); p > 0 {
		return p
	}
	if p := l.multiplier + float64(slope*(l.load-float64(l.lo))); p < 0 {
		return p
	}
	return 0
}

// entry is one of an item's further dualised rows. One of noDual ends their list.
type entry struct {
	dual  dualID
	coef  float64
	exact int64
}

func newEntry(l dualID, coef int64) entry { return entry{l, float64(coef), coef} }

// item is a column's copy in one block.
type item struct {
	x, weight float64 // a copy after the first weighs 0
	dual      dualID
	more      int32 // where its further dualised rows begin in shape.entries, or 0
	col       program.Col
	size      uint8 // its coefficient in the block's rows, at most maxTable
	sign      int8  // its coefficient in dual
	isCopy    bool
	// rigid says that it is no mere edge, so that no flow or matching could
	// decide it.
	rigid bool
}

// part is a run of a block's items with a row of its own, or with noRow.
type part struct {
	row   program.Row
	items int
}

// block is a subproblem. Without a mixture it is a quota: unit sizes, and an
// interval with or without 0.
type block struct {
	row         program.Row
	first, end  itemID
	integrality float32 // see Relaxation.integrality
	stiffness   float64 // bounds the curvature that the dualised rows put on it, in penalties
	widest      uint8   // the largest size of an item
	hasCloser   bool    // see closer.go
	hasRigid    bool
	quota
	mix *mixture
}

// parts returns nil unless the block's row is a group.
func (b *block) parts() []part {
	if b.mix == nil {
		return nil
	}
	return b.mix.parts
}

// Relaxation is a program's split, with prices and a fractional solution.
type Relaxation struct {
	shape
	state
	partial *program.Partial

	// Scratch memory.
	targets   []float64 // by item of a block
	selection []float64 // likewise
	marks     []uint8   // by item of a block
	oracle    oracle
	exact     exact
	fixer     fixer

	touched uint64 // keeps the reads of fetch from being optimised away

	clock *clock.Clock
}

// shape is what never changes, and so is shared among clones.
type shape struct {
	p          *program.Program
	firstLoose itemID // the items from here on belong to no block
	entries    []entry
	dualRows   []program.Row // by dualised row, up to the objective constraints
	widest     int           // the most items in a block
	typical    float64       // a typical difference of weights
	mass       []float64     // by dualised row: twice the magnitude of its coefficients
	weightMass float64
	coupled    bool
}

func (r *Relaxation) objectiveDual(i int) dualID { return dualID(len(r.dualRows) + i) }

// New relaxes the program of a propagated partial assignment, which it follows
// from then on. The program should be reduced.
func New(c *clock.Clock, a *program.Partial) *Relaxation {
	r := &Relaxation{shape: shape{p: a.P}, partial: a}
	r.SetClock(c)
	r.split()
	r.prices = make([]float64, len(r.duals))
	for _, b := range r.blocks {
		r.widest = max(r.widest, int(b.end-b.first))
	}
	r.allocateScratch()
	r.weighDuals()
	r.typical = typicalDifference(r.p)
	r.scale = r.typical / 2
	r.penalty = r.scale
	r.startPrices()
	r.Restrict()
	r.weighClosers()
	r.clock.Spend(splitWork * int64(len(r.items)))
	return r
}

func (r *Relaxation) allocateScratch() {
	r.targets, r.selection, r.marks = make([]float64, r.widest), make([]float64, r.widest), make([]uint8, r.widest)
	r.exact = exact{prices: make([]int64, len(r.duals)), values: make([]int64, r.widest)}
}

// startPrices starts each dualised row that takes one column a little under its best
// weight, which the split has left in its multiplier. From 0, a price would need dozens of
// sweeps to get there. That pays only if the blocks have room for all those rows: otherwise
// many will stay empty, at a price of 0.
func (r *Relaxation) startPrices() {
	takesOne := func(l int) bool { return l > 0 && r.p.Domains[r.dualRows[l]].Max() == 1 }
	room := len(r.items) - int(r.firstLoose)
	for i := range r.blocks {
		room += min(r.p.Domains[r.blocks[i].row].Max(), int(r.blocks[i].end-r.blocks[i].first))
	}
	for l := range r.dualRows {
		if takesOne(l) && r.duals[l].multiplier > 0 {
			room--
		}
	}
	for l := range r.dualRows {
		best := r.duals[l].multiplier
		r.duals[l].multiplier = 0
		if takesOne(l) && room >= 0 {
			r.duals[l].multiplier = max(0, best-r.scale)
		}
	}
	r.setPenalty(r.penalty)
}

// IsCoupled reports whether some item lies in several dualised rows. Their prices then
// settle slowly, and do not see how those rows combine.
func (r *Relaxation) IsCoupled() bool { return r.coupled }

// Partial returns the assignment that r follows.
func (r *Relaxation) Partial() *program.Partial { return r.partial }

// Clock returns the clock that r bills, and that may pause or halt its sweeps.
func (r *Relaxation) Clock() *clock.Clock { return r.clock }

// SetClock hands r to another line of work.
func (r *Relaxation) SetClock(c *clock.Clock) { r.clock, r.oracle.clock = c, c }
