package dmatch_test

import (
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
)

// No local change mends a flaw where quotas are exact, so only the factor engine gets these
// away from the empty solution in so little work.
func TestExactQuotasGetNearTheBoundInLittleWork(t *testing.T) {
	const gap = 0.08
	for _, c := range []struct {
		family string
		quota  int
	}{{"mesh", 3}, {"social", 3}, {"social", 4}} {
		for seed := range uint64(2) {
			g := generate.Must(c.family, 2001, seed)
			for v := range g.Domains {
				g.Domains[v] = graph.Quota(c.quota, c.quota)
			}
			sol, err := dmatch.Solve(t.Context(), dmatch.Instance{Graph: g}, dmatch.Options{Gap: gap, WorkLimit: 1e9})
			if err != nil || sol.Gap() > gap {
				t.Errorf("%v, seed %d: the weight is %d and the bound %d: %v", c, seed, sol.Weight, sol.Bound, err)
			}
		}
	}
}
