package prover

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/dmatch/internal/search"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

func weightAtMost(g *graph.Graph, total graph.Weight) []proof.Objective {
	o := proof.Objective{Total: int64(total)}
	for _, e := range g.Edges {
		o.Weights = append(o.Weights, int64(e.Weight))
	}
	return []proof.Objective{o}
}

// The checker's tables drop and merge sums. In any order of the rows, they must still show
// the optimum, and nothing less.
func TestAnEliminationShowsJustTheOptimum(t *testing.T) {
	shown := 0
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := brute.Random(rng, 12)
		best := brute.Lexicographic(g, nil)
		if best == nil {
			continue
		}
		args := []int64{1}
		for _, row := range rng.Perm(g.Order() + len(g.Groups)) {
			args = append(args, int64(row))
		}
		steps := []proof.Step{{Rule: proof.Improve}, {Rule: proof.Eliminate, Args: args}}
		if err := proof.Check(g, weightAtMost(g, best[0]), steps); err != nil {
			t.Fatalf("seed %d: the optimum is refused: %v", seed, err)
		}
		if proof.Check(g, weightAtMost(g, best[0]-1), steps) == nil {
			t.Fatalf("seed %d: less than the optimum is accepted", seed)
		}
		shown++
	}
	if shown == 0 {
		t.Error("no instance had a solution")
	}
}

// A small graph of middling width makes for a dear elimination, and needs only a few splits.
// Beside many triangles, whose splits multiply, the proof must come back to the elimination.
func TestADearEliminationWaitsForSplitting(t *testing.T) {
	for _, triangles := range []int{0, 40} {
		g := generate.Must("cubic", 50, 2)
		for range triangles {
			one := graph.AtMostOne()
			a, b, c := g.AddVertex("", one), g.AddVertex("", one), g.AddVertex("", one)
			g.AddEdge(a, b, 2)
			g.AddEdge(b, c, 2)
			g.AddEdge(c, a, 2)
		}
		objectives := weightAtMost(g, search.Solve(t.Context(), g, search.Options{}).Weight)
		steps, err := Prove(t.Context(), g, objectives, Options{Memory: 1 << 30, Work: 2e9})
		if err := errors.Join(err, proof.Check(g, objectives, steps)); err != nil {
			t.Fatalf("%d triangles: %v", triangles, err)
		}
		splits := slices.ContainsFunc(steps, func(s proof.Step) bool { return s.Rule == proof.Branch })
		if splits != (triangles == 0) {
			t.Errorf("%d triangles: the proof has splits: %t", triangles, splits)
		}
	}
}
