package cut

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/brute"
	"github.com/gfactor/gfactor/internal/program"
)

// check fails unless r is consistent with the optimum, which exists if feasible.
func check(t *testing.T, name any, p *program.Program, r Result, best graph.Weight, feasible bool) {
	t.Helper()
	if r.Found {
		if weight, ok := p.Weigh(r.Chosen); !ok || weight != r.Weight {
			t.Fatalf("%v: the solution weighs %d (feasible: %v), not %d", name, weight, ok, r.Weight)
		}
	}
	if feasible && r.Bound < best {
		t.Fatalf("%v: the bound %d cuts off the optimum %d", name, r.Bound, best)
	}
	if r.Proved && (r.Found != feasible || feasible && (r.Weight != best || r.Bound != best)) {
		t.Fatalf("%v: proved %v, %d, bound %d; want %v, %d", name, r.Found, r.Weight, r.Bound, feasible, best)
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(4000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		g := brute.Random(rng, 13)
		p := program.FromGraph(g)
		best, feasible := brute.Best(g)
		opts := Options{Seed: seed}
		if seed%3 == 0 {
			for range p.Rows() {
				opts.Prices = append(opts.Prices, 5*rng.NormFloat64())
			}
			for range p.Cols() {
				opts.Hint = append(opts.Hint, rng.IntN(3) == 0)
			}
		}
		if seed%4 == 0 {
			opts.Least, opts.HasLeast = best+graph.Weight(rng.IntN(4)-2), true
			feasible = feasible && best >= opts.Least
		}
		r := Solve(t.Context(), p, opts)
		if check(t, seed, p, r, best, feasible); !r.Proved {
			t.Fatalf("%d: not proved", seed)
		}
		opts.Work = 1 + rng.Int64N(r.Work+1)
		check(t, seed, p, Solve(t.Context(), p, opts), best, feasible)
	}
}

func TestFloorsHoldEarlierObjectives(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := brute.Random(rng, 12)
		tiebreaks := make([][]graph.Weight, 2)
		for i := range tiebreaks {
			spread := []int64{2, 9, int64(graph.MaxWeight)}[rng.IntN(3)]
			for range g.Edges {
				tiebreaks[i] = append(tiebreaks[i], graph.Weight(rng.Int64N(spread)-spread/3))
			}
		}
		p := program.FromGraph(g)
		for stage, best := range brute.Lexicographic(g, tiebreaks) {
			r := Solve(context.Background(), p, Options{})
			if check(t, seed, p, r, best, true); !r.Proved {
				t.Fatalf("%d: stage %d is not proved", seed, stage)
			}
			if stage < len(tiebreaks) {
				p.Floors, p.Weights = append(p.Floors, program.Floor{Weights: p.Weights, Least: best}), tiebreaks[stage]
			}
		}
	}
}
