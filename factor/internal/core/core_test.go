package core_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/core"
	"github.com/gfactor/gfactor/factor/internal/estimate"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/factor/internal/trial"
)

// The duals are estimated with some weights changed, so that the first core misses edges.
func TestPricingRepairsAPoorCore(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	repaired, widened, lifted := 0, 0, 0
	for range trial.Rounds(200) {
		pick := func(words string) string { list := strings.Fields(words); return list[rng.IntN(len(list))] }
		shape, domains := pick("complete clusters posts"), pick("matching perfect twofactor factor capacity range pairs")
		g := trial.Family(shape+"/"+pick("natural ties random skewed")+"/"+domains, 8000, rng.Uint64())
		p := trial.Problem(g)
		if p == nil {
			continue
		}
		other := *p
		other.Edges = slices.Clone(p.Edges)
		for range rng.IntN(200) {
			other.Edges[rng.IntN(len(p.Edges))].Weight = p.Edges[rng.IntN(len(p.Edges))].Weight
		}
		guess, err := estimate.New(t.Context(), &other)
		if err != nil {
			t.Fatal(err)
		}
		rounds, last := 0, p
		s, err := core.Solve(t.Context(), p, guess, func(part *problem.Problem, start problem.Duals) (*problem.Solution, error) {
			s, err := blossom.Solve(t.Context(), part, func() (problem.Duals, error) { return start, nil })
			rounds, last = rounds+1, part
			if err == nil && s.Infeasible && part != p {
				widened++
			}
			return s, err
		})
		trial.Confirm(t, g, s, err)
		if last != p {
			repaired += min(1, rounds-1)
			lifted += min(1, len(s.Sets))
		}
	}
	if min(repaired, widened, lifted) < trial.Rounds(5) {
		t.Errorf("only %d cores were repaired, %d had no solution, and %d had odd sets", repaired, widened, lifted)
	}
}
