package trial

import (
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

// Random returns a multigraph whose domains are of a few kinds. Unless it
// is spoilt, they are laid around a hidden solution.
func Random(rng *rand.Rand, n, m int) *graph.Graph {
	g := graph.New(n)
	weight := RandomWeights(rng)
	near, most := []int{n, n, 3, 8}[rng.IntN(4)], []int{1, 1, 2, 3, m}[rng.IntN(5)]
	degrees := make([]int, n)
	for range m {
		u := rng.IntN(n)
		v := (u + rng.IntN(near+1)) % n
		g.AddEdge(graph.Vertex(u), graph.Vertex(v), weight())
		if degrees[u] < most && degrees[v] < most && (most == 1 && u != v || most > 1 && rng.IntN(2) == 0) {
			degrees[u]++
			degrees[v]++
		}
	}
	kinds := [][]int{{0}, {0}, {1}, {2}, {0, 0, 0, 0, 0, 0, 3}, {0, 2}, {0, 1, 2, 3}}[rng.IntN(7)]
	spoilt := rng.IntN(4) == 0
	for v, k := range degrees {
		if spoilt && rng.IntN(n) < 2 {
			k = max(0, k+rng.IntN(4)-1)
		}
		switch kinds[rng.IntN(len(kinds))] {
		case 0:
			g.Domains[v] = graph.Exactly(k)
		case 1:
			g.Domains[v] = graph.Between(0, max(k, 1))
		case 2:
			g.Domains[v] = ByTwos(k-2*rng.IntN(k/2+1), k+2*rng.IntN(2))
		case 3:
			g.Domains[v] = graph.Between(k-rng.IntN(3), k+rng.IntN(3))
		}
	}
	return g
}

// RandomWeights returns a source of weights. Some give little but ties, some
// none, and some weights of both signs or up to the limit.
func RandomWeights(rng *rand.Rand) func() graph.Weight {
	spread := []graph.Weight{1, 2, 5, 30, 1000, graph.MaxWeight}[rng.IntN(6)]
	least := []graph.Weight{0, 0, -spread, -spread / 2, graph.MaxWeight - spread}[rng.IntN(5)]
	return func() graph.Weight { return least + below(rng, spread+1) }
}

// RandomFlow returns a bipartite multigraph, with the even vertices on one side,
// whose domains are intervals and whose groups are disjoint. Unless it is spoilt,
// they are laid around a hidden solution.
func RandomFlow(rng *rand.Rand, n, m int) *graph.Graph {
	g, weight, degrees := graph.New(even(n)), RandomWeights(rng), make([]int, even(n))
	for range m {
		u, v := rng.IntN(g.Order())&^1, rng.IntN(g.Order())|1
		g.AddEdge(graph.Vertex(u), graph.Vertex(v), weight())
		if rng.IntN(3) == 0 {
			degrees[u]++
			degrees[v]++
		}
	}
	spoilt, slack := rng.IntN(3) == 0, 1+rng.IntN(4)
	around := func(k int) graph.Domain {
		if spoilt && rng.IntN(n) < 3 {
			k += rng.IntN(7) - 3
		}
		return graph.Between(k-rng.IntN(slack), max(0, k+rng.IntN(slack)))
	}
	g.Groups = make([]graph.Group, rng.IntN(2+n/3))
	sums := make([]int, len(g.Groups))
	for v, k := range degrees {
		g.Domains[v] = around(k)
		if i := rng.IntN(len(g.Groups)+1)&^1 + v%2; i < len(g.Groups) {
			g.Groups[i].Members = append(g.Groups[i].Members, graph.Vertex(v))
			sums[i] += k
		}
	}
	for i, sum := range sums {
		g.Groups[i].Domain = around(sum)
	}
	return g
}
