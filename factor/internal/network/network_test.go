package network_test

import (
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/trial"
)

func TestFlowAndTreesProveTheirAnswersFromAnyStart(t *testing.T) {
	rng, infeasible := rand.New(rand.NewPCG(1, 1)), 0
	for range trial.Rounds(5000) {
		n := 2 + rng.IntN(8<<rng.IntN(4))
		g := trial.RandomFlow(rng, n, rng.IntN(5*n))
		p := trial.Problem(g)
		if p == nil {
			continue
		}
		sides := make([]network.Side, g.Order())
		for v := range sides {
			sides[v] = []network.Side{network.Left, network.Right}[v%2]
		}
		start := trial.RandomStart(rng, p)
		s, err := network.Solve(t.Context(), p, sides, start)
		trial.Confirm(t, g, s, err)
		s, err = network.SolveByTrees(t.Context(), p, sides, start)
		trial.Confirm(t, g, s, err)
		if s.Infeasible {
			infeasible++
		}
	}
	if infeasible < trial.Rounds(100) {
		t.Errorf("only %d barriers", infeasible)
	}
}
