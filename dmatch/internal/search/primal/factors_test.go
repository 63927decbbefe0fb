package primal

import (
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

func TestFactorsBoundAndSolveSmallPrograms(t *testing.T) {
	tried, optimal := 0, 0
	for seed := range uint64(6000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		g := brute.Random(rng, 12)
		want, feasible := brute.Best(g)
		red, ok := program.Reduce(program.FromGraph(g))
		if !ok {
			continue
		}
		c := clock.New(t.Context())
		f := NewFactors(c, rng, red.Program)
		if f == nil {
			continue
		}
		if bound, ok := f.Relax(); !ok || (feasible && bound+red.Offset < want) {
			t.Fatalf("seed %d: the bound is %d, %v, and the optimum %d", seed, bound+red.Offset, ok, want)
		}
		chosen := f.Dive()
		if chosen == nil {
			continue
		}
		first := weigh(t, red.Program, chosen)
		f.Adopt(chosen, nil)
		c.Alarm = c.Now + 100_000
		last := weigh(t, red.Program, f.Improve(want-red.Offset))
		if last < first {
			t.Fatalf("seed %d: the weight fell from %d to %d", seed, first, last)
		}
		tried++
		if last+red.Offset == want {
			optimal++
		}
	}
	if tried < 200 || optimal < tried*9/10 {
		t.Errorf("%d of %d are optimal", optimal, tried)
	}
}

// mesh returns a grid with a diagonal in each cell, and random weights.
func mesh(rng *rand.Rand, side graph.Vertex, domain graph.Domain) *program.Program {
	g := &graph.Graph{}
	for v := range side * side {
		g.AddVertex("", domain)
		left, above := v%side > 0, v >= side
		for i, u := range []graph.Vertex{v - 1, v - side, v - side - 1} {
			if []bool{left, above, left && above}[i] {
				g.AddEdge(u, v, graph.Weight(1+rng.IntN(1000)))
			}
		}
	}
	red, _ := program.Reduce(program.FromGraph(g))
	return red.Program
}

// An odd number of vertices of degree three has no solution, and nothing nearby mends that.
func TestMendingFindsASolutionWhereCompletionFails(t *testing.T) {
	failed := 0
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := mesh(rng, 21, graph.Quota(3, 3))
		a := program.NewPartial(p)
		a.Propagate()
		d := &Diver{Relaxation: lagrange.New(clock.New(t.Context()), a)}
		for range 20 {
			d.Improve()
		}
		bound, _ := d.Bound()
		if d.Complete(0) == nil {
			failed++
		}
		if weight := weigh(t, p, d.Mend(rng, d.Shares(), 0, func() bool { return true })); weight < bound*97/100 {
			t.Errorf("seed %d: mending gave %d, under a bound of %d", seed, weight, bound)
		}
	}
	if failed == 0 {
		t.Error("completion never failed")
	}
}

func TestRedrawsCrossGapsOfOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	p := mesh(rng, 20, graph.NewDomain(graph.Interval{Lo: 0, Hi: 1}, graph.Interval{Lo: 3, Hi: 3}))
	c := clock.New(t.Context())
	f := NewFactors(c, rng, p)
	bound, _ := f.Relax()
	f.Adopt(make([]bool, p.Cols()), nil)
	c.Alarm = c.Now + 10_000_000
	if weight := weigh(t, p, f.Improve(bound)); weight < bound*97/100 {
		t.Errorf("from nothing, the neighbourhoods reach %d, under a bound of %d", weight, bound)
	}
}
