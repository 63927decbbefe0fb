package primal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

func TestWeightingReachesTheOptimumOfSmallPackings(t *testing.T) {
	const rows, cols = 12, 14
	kinds := []graph.Domain{graph.AtMostOne(), graph.AtMostOne(), graph.Between(0, 3), graph.Quota(2, 3)}
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		domains := make([]graph.Domain, rows)
		for r := range domains {
			domains[r] = kinds[rng.IntN(len(kinds))]
		}
		b := program.NewBuilder(domains, cols)
		for range cols {
			for _, r := range rng.Perm(rows)[:2] {
				b.Use(program.Row(r), 1+rng.Int32N(6)/5)
			}
			b.EndCol(graph.Weight(rng.IntN(20) - 2))
		}
		p, chosen, want := b.Program(), make([]bool, cols), graph.Weight(0)
		for set := range 1 << cols {
			for c := range chosen {
				chosen[c] = set>>c&1 != 0
			}
			if weight, ok := p.Weigh(chosen); ok {
				want = max(want, weight)
			}
		}
		c := clock.New(t.Context())
		c.Alarm = 20_000_000
		s := NewWeighting(c, rng, p, slices.Repeat([]bool{true}, cols))
		for got := graph.Weight(-1); got < want; {
			found := s.Seek(got + 1)
			if found == nil || weigh(t, p, found) <= got {
				t.Fatalf("seed %d: no gain on %d, where the optimum is %d", seed, got, want)
			}
			got = weigh(t, p, found)
		}
	}
}
