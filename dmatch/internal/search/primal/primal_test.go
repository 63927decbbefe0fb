package primal

import (
	"math/rand/v2"
	"slices"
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

// warm returns a diver on a family's reduced program after some sweeps, and its bound.
func warm(t *testing.T, family string, size int, seed uint64) (*Diver, graph.Weight) {
	t.Helper()
	red, _ := program.Reduce(program.FromGraph(generate.Must(family, size, seed)))
	a := program.NewPartial(red.Program)
	if !a.Propagate() {
		t.Fatal("the instance is infeasible")
	}
	d := &Diver{Relaxation: lagrange.New(clock.New(t.Context()), a)}
	for range 8 {
		d.Improve()
	}
	bound, _ := d.Bound()
	return d, bound
}

func weigh(t *testing.T, p *program.Program, chosen []bool) graph.Weight {
	t.Helper()
	if chosen == nil {
		t.Fatal("there is no solution")
	}
	weight, ok := p.Weigh(chosen)
	if !ok {
		t.Fatal("the choice is no solution")
	}
	return weight
}

func TestRepairFindsASolutionWhereCompletionFails(t *testing.T) {
	failed := 0
	for seed := range uint64(6) {
		d, bound := warm(t, "fixed", 1000, seed)
		if d.Complete(0) == nil {
			failed++
		}
		if weight := weigh(t, d.Partial().P, d.Repair(0)); weight < bound*97/100 {
			t.Errorf("seed %d: the repair gave %d, under a bound of %d", seed, weight, bound)
		}
	}
	if failed == 0 {
		t.Error("completion never failed")
	}
}

func TestRoundingComesNearTheBound(t *testing.T) {
	for _, family := range []string{"projects", "courses", "sections", "lecturers", "friends", "general", "everyone", "reviewers"} {
		d, bound := warm(t, family, 1000, 1)
		p := d.Partial().P
		if weight := weigh(t, p, repaired(t, p, d.Shares())); weight < bound-max(bound/10, -bound) {
			t.Errorf("%s: rounding gave %d, under a bound of %d", family, weight, bound)
		}
	}
}

// optional returns a random graph whose every domain holds 0.
func optional(rng *rand.Rand) *graph.Graph {
	for {
		g := brute.Random(rng, 12)
		if _, ok := brute.Weigh(g, nil); ok && len(g.Edges) > 0 {
			return g
		}
	}
}

func randomRounding(t *testing.T, rng *rand.Rand, p *program.Program) []bool {
	shares := make([]float32, p.Cols())
	for c := range shares {
		shares[c] = float32(rng.NormFloat64())
	}
	return repaired(t, p, shares)
}

func repaired(t *testing.T, p *program.Program, shares []float32) []bool {
	c := clock.New(t.Context())
	return NewNeighbourhoods(c, nil, rand.New(rand.NewPCG(1, 2)), p).Repair(Round(c, p, shares), 1e9)
}

func TestNeighbourhoodsLeadFromNothingToTheOptimum(t *testing.T) {
	p := program.FromGraph(generate.Must("projects", 60, 1))
	want := cuts.Solve(clock.New(t.Context()), p, cuts.Options{}).Weight
	n := NewNeighbourhoods(clock.New(t.Context()), nil, rand.New(rand.NewPCG(1, 2)), p)
	for range 40 {
		n.Step()
	}
	if got := weigh(t, p, n.Solution()); got != want || n.Weight() != want {
		t.Errorf("got %d, said to be %d; want %d", got, n.Weight(), want)
	}
}

func TestNeighbourhoodsKeepObjectiveConstraintsOnAnyThreads(t *testing.T) {
	p := program.FromGraph(generate.Must("general", 1500, 1))
	p.ObjectiveConstraints = []program.ObjectiveConstraint{{Weights: slices.Repeat([]graph.Weight{-1}, p.Cols()), Least: -300}}
	var solutions [2][]bool
	for i, threads := range []int{1, 3} {
		n := NewNeighbourhoods(clock.New(t.Context()), parallel.NewTeam(threads), rand.New(rand.NewPCG(1, 2)), p)
		for range 10 {
			n.Step()
		}
		solutions[i] = n.Solution()
	}
	if weigh(t, p, solutions[0]) <= 0 || !slices.Equal(solutions[0], solutions[1]) {
		t.Error("the searches found nothing, or differ")
	}
}

func TestAnyRoundingIsRepairedToASolution(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := program.FromGraph(optional(rng))
		weigh(t, p, randomRounding(t, rng, p)) // which fails on anything but a solution
	}
}
