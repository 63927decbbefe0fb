package cuts

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

// This file solves the independent parts of a model one by one. It halves the set
// of parts, so that any number of them cost a logarithmic factor. Only the smaller
// half is solved by a nested call, so calls nest no deeper than that logarithm.
//
// The instance was split before it came here; these parts appear as columns are fixed.

// smallerHalf returns, by column, a union of parts that has at most half the
// columns, or nil if the constraints connect all of them.
func (m *model) smallerHalf() []bool {
	parts := unionfind.New[int32](m.cols())
	for _, r := range m.rows[:m.constraints] {
		for _, t := range r.terms {
			parts.Union(r.terms[0].index, t.index)
		}
	}
	var roots []int32
	size := make([]int, m.cols())
	for c := range int32(m.cols()) {
		parts[c] = parts.Find(c)
		if parts[c] == c {
			roots = append(roots, c)
		}
		size[parts[c]]++
	}
	if len(roots) < 2 {
		return nil
	}
	slices.SortStableFunc(roots, func(a, b int32) int { return cmp.Compare(size[a], size[b]) })
	half, total := make([]bool, m.cols()), 0
	for _, root := range roots {
		total += size[root]
		half[root] = 2*total <= m.cols()
	}
	for c, root := range parts {
		half[c] = half[root]
	}
	return half
}

// part returns the reduction to the columns on one side of half, with the others
// at 0, or nil if that side has no solution.
func (t *task) part(half []bool, side bool) *reduction {
	var others []literal
	for c, in := range half {
		if in != side {
			others = append(others, literalOf(int32(c), false))
		}
	}
	rows := slices.Clone(t.rows)
	for i, r := range rows {
		if slices.ContainsFunc(r.terms, func(t term) bool { return half[t.index] != side }) {
			rows[i] = row{kind: r.kind}
		}
	}
	return presolve(t.clock, t.model, rows, others)
}

// split solves the half by itself, and returns the task of the rest, if any remains.
func (t *task) split(half []bool) *task {
	small, large := t.part(half, true), t.part(half, false)
	if small == nil || large == nil {
		t.lowerBound(-infinity)
		return nil
	}
	first, rest := t.newTask(small, t.warmStart), t.newTask(large, t.warmStart)
	first.cutoff = max(first.cutoff, small.inner(t.cutoff-large.outer(rest.boundByPrices())))
	first.solve()
	if first.bound >= first.cutoff {
		return nil // out of time
	}
	if first.best == nil {
		t.lowerBound(-infinity)
		return nil
	}
	for c, chosen := range small.lift(first.best) {
		if half[c] && chosen {
			large.image[c] = always
		}
	}
	large.offset += small.outer(first.bestWeight)
	return t.adopt(rest, -infinity)
}

// boundByPrices returns the bound that the warm start's prices give.
func (t *task) boundByPrices() int64 {
	t.measure()
	var p dualBound
	t.clock.Spend(p.derive(t.model, slices.Repeat([]int8{free}, t.cols()), t.weights, t.scaled(t.prices)))
	return max(min(p.bound(), t.bound), t.cutoff-1)
}
