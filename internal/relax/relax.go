// Package relax bounds a program by Lagrangian relaxation.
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
package relax

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/program"
)

type (
	linkID int32
	itemID int32
)

// idle is the link of items that have none. It is unbounded, so its price is 0.
const idle linkID = 0

// link is a priced constraint lo <= load <= hi.
type link struct {
	lo, hi float64
	load   float64 // at the current fractional solution
	anchor float64 // the multiplier: the price while the load is at its bound
	slope  float64 // how fast the price moves with the load
	share  float64 // slope over Relaxation.penalty
}

func (l *link) price() float64 {
	return max(0, l.anchor+l.slope*(l.load-l.hi)) + min(0, l.anchor+l.slope*(l.load-l.lo))
}

type entry struct {
	link  linkID
	coef  float64
	exact int64
}

// item is a column's copy in one block.
type item struct {
	x, weight     float64 // a copy after the first weighs 0
	link          linkID
	more, moreEnd int32 // its further links, in Relaxation.entries
	col           program.Col
	lure          float32 // if rigid: as a block's
	size          uint8   // its coefficient in the block's rows, at most maxTable
	sign          int8    // its coefficient in link
	isCopy        bool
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
	parts      []part  // nil unless row is a group
	stiffness  float64 // bounds the curvature that the links put on it, in penalties
	hasRigid   bool
	widest     int32 // the largest size of an item
	lure       float32
	quota
	mix *mixture
}

// Relaxation is a program's split, with prices and a fractional solution.
type Relaxation struct {
	shape
	state
	partial *program.Partial

	// Scratch memory.
	targets   []float64 // by item of a block
	oracle    oracle
	exact     exact
	tightener tightener

	work int64
}

// shape is what never changes, and so is shared among clones.
type shape struct {
	p          *program.Program
	firstLoose itemID // the items from here on belong to no block
	entries    []entry
	linkRows   []program.Row // by link, up to the floors
	widest     int           // the most items in a block
	scale      float64       // a typical difference of weights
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
	r.scale = typicalDifference(r.p) * T("rho", 0.5)
	r.setPenalty(r.scale)
	r.Restrict()
	r.work += 60 * int64(len(r.items))
	return r
}

func (r *Relaxation) allocateScratch() {
	r.targets = make([]float64, r.widest)
	r.exact = exact{prices: make([]int64, len(r.links)), values: make([]int64, r.widest)}
}

// Scale returns a typical difference between weights.
func (r *Relaxation) Scale() float64 { return r.scale }

// Work returns the effort so far, roughly in nanoseconds.
func (r *Relaxation) Work() int64 { return r.work + r.oracle.work }

// typicalDifference is the median of the differences between neighbouring
// weights in a sample of rows, or failing that of the weights themselves.
func typicalDifference(p *program.Program) float64 {
	var differences, magnitudes []graph.Weight
	for row := 0; row < p.Rows(); row += 1 + p.Rows()/200 {
		terms := p.Terms(program.Row(row))
		for i, t := range terms[:min(len(terms), 8)] {
			w := p.Weights[t.Col]
			if d := w - p.Weights[terms[i/2].Col]; d != 0 {
				differences = append(differences, max(d, -d))
			} else if w != 0 {
				magnitudes = append(magnitudes, max(w, -w))
			}
		}
	}
	for _, sample := range [][]graph.Weight{differences, magnitudes} {
		if len(sample) > 0 {
			slices.Sort(sample)
			return float64(sample[len(sample)/2])
		}
	}
	return 1
}

// eachLink calls visit for every link of an item.
func (r *Relaxation) eachLink(it *item, visit func(linkID, float64)) {
	if it.link != idle {
		visit(it.link, float64(it.sign))
	}
	for _, e := range r.entries[it.more:it.moreEnd] {
		visit(e.link, e.coef)
	}
}

// weighLinks gives each link its share of the penalty, and each block its
// stiffness. A link that one block can load heavily gets a smaller share, so that
// it does not slow every step of that block.
func (r *Relaxation) weighLinks() {
	within := make([]float64, len(r.links)) // by link: the sum of its coefficients in one block
	r.mass = make([]float64, len(r.links))
	heaviest := make([]float64, len(r.links))
	eachItem := func(first, end itemID, visit func(*item)) {
		each := func(visit func(linkID, float64)) {
			for i := first; i < end; i++ {
				r.eachLink(&r.items[i], visit)
			}
		}
		each(func(l linkID, coef float64) { within[l] += math.Abs(coef) })
		for i := first; i < end; i++ {
			visit(&r.items[i])
		}
		each(func(l linkID, _ float64) { within[l] = 0 })
	}
	note := func(it *item) {
		r.weightMass += math.Abs(it.weight)
		r.eachLink(it, func(l linkID, coef float64) {
			heaviest[l] = max(heaviest[l], math.Abs(coef)*within[l])
			r.mass[l] += 2 * math.Abs(coef)
		})
	}
	for _, b := range r.blocks {
		eachItem(b.first, b.end, note)
	}
	for i := r.firstLoose; int(i) < len(r.items); i++ {
		eachItem(i, i+1, note)
	}
	for l := range r.links {
		r.links[l].share = 1 / max(1, heaviest[l])
	}
	for i := range r.p.Floors {
		r.links[r.floorLink(i)].share /= float64(len(r.p.Floors))
	}
	for i := range r.blocks {
		b := &r.blocks[i]
		b.stiffness = 1
		eachItem(b.first, b.end, func(it *item) {
			sum := 0.0
			r.eachLink(it, func(l linkID, coef float64) { sum += r.links[l].share * math.Abs(coef) * within[l] })
			b.stiffness = max(b.stiffness, sum*T("stiff", 1))
		})
	}
}
