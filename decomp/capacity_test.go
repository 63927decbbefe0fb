package decomp_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

func TestCapacitiesAndTieSeedsAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(31, 31))
	for range 2000 {
		g := brute.WithCapacities(rng, brute.Random(rng, 7))
		weigh := func(uses []int) (total graph.Weight) {
			for id, e := range g.Edges {
				total += graph.Weight(uses[id]) * e.Weight
			}
			return total
		}
		all := brute.Solutions(g)
		got, err := decomp.Solve(t.Context(), g, decomp.SolveOptions{TieSeed: rng.Uint64N(4)})
		uses := brute.Uses(g, got.Edges, got.Times)
		isSolution := slices.ContainsFunc(all, func(s []int) bool { return slices.Equal(s, uses) })
		isBeaten := slices.ContainsFunc(all, func(s []int) bool { return weigh(s) > got.Weight })
		if err != nil || got.Feasible != (all != nil) ||
			(got.Feasible && (!isSolution || isBeaten || weigh(uses) != got.Weight)) {
			t.Fatalf("%+v: got %+v, %v", *g, got, err)
		}
	}
}

func TestHugeCapacitiesAreRefusedBeforeTheyAreCopied(t *testing.T) {
	g := &graph.Graph{Domains: []graph.Domain{graph.Quota(5, 1e9), graph.Quota(7, 1e9)}}
	g.SetCapacity(g.AddEdge(0, 1, 1), 1e9)
	if _, err := decomp.Solve(t.Context(), g, decomp.SolveOptions{}); !errors.Is(err, errors.ErrUnsupported) {
		t.Error(err)
	}
}
