package generate

// Exact quotas and gaps of one on graphs with many short odd cycles. A flaw in such a
// solution cannot be mended nearby: it takes a long alternating path.

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

const defaultExactQuota = 3

func meshesAndNetworks() []Family {
	const quota = "the quota (3)"
	return []Family{
		{Name: "mesh", make: withExactQuotas(mesh), edges: linear(3), K: quota,
			Summary: "each vertex of a triangulated square takes k edges or none"},
		{Name: "social", make: withExactQuotas(social), edges: linear(socialLinks), K: quota,
			Summary: "the same, on a network with hubs and many triangles"},
		{Name: "mesh-gaps", make: withGapsOfOne(mesh), edges: linear(3),
			Summary: "domains whose gaps have length one, on the square"},
		{Name: "social-gaps", make: withGapsOfOne(social), edges: linear(socialLinks),
			Summary: "the same, on the network"},
	}
}

// shape makes a weighted graph of so many vertices, whose domains are still to be set.
type shape func(rng *rand.Rand, n int) *graph.Graph

// mesh is a grid with one of the two diagonals in each cell. Its last row may be short.
func mesh(rng *rand.Rand, n int) *graph.Graph {
	g, weight, side := graph.New(n), upTo(rng, 100), int(math.Ceil(math.Sqrt(float64(n))))
	link := func(u, v int) {
		if v < n {
			g.AddEdge(graph.Vertex(u), graph.Vertex(v), weight())
		}
	}
	for v := range n {
		link(v, v+side)
		if v%side == side-1 {
			continue
		}
		link(v, v+1)
		falling := rng.IntN(2)
		link(v+1-falling, v+side+falling)
	}
	return g
}

// socialLinks is the most earlier vertices that a new one is joined to.
const socialLinks = 4

// social grows by preferential attachment. A new vertex draws earlier edges, and is joined to
// one end of each or, closing a triangle, to both.
func social(rng *rand.Rand, n int) *graph.Graph {
	g, weight, seen := graph.New(n), upTo(rng, 100), pairSet{}
	for v := graph.Vertex(1); int(v) < n; v++ {
		earlier := len(g.Edges)
		link := func(u graph.Vertex) {
			if len(g.Edges) < earlier+socialLinks && seen.add(u, v) {
				g.AddEdge(u, v, weight())
			}
		}
		if earlier == 0 {
			link(0)
			continue
		}
		for range socialLinks {
			e := g.Edges[rng.IntN(earlier)]
			end := [2]graph.Vertex{e.U, e.V}[rng.IntN(2)]
			link(end)
			if rng.IntN(2) == 0 {
				link(e.Other(end))
			}
		}
	}
	return g
}

func withExactQuotas(makeGraph shape) func(*rand.Rand, Params) *graph.Graph {
	return func(rng *rand.Rand, p Params) *graph.Graph {
		g, k := makeGraph(rng, p.Size), min(cmp.Or(p.K, defaultExactQuota), MaxEdges)
		for v := range g.Domains {
			g.Domains[v] = graph.Quota(k, k)
		}
		return g
	}
}

// withGapsOfOne gives each vertex a few degrees, each one or two above the last. Among them
// is its degree in a random half of the edges, so there is a solution.
func withGapsOfOne(makeGraph shape) func(*rand.Rand, Params) *graph.Graph {
	return func(rng *rand.Rand, p Params) *graph.Graph {
		g := makeGraph(rng, p.Size)
		planted := make([]int, g.Order())
		for _, e := range g.Edges {
			taken := rng.IntN(2)
			planted[e.U] += taken
			planted[e.V] += taken
		}
		for v, degree := range planted {
			allowed := []graph.Interval{{Lo: degree, Hi: degree}}
			for _, direction := range [2]int{-1, 1} {
				next := degree
				for range rng.IntN(3) {
					next += direction * between(rng, 1, 2)
					if next >= 0 {
						allowed = append(allowed, graph.Interval{Lo: next, Hi: next})
					}
				}
			}
			g.Domains[v] = graph.NewDomain(allowed...)
		}
		return g
	}
}
