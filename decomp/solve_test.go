package decomp_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// solve runs the dynamic program, and checks that the edges are a solution of
// the weight claimed.
func solve(t testing.TB, g *graph.Graph, opts decomp.SolveOptions) decomp.Solution {
	t.Helper()
	got, err := decomp.Solve(t.Context(), g, opts)
	if err != nil {
		t.Fatal(err)
	}
	if weight, ok := brute.Weigh(g, got.Edges); got.Feasible && (!ok || weight != got.Weight) {
		t.Fatalf("claims %d, but the edges weigh %d (a solution: %v)", got.Weight, weight, ok)
	}
	return got
}

func scaled(g *graph.Graph, factor graph.Weight) *graph.Graph {
	h := *g
	h.Edges = slices.Clone(g.Edges)
	for id := range h.Edges {
		h.Edges[id].Weight *= factor
	}
	return &h
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 6000 {
		g := brute.Random(rng, 12)
		want, feasible := brute.Best(g)
		var opts decomp.SolveOptions
		if trial%2 == 0 {
			g, want, opts.Minimize = scaled(g, -1), -want, true
		}
		if trial%3 == 0 {
			all := make([]graph.Vertex, g.Order())
			for i, v := range rng.Perm(g.Order()) {
				all[i] = graph.Vertex(v)
			}
			opts.Decomposition = &decomp.Decomposition{Bags: [][]graph.Vertex{all}}
		}
		if got := solve(t, g, opts); got.Feasible != feasible || got.Weight != want {
			t.Fatalf("%+v: got %+v, want %d, %v", g, got, want, feasible)
		}
	}
}

// Two hubs share applicants, which a table over their two degrees solves directly.
func TestHubsWithLargeDomains(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		n := 33 + rng.IntN(25)
		g := graph.New(2 + n)
		for hub := range 2 {
			g.Domains[hub] = brute.RandomDomain(rng, n)
		}
		best := map[[2]int]graph.Weight{{}: 0}
		for a := range graph.Vertex(n) {
			weights := [2]graph.Weight{graph.Weight(rng.IntN(30) - 10), graph.Weight(rng.IntN(30) - 10)}
			g.AddEdge(2+a, 0, weights[0])
			g.AddEdge(2+a, 1, weights[1])
			next := make(map[[2]int]graph.Weight, 2*len(best))
			for d, w := range best {
				for to, gain := range map[[2]int]graph.Weight{d: 0, {d[0] + 1, d[1]}: weights[0], {d[0], d[1] + 1}: weights[1]} {
					if old, ok := next[to]; !ok || w+gain > old {
						next[to] = w + gain
					}
				}
			}
			best = next
		}
		var want decomp.Solution
		for d, w := range best {
			if g.Domains[0].Contains(d[0]) && g.Domains[1].Contains(d[1]) && (!want.Feasible || w > want.Weight) {
				want = decomp.Solution{Feasible: true, Weight: w}
			}
		}
		if got := solve(t, g, decomp.SolveOptions{}); got.Feasible != want.Feasible || got.Weight != want.Weight {
			t.Fatalf("hubs %v: got %d, want %+v", g.Domains[:2], got.Weight, want)
		}
	}
}

// Larger weights leave fewer bits for tags, until these are kept apart.
func TestScalingTheWeightsScalesTheOptimum(t *testing.T) {
	for _, family := range []string{"ktree", "strip"} {
		g := generate.Must(family, 600, 1)
		want := solve(t, g, decomp.SolveOptions{}).Weight
		for factor := graph.Weight(10); factor*100 <= graph.MaxWeight; factor *= 10 {
			if got := solve(t, scaled(g, factor), decomp.SolveOptions{}).Weight; got != want*factor {
				t.Errorf("%s times %d: got %d, want %d", family, factor, got, want*factor)
			}
		}
	}
}

func TestDisjointCopiesAddUp(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	all, want := &graph.Graph{}, graph.Weight(0)
	for range 2000 {
		g := brute.Random(rng, 8)
		g.Groups = nil
		if best, feasible := brute.Best(g); feasible {
			offset := graph.Vertex(all.Order())
			all.Domains, want = append(all.Domains, g.Domains...), want+best
			for _, e := range g.Edges {
				all.AddEdge(e.U+offset, e.V+offset, e.Weight)
			}
		}
	}
	if got := solve(t, all, decomp.SolveOptions{}); got.Weight != want {
		t.Errorf("got %d, want %d", got.Weight, want)
	}
}

func TestThreadsDoNotChangeTheSolution(t *testing.T) {
	for family, size := range map[string]int{"ktree": 2000, "strip": 2000, "cubic": 60, "general": 24} {
		g := generate.Must(family, size, 2)
		want := solve(t, g, decomp.SolveOptions{Threads: 1})
		for _, threads := range []int{2, 7} {
			if got := solve(t, g, decomp.SolveOptions{Threads: threads}); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: %d threads found other edges than one", family, threads)
			}
		}
	}
}

func TestMemoryIsAsPredicted(t *testing.T) {
	g, _ := generate.Make("strip", generate.Params{Size: 120, K: 10})
	plan, err := decomp.NewPlan(t.Context(), g, decomp.SolveOptions{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if _, err := plan.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	if used, want := float64(after.TotalAlloc-before.TotalAlloc), plan.Cost().Bytes; used < 0.9*want || used > 1.1*want+100e3 {
		t.Errorf("allocated %.0f bytes, but predicted %.0f", used, want)
	}
}

func TestRefusesWhatIsTooWide(t *testing.T) {
	for _, c := range []struct {
		family  string
		size    int
		opts    decomp.SolveOptions
		atLeast bool
		says    string
	}{
		{"projects", 300, decomp.SolveOptions{}, false, "bytes, and the memory limit is 2 GB"},
		{"projects", 40_000, decomp.SolveOptions{}, true, "or more, and the memory limit is 2 GB"},
		{"projects", 1000, decomp.SolveOptions{WorkLimit: 1e8}, true, "the limit is 1e+08"},
		{"strip", 200, decomp.SolveOptions{MemoryLimit: 1024}, false, "width 5: "},
		{"strip", 200, decomp.SolveOptions{WorkLimit: 1e5}, false, "width 5: "},
	} {
		_, err := decomp.NewPlan(t.Context(), generate.Must(c.family, c.size, 1), c.opts)
		wide, ok := errors.AsType[*decomp.TooWideError](err)
		if !ok || !errors.Is(err, errors.ErrUnsupported) || wide.AtLeast != c.atLeast || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// A work limit keeps planning to the first heuristics, and so shows what more gains.
func TestPlanningPaysWhereTheWorkIsLarge(t *testing.T) {
	if testing.Short() {
		t.Skip("the tables are large")
	}
	for family, size := range map[string]int{"cubic": 140, "outdegree": 110} {
		g := generate.Must(family, size, 1)
		first, err := decomp.NewPlan(t.Context(), g, decomp.SolveOptions{WorkLimit: 5e9})
		if err != nil {
			t.Fatal(err)
		}
		refined, err := decomp.NewPlan(t.Context(), g, decomp.SolveOptions{Threads: 1})
		if err != nil || refined.Cost().Work > first.Cost().Work/2 {
			t.Fatalf("%s: %+v became %+v, %v", family, first.Cost(), refined, err)
		}
		one, errOne := refined.Solve(t.Context())
		if many := solve(t, g, decomp.SolveOptions{Threads: 3}); errOne != nil || !reflect.DeepEqual(one, many) {
			t.Errorf("%s: one thread gives %v, %v, and three give %v", family, one, errOne, many)
		}
		if other := solve(t, g, decomp.SolveOptions{Seed: 1}); one.Weight != other.Weight {
			t.Errorf("%s: one plan gives %d, and another %d", family, one.Weight, other.Weight)
		}
	}
}

func TestVerticesThatAllowAnyDegreeAddNoWidth(t *testing.T) {
	g := generate.Must("projects", 2000, 1)
	for post := range 500 {
		g.Domains[post] = graph.Between(0, graph.Unbounded)
	}
	if got := solve(t, g, decomp.SolveOptions{WorkLimit: 1e7}); got.Weight != 6*2000 {
		t.Errorf("got %d, but all can have their first choice", got.Weight)
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	g := generate.Must("strip", 2000, 1)
	ctx, cancel := context.WithCancel(t.Context())
	plan, err := decomp.NewPlan(ctx, g, decomp.SolveOptions{Threads: 2})
	cancel()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := plan.Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("solving: got %v", err)
	}
	if _, err := decomp.NewPlan(ctx, g, decomp.SolveOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("planning: got %v", err)
	}
}

func BenchmarkNarrow(b *testing.B) {
	for _, family := range []string{"ktree", "strip"} {
		for _, size := range []int{3000, 50_000} {
			g := generate.Must(family, size, 1)
			var plan *decomp.Plan
			b.Run(fmt.Sprintf("%s-%d/plan", family, size), func(b *testing.B) {
				for b.Loop() {
					var err error
					plan, err = decomp.NewPlan(b.Context(), g, decomp.SolveOptions{Threads: 1})
					if err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(plan.Cost().Work, "predicted-ns")
				b.ReportMetric(float64(plan.Cost().Width), "width")
			})
			b.Run(fmt.Sprintf("%s-%d/solve", family, size), func(b *testing.B) {
				for plan != nil && b.Loop() {
					if _, err := plan.Solve(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkRefusal(b *testing.B) {
	for _, family := range []string{"projects", "nearly", "unit", "cubic"} {
		for _, size := range []int{200, 2000, 100_000} {
			g := generate.Must(family, size, 1)
			b.Run(fmt.Sprintf("%s-%d", family, size), func(b *testing.B) {
				for b.Loop() {
					_, _ = decomp.NewPlan(b.Context(), g, decomp.SolveOptions{WorkLimit: 2000 * float64(len(g.Edges))})
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(g.Edges)), "ns/edge")
			})
		}
	}
}
