// Package copies lets the engines that take or leave each edge honour capacities: an edge
// that may be used k times becomes k parallel edges. That takes time and memory in
// proportion to the capacities, so callers ask [Count] first.
package copies

import (
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

// Of returns how many parallel edges an edge stands for. A capacity above 1 is cut down to
// what is usable, but not below 1, so that a graph without capacities is its own expansion.
func Of(g *graph.Graph, id graph.EdgeID) int {
	capacity := g.Capacity(id)
	if capacity <= 1 {
		return capacity
	}
	return max(1, g.Usable(id))
}

// Count returns the number of edges in the expansion of g.
func Count(g *graph.Graph) int64 {
	count := int64(len(g.Edges) - len(g.Capacities))
	for id := range g.Capacities {
		count += int64(Of(g, graph.EdgeID(id)))
	}
	return count
}

// Expansion is a graph without capacities that has the same solutions as another.
type Expansion struct {
	Graph *graph.Graph
	Origins
}

// Origins says which edge each copy stands for. The zero value says that each stands for itself.
type Origins struct {
	edges  int            // of the original
	origin []graph.EdgeID // by copy
}

// Expand returns the copies of the edges of a valid graph, in their order. It shares all
// else with g, and gives g itself if that has no capacities.
func Expand(g *graph.Graph) Expansion {
	if !g.HasCapacities() {
		return Expansion{Graph: g}
	}
	return arrange(g, listCopies(g))
}

// Shuffle is [Expand] with the copies in an order that is drawn from the seed, unless that is 0.
func Shuffle(g *graph.Graph, seed uint64) Expansion {
	if seed == 0 {
		return Expand(g)
	}
	origin := listCopies(g)
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(origin), func(i, j int) { origin[i], origin[j] = origin[j], origin[i] })
	return arrange(g, origin)
}

func listCopies(g *graph.Graph) []graph.EdgeID {
	origin := make([]graph.EdgeID, 0, Count(g))
	for id := range graph.EdgeID(len(g.Edges)) {
		for range Of(g, id) {
			origin = append(origin, id)
		}
	}
	return origin
}

func arrange(g *graph.Graph, origin []graph.EdgeID) Expansion {
	h := *g
	h.Edges, h.Capacities = make([]graph.Edge, len(origin)), nil
	for i, id := range origin {
		h.Edges[i] = g.Edges[id]
	}
	return Expansion{&h, Origins{len(g.Edges), origin}}
}

// Spread gives each copy the weights of its edge, in each of some lists.
func (o Origins) Spread(lists [][]graph.Weight) [][]graph.Weight {
	if o.origin == nil {
		return lists
	}
	var spread [][]graph.Weight
	for _, byEdge := range lists {
		byCopy := make([]graph.Weight, len(o.origin))
		for i, id := range o.origin {
			byCopy[i] = byEdge[id]
		}
		spread = append(spread, byCopy)
	}
	return spread
}

// Scatter returns copies that make up a solution of the original. The result is not nil.
func (o Origins) Scatter(c Choice) []graph.EdgeID {
	chosen := []graph.EdgeID{}
	if o.origin == nil {
		return append(chosen, c.Edges...)
	}
	left := make(Counts, o.edges)
	for id, times := range c.All() {
		left[id] = int32(times)
	}
	for i, id := range o.origin {
		if left[id] > 0 {
			left[id]--
			chosen = append(chosen, graph.EdgeID(i))
		}
	}
	return chosen
}

// Gather returns the choice of the original's edges that some copies make up.
func (o Origins) Gather(chosen []graph.EdgeID) Choice {
	if o.origin == nil {
		return Choice{Edges: chosen}
	}
	counts := make(Counts, o.edges)
	for _, i := range chosen {
		counts[o.origin[i]]++
	}
	return counts.Choice()
}
