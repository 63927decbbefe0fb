package capacity_test

import (
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/capacity"
	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// withCopies returns g as a problem with capacities, or nil if some domain is out of reach.
func withCopies(g *graph.Graph) *problem.Problem {
	cut := *g
	cut.Capacities = make([]int, len(g.Edges))
	capacities := make([]int32, len(g.Edges))
	for id := range graph.EdgeID(len(g.Edges)) {
		cut.Capacities[id] = min(g.Capacity(id), max(1, g.Usable(id)))
		capacities[id] = int32(cut.Capacities[id])
	}
	p := trial.Problem(trial.Expanded(&cut))
	if p != nil {
		p.Edges, p.Capacities = g.Edges, capacities
	}
	return p
}

func TestAnyStartGivesAProvedAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range trial.Rounds(3000) {
		n := 2 + rng.IntN(30)
		g := trial.WithCapacities(rng, trial.Random(rng, n, rng.IntN(4*n)), 1+rng.IntN(40), true)
		var sides []network.Side
		if rng.IntN(2) == 0 {
			g = trial.WithCapacities(rng, trial.RandomFlow(rng, n, rng.IntN(20*n)), 1+rng.IntN(40), false)
			for range g.Order() / 2 {
				sides = append(sides, network.Left, network.Right)
			}
		}
		p := withCopies(g)
		if p == nil {
			continue
		}
		unit := func(part *problem.Problem, start problem.Duals) (*problem.Solution, error) {
			if sides != nil {
				return network.Solve(t.Context(), part, sides, start)
			}
			return blossom.Solve(t.Context(), part, func() (problem.Duals, error) { return start, nil })
		}
		s, err := capacity.Solve(t.Context(), p, sides, trial.RandomStart(rng, p), unit)
		trial.Confirm(t, g, s, err)
	}
}
