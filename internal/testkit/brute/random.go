package brute

import (
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

// Random returns an instance of at most maxEdges edges with a bit of
// everything: loops, parallel edges, ties, negative and huge weights, arbitrary
// domains and overlapping groups. Some are bipartite, and some infeasible.
func Random(rng *rand.Rand, maxEdges int) *graph.Graph {
	n := 2 + rng.IntN(7)
	g := graph.New(n)
	for v := range g.Domains {
		g.Domains[v] = RandomDomain(rng, 4)
	}
	spread := []int64{1, 3, 20, int64(graph.MaxWeight)}[rng.IntN(4)]
	left := rng.IntN(2) * (1 + rng.IntN(n-1)) // if positive, the size of one side
	for range maxEdges - rng.IntN(maxEdges/2+1) {
		u, v := rng.IntN(n), rng.IntN(n)
		if left > 0 {
			u, v = rng.IntN(left), left+rng.IntN(n-left)
		}
		w := rng.Int64N(spread + 1)
		if rng.IntN(5) == 0 {
			w = -w
		}
		g.AddEdge(graph.Vertex(u), graph.Vertex(v), graph.Weight(w))
	}
	for rng.IntN(3) == 0 {
		group := graph.Group{Domain: RandomDomain(rng, 8)}
		for _, v := range rng.Perm(n)[:1+rng.IntN(min(n, 3))] {
			group.Members = append(group.Members, graph.Vertex(v))
		}
		g.Groups = append(g.Groups, group)
	}
	return g
}

// RandomDomain returns a domain of any kind, mostly of degrees up to most.
func RandomDomain(rng *rand.Rand, most int) graph.Domain {
	lo := rng.IntN(most + 1)
	hi := lo + rng.IntN(most+1-lo)
	switch rng.IntN(10) {
	case 0, 1:
		return graph.AtMostOne()
	case 2:
		return graph.Between(0, hi)
	case 3:
		return graph.Between(lo/2, hi)
	case 4:
		return graph.Quota(lo, graph.Unbounded)
	case 5, 6:
		members := []graph.Interval{{Lo: lo, Hi: lo}}
		for k := range most + 2 {
			if rng.IntN(2) == 0 {
				members = append(members, graph.Interval{Lo: k, Hi: k})
			}
		}
		return graph.NewDomain(members...)
	default:
		return graph.Quota(lo, hi)
	}
}
