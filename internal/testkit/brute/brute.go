// Package brute is the reference that tests hold every engine against: small
// random instances, and their optima by trying every set of edges.
package brute

import (
	"math/bits"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Weigh returns the weight of a set of edges, and whether it is a solution.
func Weigh(g *graph.Graph, edges []graph.EdgeID) (total graph.Weight, feasible bool) {
	degree := make([]int, g.Order())
	seen := make([]bool, len(g.Edges))
	for _, id := range edges {
		if seen[id] {
			return 0, false
		}
		seen[id] = true
		e := g.Edges[id]
		degree[e.U]++
		degree[e.V]++
		total += e.Weight
	}
	return total, allows(g, degree)
}

// Best returns the greatest weight of a solution, and whether there is one.
func Best(g *graph.Graph) (best graph.Weight, feasible bool) {
	totals := Lexicographic(g, nil)
	if totals == nil {
		return 0, false
	}
	return totals[0], true
}

// Lexicographic returns the greatest weight, then the greatest total of each
// tiebreak in turn, or nil if there is no solution. It visits all sets of edges
// in Gray-code order.
func Lexicographic(g *graph.Graph, tiebreaks [][]graph.Weight) []graph.Weight {
	var best []graph.Weight
	totals := make([]graph.Weight, 1+len(tiebreaks))
	degree := make([]int, g.Order())
	chosen := uint(0)
	for step := uint(1); ; step++ {
		if (best == nil || slices.Compare(totals, best) > 0) && allows(g, degree) {
			best = slices.Clone(totals)
		}
		id := bits.TrailingZeros(step)
		if id == len(g.Edges) {
			return best
		}
		chosen ^= 1 << id
		sign, e := int(chosen>>id&1)*2-1, g.Edges[id]
		degree[e.U] += sign
		degree[e.V] += sign
		totals[0] += graph.Weight(sign) * e.Weight
		for i, weights := range tiebreaks {
			totals[i+1] += graph.Weight(sign) * weights[id]
		}
	}
}

func allows(g *graph.Graph, degree []int) bool {
	for v, d := range g.Domains {
		if !d.Contains(degree[v]) {
			return false
		}
	}
	for _, group := range g.Groups {
		sum := 0
		for _, v := range group.Members {
			sum += degree[v]
		}
		if !group.Domain.Contains(sum) {
			return false
		}
	}
	return true
}
