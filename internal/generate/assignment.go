package generate

// Dense assignment problems.

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

// biclique returns two sides of n vertices. A weight is what the cost lacks of the
// greatest, plus 1, so the heaviest matching is the cheapest assignment.
func biclique(n int, cost func(row, column int) graph.Weight) *graph.Graph {
	g, greatest := graph.New(2*n), graph.Weight(0)
	g.Edges = make([]graph.Edge, 0, n*n)
	for row := range n {
		for column := range n {
			c := cost(row, column)
			g.AddEdge(graph.Vertex(row), graph.Vertex(n+column), -c)
			greatest = max(greatest, c)
		}
	}
	for id := range g.Edges {
		g.Edges[id].Weight += greatest + 1
	}
	return g
}

// product has the costs i·j, with the rows and the columns shuffled.
func product(rng *rand.Rand, p Params) *graph.Graph {
	n := max(1, p.Size/2)
	rows, columns := rng.Perm(n), rng.Perm(n)
	return biclique(n, func(i, j int) graph.Weight { return graph.Weight(rows[i]+1) * graph.Weight(columns[j]+1) })
}

// assignment draws its points from a cube, in at most mostDimensions.
func assignment(rng *rand.Rand, p Params) *graph.Graph {
	const side, mostDimensions = 1_000_000, 4096
	n, dimensions := max(1, p.Size/2), min(cmp.Or(p.K, 2), mostDimensions)
	coordinates := make([]int64, 2*n*dimensions)
	for i := range coordinates {
		coordinates[i] = rng.Int64N(side)
	}
	return biclique(n, func(row, column int) graph.Weight {
		here, squares := coordinates[row*dimensions:], int64(0)
		for i, there := range coordinates[(n+column)*dimensions:][:dimensions] {
			squares += (here[i] - there) * (here[i] - there)
		}
		return graph.Weight(math.Round(math.Sqrt(float64(squares))))
	})
}
