package dmatch

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// barrierRows returns sets of rows of g that are likely to conflict, smallest
// first: a barrier's own, as in Hall's theorem, and those with the odd
// components that it leaves, as in Tutte's, first without the largest.
func barrierRows(g *graph.Graph, b *factor.Barrier) [][]presolve.Row {
	var rows []presolve.Row
	add := func(vertices []graph.Vertex) {
		for _, v := range vertices {
			rows = append(rows, presolve.Row(v))
		}
	}
	add(b.Short)
	add(b.Full)
	for _, i := range slices.Concat(b.ShortGroups, b.FullGroups) {
		rows = append(rows, presolve.Row(g.Order()+i))
	}
	sets := [][]presolve.Row{slices.Clone(rows)}
	odd, _ := b.OddComponents(g) // the barrier was found in g, so it fits
	if len(odd) == 0 {
		return sets
	}
	slices.SortStableFunc(odd, func(a, b []graph.Vertex) int { return cmp.Compare(len(a), len(b)) })
	last := len(odd) - 1
	add(slices.Concat(odd[:last]...))
	sets = append(sets, slices.Clone(rows))
	add(odd[last])
	return append(sets, rows)
}
