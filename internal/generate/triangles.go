package generate

// Perfect matchings in graphs made of triangles. Each triangle is a blossom, so the
// fractional problem says little about them.

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

// addTriangle adds three vertices that need one edge each, and returns the first.
func addTriangle(g *graph.Graph, weight func() graph.Weight) graph.Vertex {
	first := graph.Vertex(g.Order())
	g.Domains = append(g.Domains, graph.Exactly(1), graph.Exactly(1), graph.Exactly(1))
	for corner := range graph.Vertex(3) {
		g.AddEdge(first+corner, first+(corner+1)%3, weight())
	}
	return first
}

// triangles joins an even number of triangles in a row, each to the next by up to three edges.
func triangles(rng *rand.Rand, p Params) *graph.Graph {
	g, weight := new(graph.Graph), upTo(rng, 1000)
	for range 2 * max(1, p.Size/6) {
		first := addTriangle(g, weight)
		for link := range graph.Vertex(min(cmp.Or(p.K, 1), 3)) {
			if first > 0 {
				g.AddEdge(first-1-link, first+link, weight())
			}
		}
	}
	return g
}

// maxCut triangulates a sphere: a square grid with random diagonals, whose border is
// joined to one more point. Each face becomes a triangle of weight 0, and each side
// an edge between two of those. A perfect matching takes one or all three sides of
// each face, which are then what some cut leaves uncut. Their weights are negated.
func maxCut(rng *rand.Rand, p Params) *graph.Graph {
	const outside = -1
	g, weight, zero := new(graph.Graph), upTo(rng, 1000), func() graph.Weight { return 0 }
	waiting := map[[2]int]graph.Vertex{} // by side: its end in the first of its faces
	face := func(points ...int) {
		first := addTriangle(g, zero)
		for i, a := range points {
			b, end := points[(i+1)%3], first+graph.Vertex(i)
			side := [2]int{min(a, b), max(a, b)}
			if other, found := waiting[side]; found {
				g.AddEdge(other, end, -weight())
				delete(waiting, side)
			} else {
				waiting[side] = end
			}
		}
	}
	width := max(2, int(math.Sqrt(float64(p.Size/6))))
	last := width - 1
	for y := range last {
		for x := range last {
			a := y*width + x
			b, c, d := a+1, a+width, a+width+1
			if rng.IntN(2) == 0 {
				a, b, c, d = b, d, a, c
			}
			face(a, b, c)
			face(b, c, d)
		}
	}
	for i := range last {
		face(outside, i, i+1)
		face(outside, last*width+i, last*width+i+1)
		face(outside, i*width, (i+1)*width)
		face(outside, i*width+last, (i+1)*width+last)
	}
	return g
}
