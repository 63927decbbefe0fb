// Package lagrange bounds a program by Lagrangian relaxation.
//
// The rows fall into blocks and links. A block (a post, or a group with its
// posts) keeps its rows whole, gaps and team sizes included. A link (an
// applicant, a floor, or the agreement of two copies of a column) is replaced by
// a price. At any prices, the blocks' best values and the links' worth sum to an
// upper bound.
//
// Good prices are sought in floating point, together with a fractional solution
// that guides the heuristics. The bound, and whatever it rules out, is computed
// from them in integers, so rounding can weaken it but never make it wrong.
package lagrange

import "github.com/gfactor/gfactor/internal/algo/program"

type (
	linkID int32
	itemID int32
)

// idle is the link of items that have none. It is unbounded, so its price is 0.
const idle linkID = 0

// link is a priced constraint lo <= load <= hi. A floor's load counts from its
// least. Sweeps are bound by memory, so a link and an item take 32 bytes each.
type link struct {
	load   float64 // at the current fractional solution
	anchor float64 // the multiplier: the price while the load is at its bound
	lo, hi float32
	share  float32 // of the penalty
}

// price answers the load: it rises above the multiplier with an overload, and is
// 0 where there is room enough.
func (l *link) price(penalty float64) float64 {
	slope := penalty * float64(l.share)
	if p := l.anchor + float64(slope*(l.load-float64(l.hi))); p > 0 {
		return p
	}
	if p := l.anchor + float64(slope*(l.load-float64(l.lo))); p < 0 {
		return p
	}
	return 0
}

// entry is one of an item's further links. An idle one ends their list.
type entry struct {
	link  linkID
	coef  float64
	exact int64
}

func newEntry(l linkID, coef int64) entry { return entry{l, float64(coef), coef} }

// item is a column's copy in one block.
type item struct {
	x, weight float64 // a copy after the first weighs 0
	link      linkID
	more      int32 // where its further links begin in shape.entries, or 0
	col       program.Col
	size      uint8 // its coefficient in the block's rows, at most maxTable
	sign      int8  // its coefficient in link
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
	row        program.Row
	first, end itemID
	lure       float32 // see Relaxation.lure
	stiffness  float64 // bounds the curvature that the links put on it, in penalties
	widest     uint8   // the largest size of an item
	hasRigid   bool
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
	marks     []uint8   // by item of a block
	oracle    oracle
	exact     exact
	tightener tightener

	touched uint64 // keeps the reads of fetch from being optimised away

	work int64
}

// shape is what never changes, and so is shared among clones.
type shape struct {
	p          *program.Program
	firstLoose itemID // the items from here on belong to no block
	entries    []entry
	linkRows   []program.Row // by link, up to the floors
	widest     int           // the most items in a block
	typical    float64       // a typical difference of weights
	mass       []float64     // by link: twice the magnitude of its coefficients
	weightMass float64
}

func (r *Relaxation) floorLink(i int) linkID { return linkID(len(r.linkRows) + i) }

// New relaxes the program of a propagated partial assignment, which it follows
// from then on. The program should be reduced.
func New(a *program.Partial) *Relaxation {
	r := &Relaxation{shape: shape{p: a.P}, partial: a}
	r.split()
	r.prices = make([]float64, len(r.links))
	for _, b := range r.blocks {
		r.widest = max(r.widest, int(b.end-b.first))
	}
	r.allocateScratch()
	r.weighLinks()
	r.typical = typicalDifference(r.p)
	r.scale = r.typical / 2
	r.setPenalty(r.scale)
	r.Restrict()
	r.work += 60 * int64(len(r.items))
	return r
}

func (r *Relaxation) allocateScratch() {
	r.targets, r.marks = make([]float64, r.widest), make([]uint8, r.widest)
	r.exact = exact{prices: make([]int64, len(r.links)), values: make([]int64, r.widest)}
}

// Work returns the effort so far, roughly in nanoseconds.
func (r *Relaxation) Work() int64 { return r.work + r.oracle.work }
