package core_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/core"
	"github.com/gfactor/gfactor/factor/internal/estimate"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/factor/internal/trial"
)

// The duals are estimated for other weights, so that the first core is a poor one.
func TestPricingRepairsAPoorCore(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	repaired, widened, lifted := 0, 0, 0
	for range trial.Rounds(320) {
		pick := func(words string) string { list := strings.Fields(words); return list[rng.IntN(len(list))] }
		shape, domains := pick("complete clusters posts"), pick("matching perfect twofactor factor capacity range pairs")
		seed, weights := rng.Uint64(), "natural negated ties random skewed"
		g := trial.Family(shape+"/"+pick(weights)+"/"+domains, 3000, seed)
		p := trial.Problem(g)
		if p == nil {
			continue
		}
		other := *p
		other.Edges = trial.Family(shape+"/"+pick(weights)+"/"+domains, 3000, seed).Edges
		guess, err := estimate.New(t.Context(), &other)
		if err != nil {
			t.Fatal(err)
		}
		rounds, last := 0, p
		s, err := core.Solve(t.Context(), p, guess, func(part *problem.Problem, start problem.Duals) (*problem.Solution, error) {
			s, err := blossom.Solve(t.Context(), part, func() (problem.Duals, error) { return start, nil })
			if rounds, last = rounds+1, part; err == nil && s.Infeasible && part != p {
				widened++
			}
			return s, err
		})
		if trial.Confirm(t, g, s, err); last != p {
			repaired += min(1, rounds-1)
			lifted += min(1, len(s.Sets))
		}
	}
	if min(repaired, widened, lifted) < trial.Rounds(8) {
		t.Errorf("only %d cores were repaired, %d had no solution, and %d had odd sets", repaired, widened, lifted)
	}
}
