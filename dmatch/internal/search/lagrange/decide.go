package lagrange

// What the fractional solution leaves undecided, and how it leans.

import (
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Question is a choice between two sides that together cover every solution: a
// row's sum is at most Cut or above it, or, if Row is negative, a column is out
// or in.
type Question struct {
	Row program.Row
	Cut int32
	Col program.Col
	Up  float64 // the fractional solution's share on the upper side
}

// Answer takes one side in a partial assignment.
func (q Question) Answer(a *program.Partial, up bool) {
	switch {
	case q.Row < 0 && up:
		a.Fix(q.Col, program.In)
	case q.Row < 0:
		a.Fix(q.Col, program.Out)
	case up:
		a.Confine(q.Row, int(q.Cut)+1, graph.Unbounded)
	default:
		a.Confine(q.Row, 0, int(q.Cut))
	}
}

// AnswerIn returns the side that a choice of columns takes.
func (q Question) AnswerIn(p *program.Program, chosen []bool) (up bool) {
	if q.Row < 0 {
		return chosen[q.Col]
	}
	return p.Sum(q.Row, chosen) > int(q.Cut)
}

// opened returns how far a quota is open. Where its items leave that
// undetermined, it prefers a whole answer.
func (r *Relaxation) opened(b *block) float64 {
	if b.open == 0 || b.open == 1 {
		return b.open
	}
	sum := 0.0
	for i := b.first; i < b.awake; i++ {
		sum += r.items[i].x
	}
	return min(1, sum/b.lo)
}

// Questions appends the blocks' gaps, and the rigid columns, on which the
// fractional solution has more than the tolerance on either side; a negative
// tolerance gives all that are open. Once there are none, what remains is a matter
// of degree ranges, but for the gaps of any row that was too large for a block.
func (r *Relaxation) Questions(qs []Question, tolerance float64) []Question {
	ask := func(q Question) {
		if min(q.Up, 1-q.Up) > tolerance {
			qs = append(qs, q)
		}
	}
	for i := range r.blocks {
		b := &r.blocks[i]
		if b.mix == nil {
			if b.mayClose {
				ask(Question{Row: b.row, Cut: int32(r.partial.Taken(b.row)), Up: r.opened(b)})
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
					ask(Question{Row: row, Cut: int32(in.Hi), Up: b.mix.shareAbove(sums, in.Hi)})
				}
			}
		})
	}
	r.eachRigid(func(it *item) { ask(Question{Row: noRow, Col: it.col, Up: it.x}) })
	return qs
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

// Columns appends a question for each free column whose share is further than
// the tolerance from 0 and 1.
func (r *Relaxation) Columns(qs []Question, tolerance float64) []Question {
	for i := range r.items {
		if it := &r.items[i]; min(it.x, 1-it.x) > tolerance && !it.isCopy && r.partial.Values[it.col] == program.Free {
			qs = append(qs, Question{Row: noRow, Col: it.col, Up: it.x})
		}
	}
	return qs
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

// Prune drops, in the partial assignment, the quotas' columns that are far from
// use. Unlike Tighten, it may lose the best solution.
func (r *Relaxation) Prune() {
	for i := range r.blocks {
		b := &r.blocks[i]
		for j := b.awake; b.mix == nil && j < b.free; j++ {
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
