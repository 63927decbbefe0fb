package blossom_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

func TestEveryScheduleProvesItsAnswerFromAnyStart(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range trial.Rounds(4000) {
		n := 2 + rng.IntN(8<<rng.IntN(5))
		g := trial.Random(rng, n, n+rng.IntN(4*n))
		p := trial.Problem(g)
		if p == nil {
			continue
		}
		start := trial.RandomStart(rng, p).Vertices
		for schedule := range blossom.Schedules {
			s, err := blossom.SolveBy(t.Context(), p, start, schedule)
			trial.Confirm(t, g, s, err)
		}
	}
}

// The duals of a perfect matching of a path add up its weights with alternating
// signs. A large scale stands in for a path of millions of edges.
func TestDualsAreExactUntilTheyOverflow(t *testing.T) {
	const scale = 1 << 14
	for n, fits := range map[int]bool{50: true, 2000: false} {
		g := graph.New(n)
		for v := range graph.Vertex(n) {
			g.Domains[v] = graph.Exactly(1)
			if v > 0 {
				g.AddEdge(v-1, v, graph.MaxWeight*graph.Weight(1-v%2*2))
			}
		}
		p := trial.Problem(g)
		p.Gain.Scale = scale
		for schedule := range blossom.Schedules {
			s, err := blossom.SolveBy(t.Context(), p, make([]int64, n), schedule)
			if fits && (err != nil || len(s.Edges) != n/2) || !fits && !errors.Is(err, problem.ErrOverflow) {
				t.Errorf("%d vertices, %s: %v", n, schedule, err)
			}
		}
	}
}
