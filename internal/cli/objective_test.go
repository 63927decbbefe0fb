package cli

import (
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// bestOfTheLargest tries every set of edges. The size is -1 if none is a solution.
func bestOfTheLargest(g *graph.Graph, minimize bool) (size int, weight graph.Weight) {
	size = -1
	for set := range 1 << len(g.Edges) {
		var edges []graph.EdgeID
		for id := range graph.EdgeID(len(g.Edges)) {
			if set>>id&1 == 1 {
				edges = append(edges, id)
			}
		}
		if w, err := dmatch.Verify(g, edges); err == nil && (len(edges) > size || len(edges) == size && (w < weight) == minimize) {
			size, weight = len(edges), w
		}
	}
	return size, weight
}

func TestSizeThenWeightAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		g, minimize := brute.Random(rng, 1+rng.IntN(9)), trial%2 == 0
		for id := range g.Edges {
			if trial%3 == 0 { // too large to fold with the size
				g.Edges[id].Weight = graph.Weight(rng.Int64N(2e12) - 1e12)
			}
		}
		size, weight := bestOfTheLargest(g, minimize)
		got, err := solveFor(t.Context(), factor.BySizeThenWeight, dmatch.Instance{Graph: g, Minimize: minimize}, dmatch.Options{})
		if err != nil || got.Found() != (size >= 0) ||
			got.Found() && (got.Status != dmatch.Optimal || len(got.Edges) != size || int(got.Bound) != size || got.Weight != weight) {
			t.Fatalf("%+v: got %+v, %v; want %d edges of weight %d", g, got, err, size, weight)
		}
	}
}
