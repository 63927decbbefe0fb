package generate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

func nearly(rng *rand.Rand, p Params) *graph.Graph {
	g := vertices(p.Size, func() graph.Domain {
		if rng.IntN(200) == 0 {
			return graph.Quota(3, 4)
		}
		return graph.AtMostOne()
	})
	return joinNearest(rng, g, 6, func(length graph.Weight) graph.Weight { return max(1, 1000-length/10) })
}

// shortestFactor negates the lengths, so that the heaviest solution is the shortest.
func shortestFactor(degree int) func(*rand.Rand, Params) *graph.Graph {
	return func(rng *rand.Rand, p Params) *graph.Graph {
		g := vertices(p.Size, always(graph.Exactly(degree)))
		return joinNearest(rng, g, 10, func(length graph.Weight) graph.Weight { return -length })
	}
}

type point struct{ x, y float64 }

type neighbour struct {
	distance float64
	vertex   graph.Vertex
}

// grid holds random points in a square of unit cells.
type grid struct {
	side   int
	points []point          // by vertex
	cells  [][]graph.Vertex // row by row
}

// joinNearest places g's vertices at random, about k to a cell, and joins each
// to the k nearest in the cells around it. A cell's side has length 10,000.
func joinNearest(rng *rand.Rand, g *graph.Graph, k int, weight func(length graph.Weight) graph.Weight) *graph.Graph {
	side := int(math.Sqrt(float64(g.Order()/k))) + 1
	square := grid{side, make([]point, g.Order()), make([][]graph.Vertex, side*side)}
	for v := range square.points {
		x, y := rng.IntN(side), rng.IntN(side)
		square.points[v] = point{float64(x) + float64(rng.Float32()), float64(y) + float64(rng.Float32())}
		square.cells[y*side+x] = append(square.cells[y*side+x], graph.Vertex(v))
	}
	k = min(k, g.Order()-1)
	seen := make(pairSet, g.Order()*k*2/3)
	var near []neighbour
	for v := range graph.Vertex(g.Order()) {
		near = near[:0]
		for reach := 1; len(near) < k; reach++ {
			near = square.around(v, reach, near[:0])
		}
		slices.SortFunc(near, func(a, b neighbour) int {
			return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.vertex, b.vertex))
		})
		for _, n := range near[:k] {
			if seen.add(v, n.vertex) {
				g.AddEdge(min(v, n.vertex), max(v, n.vertex), weight(graph.Weight(math.Round(n.distance*1e4))))
			}
		}
	}
	return g
}

// around appends the other points in the cells within reach of v's.
func (s grid) around(v graph.Vertex, reach int, near []neighbour) []neighbour {
	p := s.points[v]
	for y := max(int(p.y)-reach, 0); y <= min(int(p.y)+reach, s.side-1); y++ {
		for x := max(int(p.x)-reach, 0); x <= min(int(p.x)+reach, s.side-1); x++ {
			for _, w := range s.cells[y*s.side+x] {
				if dx, dy := s.points[w].x-p.x, s.points[w].y-p.y; w != v {
					// The conversions forbid fused arithmetic, which differs between processors.
					near = append(near, neighbour{math.Sqrt(float64(dx*dx) + float64(dy*dy)), w})
				}
			}
		}
	}
	return near
}
