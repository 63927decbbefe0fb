package trial

import (
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

// WithCapacities gives the edges of g capacities from 0 up to most, and lays its domains
// anew, around a hidden solution unless they are spoilt. Only if byTwos may they have gaps.
// It scales the weights down as far as the limit on their total demands.
func WithCapacities(rng *rand.Rand, g *graph.Graph, most int, byTwos bool) *graph.Graph {
	degrees, style := make([]int, g.Order()), rng.IntN(4)
	const room = 1<<30 - 1
	for id, e := range g.Edges {
		capacity := rng.IntN(most + 1)
		if style == 0 && rng.IntN(2) == 0 {
			capacity = min(most, rng.IntN(3))
		}
		g.SetCapacity(graph.EdgeID(id), capacity)
		g.Edges[id].Weight %= graph.MaxTotalWeight / graph.Weight(len(g.Edges)) / graph.Weight(most)
		amount := []int{0, capacity, rng.IntN(capacity + 1), rng.IntN(capacity + 1)}[rng.IntN(4)]
		amount = min(amount, (room/g.Order()-max(degrees[e.U], degrees[e.V]))/2)
		degrees[e.U] += amount
		degrees[e.V] += amount
	}
	spoilt, slack := rng.IntN(3) == 0, []int{1, 2, 4, most/2 + 1}[rng.IntN(4)]
	kinds := [][]int{{0}, {0}, {1}, {2}, {0, 0, 0, 0, 3}, {0, 2}, {0, 4}, {0, 1, 2, 3, 4}}[rng.IntN(8)]
	around := func(k int, byTwos bool) graph.Domain {
		if spoilt && rng.IntN(g.Order()) < 2 {
			k = max(0, k+rng.IntN(2*slack+1)-slack)
		}
		parity := []graph.Domain{graph.Even(), graph.Odd()}[k%2]
		switch kind := kinds[rng.IntN(len(kinds))]; {
		case kind == 0:
			return graph.Exactly(k)
		case kind == 1:
			return graph.Between(0, k)
		case kind == 2 && byTwos:
			return parity.Within(k-rng.IntN(slack+1), k+rng.IntN(slack+1))
		case kind == 4 && byTwos && most*len(g.Edges) < room/2:
			return parity
		}
		return graph.Between(k-rng.IntN(slack), k+rng.IntN(slack))
	}
	for v, k := range degrees {
		g.Domains[v] = around(k, byTwos)
	}
	for i, group := range g.Groups {
		sum := 0
		for _, v := range group.Members {
			sum += degrees[v]
		}
		g.Groups[i].Domain = around(sum, false)
	}
	return g
}

// Expanded returns g with each edge as so many parallel edges as its capacity.
func Expanded(g *graph.Graph) *graph.Graph {
	plain := &graph.Graph{Domains: g.Domains, Groups: g.Groups}
	for id, e := range g.Edges {
		for range g.Capacity(graph.EdgeID(id)) {
			plain.Edges = append(plain.Edges, e)
		}
	}
	return plain
}
