package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/brute"
	"github.com/gfactor/gfactor/internal/generate"
)

func randomTiebreaks(rng *rand.Rand, g *graph.Graph) [][]graph.Weight {
	tiebreaks := make([][]graph.Weight, max(0, rng.IntN(6)-2))
	for i := range tiebreaks {
		for range g.Edges {
			tiebreaks[i] = append(tiebreaks[i], graph.Weight(rng.IntN(4)-1))
		}
	}
	return tiebreaks
}

// totals checks a result's edges, and returns their value in each objective.
func totals(t *testing.T, g *graph.Graph, tiebreaks [][]graph.Weight, res Result) []graph.Weight {
	t.Helper()
	if !res.Found {
		return nil
	}
	weight, feasible := brute.Weigh(g, res.Edges)
	if !feasible || weight != res.Weight {
		t.Fatalf("the edges weigh %d (feasible: %v), but the result says %d", weight, feasible, res.Weight)
	}
	all := []graph.Weight{weight}
	for i, weights := range tiebreaks {
		all = append(all, 0)
		for _, id := range res.Edges {
			all[i+1] += weights[id]
		}
	}
	return all
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(5000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := brute.Random(rng, 14)
		tiebreaks := randomTiebreaks(rng, g)
		res := Solve(t.Context(), g, Options{Tiebreaks: tiebreaks})
		got, want := totals(t, g, tiebreaks, res), brute.Lexicographic(g, tiebreaks)
		if !res.Proved || !slices.Equal(got, want) || res.Found && res.Bound != res.Weight {
			t.Fatalf("seed %d: got %v (%+v), want %v", seed, got, res, want)
		}
	}
}

func TestAnInterruptedBoundKeepsTheOptimum(t *testing.T) {
	for _, family := range []string{"courses", "lecturers", "fixed", "friends", "general"} {
		for seed := range uint64(4) {
			g := generate.Must(family, 120, seed)
			best := Solve(t.Context(), g, Options{})
			for work := int64(1); ; work *= 3 {
				res := Solve(t.Context(), g, Options{MaxWork: work})
				if totals(t, g, nil, res); res.Bound < best.Weight || res.Proved && res.Weight != best.Weight {
					t.Fatalf("%s, seed %d, work %d: %d <= %d, but the optimum is %d", family, seed, work, res.Weight, res.Bound, best.Weight)
				}
				if res.Proved {
					break
				}
			}
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, family := range []string{"courses", "lecturers", "sections"} {
		for seed := range uint64(4) {
			g := generate.Must(family, 200, seed)
			one, two := Solve(t.Context(), g, Options{Threads: 1}), Solve(t.Context(), g, Options{Threads: 2})
			if !one.Proved || !slices.Equal(one.Edges, two.Edges) || one.Nodes != two.Nodes {
				t.Errorf("%s, seed %d: weights %d and %d, nodes %d and %d", family, seed, one.Weight, two.Weight, one.Nodes, two.Nodes)
			}
		}
	}
}
