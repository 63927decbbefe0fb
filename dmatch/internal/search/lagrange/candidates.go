package lagrange

// What the fractional solution leaves undecided, and how it leans.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Tolerances for [Relaxation.Candidates].
const (
	// Undecided is the least share on each side of a candidate worth branching on.
	Undecided = 0.02
	// AllOpen admits every candidate that is not fixed.
	AllOpen = -1
)

// opened returns how far a quota is open. Where its items leave that
// undetermined, it prefers a whole answer.
func (r *Relaxation) opened(b *block) float64 {
	if b.open == 0 || b.open == 1 {
		return b.open
	}
	return min(1, r.load(b)/b.lo)
}

// load returns the sum of a quota's free items.
func (r *Relaxation) load(b *block) (sum float64) {
	for i := b.first; i < b.activeEnd; i++ {
		sum += r.items[i].x
	}
	return sum
}

// Candidates appends the blocks' gaps, and the rigid columns, on which the
// fractional solution has more than the tolerance on either side; a negative
// tolerance gives all that are open. Once there are none, what remains is a matter
// of degree ranges, but for the gaps of any row that was too large for a block.
func (r *Relaxation) Candidates(list []tree.Candidate, tolerance float64) []tree.Candidate {
	consider := func(c tree.Candidate) {
		if c.Fractionality() > tolerance {
			list = append(list, c)
		}
	}
	for i := range r.blocks {
		b := &r.blocks[i]
		if b.mix == nil {
			if closer := r.closerOf(b); closer != nil {
				consider(tree.Candidate{Var: b.row.Var(), Cut: int32(b.closedAbove()), Share: closer.x})
			} else if b.mayClose {
				consider(tree.Candidate{Var: b.row.Var(), Cut: int32(r.partial.Taken(b.row)), Share: r.opened(b)})
			}
			continue
		}
		if len(b.mix.atoms) < 2 && tolerance >= 0 {
			continue
		}
		items := r.items[b.first:b.end]
		b.eachRow(func(row program.Row, from, to int32) {
			d := r.partial.Domain(row)
			if !d.HasGaps() {
				return
			}
			sums := make([]int, 0, 64)
			for j := range b.mix.atoms {
				sums = append(sums, b.mix.atoms[j].sum(items, from, to))
			}
			for in := range d.Intervals() {
				if in.Hi < d.Max() {
					consider(tree.Candidate{Var: row.Var(), Cut: int32(in.Hi), Share: b.mix.shareAbove(sums, in.Hi)})
				}
			}
		})
	}
	r.eachRigid(func(it *item) { consider(tree.Candidate{Var: it.col.Var(), Share: it.x}) })
	return list
}

// eachRigid calls visit for the first copy of each rigid column that is free.
func (r *Relaxation) eachRigid(visit func(*item)) {
	among := func(items []item) {
		for i := range items {
			if it := &items[i]; it.rigid && !it.isCopy && r.partial.Values[it.col] == program.Free {
				visit(it)
			}
		}
	}
	for i := range r.blocks {
		if b := &r.blocks[i]; b.hasRigid {
			among(r.items[b.first:b.end])
		}
	}
	among(r.items[r.firstLoose:])
}

// FractionalColumns appends a candidate for each free column whose share is further than
// the tolerance from 0 and 1.
func (r *Relaxation) FractionalColumns(list []tree.Candidate, tolerance float64) []tree.Candidate {
	for i := range r.items {
		if it := &r.items[i]; min(it.x, 1-it.x) > tolerance && !it.isCopy && r.partial.Values[it.col] == program.Free {
			list = append(list, tree.Candidate{Var: it.col.Var(), Share: it.x})
		}
	}
	return list
}

// eachRow calls visit for every row of a block, with the range of its items.
func (b *block) eachRow(visit func(row program.Row, from, to int32)) {
	from := int32(0)
	for _, pt := range b.parts() {
		if pt.row != noRow {
			visit(pt.row, from, from+int32(pt.items))
		}
		from += int32(pt.items)
	}
	visit(b.row, 0, int32(b.end-b.first))
}

// FixInactiveOut drops, in the partial assignment, the quotas' columns that are far from
// use. Unlike FixByReducedCost, it may lose the best solution.
func (r *Relaxation) FixInactiveOut() {
	for i := range r.blocks {
		b := &r.blocks[i]
		for j := b.activeEnd; b.mix == nil && j < b.free; j++ {
			r.partial.Fix(r.items[j].col, program.Out)
		}
	}
}

// intervalAround returns the first interval of d that reaches k.
func intervalAround(d graph.Domain, k int) (around graph.Interval) {
	for around = range d.Intervals() {
		if around.Hi >= k {
			break
		}
	}
	return around
}
