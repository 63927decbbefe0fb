package regions

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

func TestAnySplitGivesATrueBound(t *testing.T) {
	for seed := range uint64(2000) {
		rng, c := rand.New(rand.NewPCG(seed, 0)), clock.New(t.Context())
		g := brute.Random(rng, 12)
		want, feasible := brute.Best(g)
		if !feasible {
			continue
		}
		p, other := program.FromGraph(g), program.FromGraph(g)
		for col := range other.Weights {
			other.Weights[col] = graph.Weight(rng.IntN(5) - 2)
		}
		count, size := 1+rng.IntN(4), []float64{1, 100, 1e30, math.NaN()}[rng.IntN(4)]
		d := Grow(c, rng, p, count)
		d.Split(func(yield func(lagrange.WeightShare) bool) {
			for col := range program.Col(p.Cols()) {
				for _, u := range p.Uses(col) {
					yield(lagrange.WeightShare{Col: col, Row: u.Row, Weight: size * rng.NormFloat64()})
				}
			}
		}, 1+rng.Float64()*50)
		bound, _, ok := d.Solve(c, nil, cuts.Solve(c, other, cuts.Options{}).Chosen, make([]float64, p.Rows()))
		if !ok || bound < want {
			t.Fatalf("seed %d: the bound is %d, and the optimum %d", seed, bound, want)
		}
	}
}

func TestRegionsCloseMostOfAGeometricGap(t *testing.T) {
	c := clock.New(t.Context())
	red, _ := program.Reduce(program.FromGraph(generate.Must("local", 3000, 1)))
	p, a := red.Program, program.NewPartial(red.Program)
	a.Propagate()
	relax := lagrange.New(c, a)
	for range 30 {
		relax.Improve()
	}
	loose, _ := relax.Bound()
	best := cuts.Solve(c, p, cuts.Options{Prices: relax.Prices()})
	d := Grow(c, rand.New(rand.NewPCG(1, 1)), p, 3)
	d.Split(relax.WeightShares(), relax.Typical())
	bound, _, _ := d.Solve(c, parallel.NewTeam(2), best.Chosen, relax.Prices())
	if bound < best.Weight || 2*(bound-best.Weight) > loose-best.Weight {
		t.Errorf("the regions give %d, between the optimum %d and the relaxation's %d", bound, best.Weight, loose)
	}
}
