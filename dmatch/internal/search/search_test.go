package search

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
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
	for seed := range 1000 * seeds(5) {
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

// A huge program is searched as it stands, with columns that propagation fixes and rows that are empty.
func TestAStageNeedsNoReduction(t *testing.T) {
	for seed := range 1000 * seeds(3) {
		g := brute.Random(rand.New(rand.NewPCG(seed, 1)), 12)
		p := program.FromGraph(g)
		r := newRun(t.Context(), p, Options{})
		a := program.NewPartial(p)
		if !a.Propagate() {
			continue
		}
		s := newStage(r, a.Uncut(), nil, true)
		s.optimise()
		want, feasible := brute.Best(g)
		if !s.proved() || r.result.Found != feasible || (feasible && r.result.Weight != want) {
			t.Fatalf("seed %d: got %+v, want %d (feasible: %v)", seed, r.result, want, feasible)
		}
	}
}

func TestAnInterruptedBoundKeepsTheOptimum(t *testing.T) {
	for _, family := range []string{"courses", "lecturers", "fixed", "friends", "general"} {
		for seed := range seeds(4) {
			g := generate.Must(family, 120, seed)
			best := Solve(t.Context(), g, Options{})
			for work := int64(1); ; work *= 3 {
				res := Solve(t.Context(), g, Options{MaxWork: work})
				totals(t, g, nil, res)
				if res.Bound < best.Weight || res.Proved && res.Weight != best.Weight {
					t.Fatalf("%s, seed %d, work %d: %d <= %d, but the optimum is %d", family, seed, work, res.Weight, res.Bound, best.Weight)
				}
				if res.Proved {
					break
				}
			}
		}
	}
}

// hardFamilies between them reach both trees and every kind of block.
var hardFamilies = []string{"courses", "fixed", "lecturers", "sections", "friends", "reviewers", "general", "cubic"}

func seeds(n uint64) uint64 {
	if testing.Short() {
		return 1
	}
	return n
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, family := range hardFamilies {
		for seed := range seeds(3) {
			g := generate.Must(family, 200, seed)
			one := Solve(t.Context(), g, Options{Threads: 1, MaxWork: 2 * anytimeWork})
			two := Solve(t.Context(), g, Options{Threads: 2, MaxWork: 2 * anytimeWork})
			if !reflect.DeepEqual(one, two) {
				t.Errorf("%s, seed %d: weights %d and %d, work %d and %d", family, seed, one.Weight, two.Weight, one.Work, two.Work)
			}
		}
	}
}

func TestAgreesWithBranchAndCutInAnyMemory(t *testing.T) {
	nodes := int64(0)
	for _, family := range hardFamilies {
		for seed := range seeds(5) {
			g := generate.Must(family, 80, seed)
			want := cuts.Solve(clock.New(t.Context()), program.FromGraph(g), cuts.Options{})
			for _, memory := range []int64{0, 1} {
				res := Solve(t.Context(), g, Options{MemoryLimit: memory, Seed: seed})
				totals(t, g, nil, res)
				if !res.Proved || res.Found != want.Found || res.Found && res.Weight != want.Weight {
					t.Fatalf("%s, seed %d, memory %d: got %d (proved: %v), want %d", family, seed, memory, res.Weight, res.Proved, want.Weight)
				}
				nodes += res.Nodes
			}
		}
	}
	if nodes == 0 {
		t.Error("no case reached the tree")
	}
}

// Three objectives of a small range fit into one weight, which needs no objective
// constraints.
func TestStagesAgreeWithOneFoldedObjective(t *testing.T) {
	const base = 1000
	for _, family := range []string{"projects", "fixed", "lecturers", "courses"} {
		for seed := range seeds(4) {
			g, folded := generate.Must(family, 70, seed), generate.Must(family, 70, seed)
			tiebreaks := make([][]graph.Weight, 2)
			for id, e := range g.Edges {
				second, third := e.Weight%2, e.Weight%5
				tiebreaks[0], tiebreaks[1] = append(tiebreaks[0], second), append(tiebreaks[1], third)
				g.Edges[id].Weight, folded.Edges[id].Weight = 1, (base+second)*base+third
			}
			res, want := Solve(t.Context(), g, Options{Tiebreaks: tiebreaks}), Solve(t.Context(), folded, Options{})
			if got := totals(t, g, tiebreaks, res); !res.Proved || (got[0]*base+got[1])*base+got[2] != want.Weight {
				t.Errorf("%s, seed %d: got %v, want %d", family, seed, got, want.Weight)
			}
		}
	}
}

func TestAGapEndsTheSearchWithATrueBound(t *testing.T) {
	early := 0
	for _, family := range hardFamilies {
		g := generate.Must(family, 100, 7)
		best := Solve(t.Context(), g, Options{})
		enough := func(weight, bound graph.Weight) bool { return bound-weight <= bound/100 }
		res := Solve(t.Context(), g, Options{Enough: enough})
		totals(t, g, nil, res)
		if !res.Found || !enough(res.Weight, res.Bound) || res.Bound < best.Weight {
			t.Errorf("%s: %d <= %d, and the optimum is %d", family, res.Weight, res.Bound, best.Weight)
		}
		if !res.Proved {
			early++
		}
	}
	if early == 0 {
		t.Error("the gap never ended a search early")
	}
}

func TestACancelledSearchKeepsItsStart(t *testing.T) {
	g := generate.Must("fixed", 200, 1)
	best := Solve(t.Context(), g, Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	res := Solve(ctx, g, Options{Start: best.Edges})
	if !slices.Equal(res.Edges, best.Edges) || res.Proved || res.Bound < best.Weight {
		t.Errorf("%d <= %d (proved: %v), want the start's %d", res.Weight, res.Bound, res.Proved, best.Weight)
	}
}

func TestALargeSearchReturnsWhatItLastReported(t *testing.T) {
	g := generate.Must("projects", 20_000, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last Result
	res := Solve(ctx, g, Options{Progress: func(found bool, weight, bound graph.Weight) {
		last = (Result{Found: found, Weight: weight, Bound: bound})
		if found {
			cancel()
		}
	}})
	totals(t, g, nil, res)
	if !res.Found || res.Weight != last.Weight || res.Bound != last.Bound || res.Weight < res.Bound*99/100 {
		t.Errorf("got %d <= %d, and the last report was %d <= %d", res.Weight, res.Bound, last.Weight, last.Bound)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, family := range []string{"projects", "courses", "fixed", "sections", "friends", "reviewers", "general"} {
		b.Run(family, func(b *testing.B) {
			g := generate.Must(family, 1000, 1)
			for b.Loop() {
				Solve(b.Context(), g, Options{})
			}
		})
	}
}
