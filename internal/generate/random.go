package generate

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

const (
	defaultTreewidth  = 4
	defaultStripWidth = 5
)

func randomGraphs() []Family {
	return []Family{
		{Name: "general", make: general, edges: linear(3),
			Summary: "quotas on all vertices of a random graph of mean degree 6"},
		{Name: "nearly", make: nearly, edges: linear(6),
			Summary: "matching in the plane, but one point in 200 takes 0, 3 or 4"},
		{Name: "ktree", Kind: Narrow, make: ktree, K: "the treewidth (4)",
			edges:   func(p Params) float64 { return float64(p.Size) * float64(cmp.Or(p.K, defaultTreewidth)) },
			Summary: "quotas on a random partial k-tree"},
		{Name: "strip", Kind: Narrow, make: strip, edges: linear(3), K: "the width (5)",
			Summary: "quotas on a long triangulated grid"},
		{Name: "sparse", Kind: Polynomial, make: sparse(1e6), edges: linear(5),
			Summary: "matching in a random graph of mean degree 10"},
		{Name: "ties", Kind: Polynomial, make: sparse(5), edges: linear(5),
			Summary: "the same, with weights 1 to 5"},
		{Name: "dense", Kind: Polynomial, make: dense, edges: quadratic(0.5),
			Summary: "matching in a complete graph"},
		{Name: "plane", Kind: Polynomial, make: shortestFactor(1), edges: linear(10),
			Summary: "shortest perfect matching of points in the plane"},
		{Name: "twofactor", Kind: Polynomial, make: shortestFactor(2), edges: linear(10),
			Summary: "shortest 2-factor of points in the plane"},
		{Name: "maxcut", Kind: Polynomial, make: maxCut, edges: linear(1.5),
			Summary: "maximum cut of a planar triangulation, as a perfect matching"},
		{Name: "triangles", Kind: Polynomial, make: triangles, edges: linear(2), K: "the edges between neighbours, at most 3 (1)",
			Summary: "perfect matching in a chain of triangles"},
		{Name: "assignment", Kind: Polynomial, make: assignment, edges: quadratic(0.25), K: "the dimensions, at most 4096 (2)",
			Summary: "shortest pairing of two sets of points, with every pair allowed"},
		{Name: "product", Kind: Polynomial, make: product, edges: quadratic(0.25),
			Summary: "assignment with Machol and Wien's costs, row times column"},
		{Name: "bmatch", Kind: Polynomial, make: bmatch, edges: linear(20),
			Summary: "degree ranges up to 12 in a random graph of mean degree 40"},
	}
}

// pairSet is a set of unordered pairs of vertices.
type pairSet map[[2]graph.Vertex]struct{}

// add reports whether the pair is new, and not a loop.
func (s pairSet) add(u, v graph.Vertex) bool {
	before := len(s)
	if u != v {
		s[[2]graph.Vertex{min(u, v), max(u, v)}] = struct{}{}
	}
	return len(s) > before
}

// scatter gives g distinct random edges: m, or as many as there is room for.
func scatter(rng *rand.Rand, g *graph.Graph, m int, weight func() graph.Weight) *graph.Graph {
	n := g.Order()
	m = int(min(int64(m), int64(n)*int64(n-1)/2))
	seen := make(pairSet, m)
	g.Edges = make([]graph.Edge, 0, m)
	for len(g.Edges) < m {
		if u, v := graph.Vertex(rng.IntN(n)), graph.Vertex(rng.IntN(n)); seen.add(u, v) {
			g.AddEdge(min(u, v), max(u, v), weight())
		}
	}
	return g
}

func shuffled(rng *rand.Rand, n int) []graph.Vertex {
	order := make([]graph.Vertex, n)
	for i, v := range rng.Perm(n) {
		order[i] = graph.Vertex(v)
	}
	return order
}

func general(rng *rand.Rand, p Params) *graph.Graph {
	quota := oneOf(rng, graph.AtMostOne(), graph.Quota(2, 3), graph.Quota(3, 3), graph.Quota(3, 5), graph.Quota(4, 6))
	return scatter(rng, vertices(p.Size, quota), 3*p.Size, upTo(rng, 100))
}

func sparse(heaviest int) func(*rand.Rand, Params) *graph.Graph {
	return func(rng *rand.Rand, p Params) *graph.Graph {
		return scatter(rng, graph.New(p.Size), 5*p.Size, upTo(rng, heaviest))
	}
}

func dense(rng *rand.Rand, p Params) *graph.Graph {
	g, weight := graph.New(p.Size), upTo(rng, 1e6)
	for u := range graph.Vertex(p.Size) {
		for v := u + 1; int(v) < p.Size; v++ {
			g.AddEdge(u, v, weight())
		}
	}
	return g
}

func bmatch(rng *rand.Rand, p Params) *graph.Graph {
	g := vertices(p.Size, func() graph.Domain { return graph.Between(between(rng, 0, 3), between(rng, 3, 12)) })
	return scatter(rng, g, 20*p.Size, upTo(rng, 1e4))
}

// cubicGraph returns a cycle with a random matching laid over it, which may
// double an edge. Its weights are 1 to 3. If n is odd, one vertex has degree 2.
func cubicGraph(rng *rand.Rand, n int) *graph.Graph {
	g, weight := graph.New(n), upTo(rng, 3)
	if n == 1 {
		return g
	}
	for v := range n {
		g.AddEdge(graph.Vertex(v), graph.Vertex((v+1)%n), weight())
	}
	for pair := range slices.Chunk(shuffled(rng, n)[:n&^1], 2) {
		g.AddEdge(pair[0], pair[1], weight())
	}
	return g
}

func smallQuotas(rng *rand.Rand, n int) *graph.Graph {
	return vertices(n, oneOf(rng, graph.AtMostOne(), graph.Quota(2, 2), graph.Quota(2, 3), graph.Quota(3, 3), graph.Quota(3, 4)))
}

// ktree attaches each vertex to one of the latest cliques, and keeps three
// edges in four.
func ktree(rng *rand.Rand, p Params) *graph.Graph {
	const latest = 30
	g, weight := smallQuotas(rng, p.Size), upTo(rng, 100)
	k := min(cmp.Or(p.K, defaultTreewidth), p.Size)
	cliques := [][]graph.Vertex{shuffled(rng, k)}
	for v := graph.Vertex(k); int(v) < p.Size; v++ {
		clique := slices.Clone(cliques[rng.IntN(len(cliques))])
		for _, u := range clique {
			if rng.IntN(4) > 0 {
				g.AddEdge(u, v, weight())
			}
		}
		clique[rng.IntN(k)] = v
		cliques = append(cliques[max(0, len(cliques)-latest+1):], clique)
	}
	return g
}

func strip(rng *rand.Rand, p Params) *graph.Graph {
	g, weight := smallQuotas(rng, p.Size), upTo(rng, 100)
	k := min(cmp.Or(p.K, defaultStripWidth), p.Size)
	for v := range p.Size {
		for direction, step := range [...]int{1, k, k + 1} { // right, down, and both
			if v+step < p.Size && (direction == 1 || v%k < k-1) {
				g.AddEdge(graph.Vertex(v), graph.Vertex(v+step), weight())
			}
		}
	}
	return g
}
