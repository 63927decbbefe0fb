package dmatch

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/simplify"
)

// barrierRows returns sets of rows of g that are likely to conflict, smallest
// first: a barrier's own, as in Hall's theorem, and those with the odd
// components that it leaves, as in Tutte's, first without the largest.
func barrierRows(g *graph.Graph, b *factor.Barrier) [][]simplify.Row {
	var rows []simplify.Row
	for _, v := range slices.Concat(b.Short, b.Full) {
		rows = append(rows, simplify.Row(v))
	}
	for _, i := range slices.Concat(b.ShortGroups, b.FullGroups) {
		rows = append(rows, simplify.Row(g.Order()+i))
	}
	sets := [][]simplify.Row{rows}
	if odd := oddComponents(g, b); len(odd) > 0 {
		slices.SortStableFunc(odd, func(a, b []simplify.Row) int { return cmp.Compare(len(a), len(b)) })
		last := len(odd) - 1
		rows = slices.Concat(rows, slices.Concat(odd[:last]...))
		sets = append(sets, rows, slices.Concat(rows, odd[last]))
	}
	return sets
}

// oddComponents returns the components of g without the barrier's vertices in
// which parity rules out taking every edge to Short and none to Full.
func oddComponents(g *graph.Graph, b *factor.Barrier) (odd [][]simplify.Row) {
	incidence := g.Incidence()
	seen, short := make([]bool, g.Order()), make([]bool, g.Order())
	for i, v := range slices.Concat(b.Short, b.Full) {
		seen[v], short[v] = true, i < len(b.Short)
	}
	for start := range g.Domains {
		if seen[start] {
			continue
		}
		seen[start] = true
		component, sum, rigid := []simplify.Row{simplify.Row(start)}, 0, true
		for i := 0; i < len(component); i++ {
			u := graph.Vertex(component[i])
			d := g.Domains[u].Within(0, len(incidence.At(u)))
			sum, rigid = sum+d.Min(), rigid && !d.Contains(d.Min()+1)
			for _, id := range incidence.At(u) {
				if v := g.Edges[id].Other(u); short[v] {
					sum++
				} else if !seen[v] {
					seen[v], component = true, append(component, simplify.Row(v))
				}
			}
		}
		if rigid && sum%2 == 1 {
			odd = append(odd, component)
		}
	}
	return odd
}
