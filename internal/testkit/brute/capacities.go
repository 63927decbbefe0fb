package brute

import (
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Solutions returns every solution of g, each as the number of uses of each edge. The
// capacities must be small.
func Solutions(g *graph.Graph) (all [][]int) {
	uses := make([]int, len(g.Edges))
	for {
		degree := make([]int, g.Order())
		for id, e := range g.Edges {
			degree[e.U] += uses[id]
			degree[e.V] += uses[id]
		}
		if allows(g, degree) {
			all = append(all, slices.Clone(uses))
		}
		id := 0
		for ; id < len(uses) && uses[id] == g.Capacity(graph.EdgeID(id)); id++ {
			uses[id] = 0
		}
		if id == len(uses) {
			return all
		}
		uses[id]++
	}
}

// Uses returns a solution in the form that [Solutions] does. times may be nil.
func Uses(g *graph.Graph, edges []graph.EdgeID, times []int) []int {
	uses := make([]int, len(g.Edges))
	for i, id := range edges {
		if times == nil {
			uses[id]++
		} else {
			uses[id] += times[i]
		}
	}
	return uses
}

// WithCapacities gives the edges of g capacities from 0 to 3, and some vertices the odd or the
// even degrees. It returns g.
func WithCapacities(rng *rand.Rand, g *graph.Graph) *graph.Graph {
	for id := range g.Edges {
		g.SetCapacity(graph.EdgeID(id), []int{0, 1, 1, 1, 2, 2, 3, 3}[rng.IntN(8)])
	}
	for v := range g.Domains {
		if rng.IntN(8) == 0 {
			g.Domains[v] = []graph.Domain{graph.Odd(), graph.Even()}[rng.IntN(2)]
		}
	}
	return g
}
