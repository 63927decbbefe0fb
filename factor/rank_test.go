package factor_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// ranked returns the scores of the first solutions of Rank, which it confirms to be distinct.
func ranked(t *testing.T, g *graph.Graph, opts factor.Options, most int) (scores [][]graph.Weight) {
	t.Helper()
	seen := map[string]bool{}
	for r, err := range factor.Rank(t.Context(), g, opts) {
		if errors.Is(err, factor.ErrInfeasible) && scores == nil {
			continue
		}
		amounts := amountsOf(g, r)
		if err == nil && scores == nil {
			err = r.Check(g, opts)
		}
		isSound := allowed(g, amounts) && r.Weight == solutionOf(g, amounts).Weight && slices.IsSorted(r.Edges)
		if key := fmt.Sprint(amounts); err != nil || seen[key] || !isSound || (r.Times != nil && slices.Max(r.Times) == 1) {
			t.Fatalf("solution %d is %v, %v\n%s", len(scores), r, err, trial.Brief(g))
		}
		seen[fmt.Sprint(amounts)], scores = true, append(scores, totalsOf(g, amounts, opts))
		clear(r.Edges) // they are the caller's
		if len(scores) == most {
			break
		}
	}
	return scores
}

func bestFirst(a, b []graph.Weight) int { return slices.Compare(b, a) }

func TestRankListsEverySolutionInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(41, 1))
	for range trial.Rounds(3000) {
		g, opts := smallInstance(rng), randomOptions(rng)
		opts.Seed = rng.Uint64N(4) / 3
		confirmOrder(t, g, opts)
	}
}

// confirmOrder holds the first solutions of a small graph against brute force.
func confirmOrder(t *testing.T, g *graph.Graph, opts factor.Options) {
	t.Helper()
	var want [][]graph.Weight
	for _, amounts := range everySolution(g) {
		want = append(want, totalsOf(g, amounts, opts))
	}
	slices.SortFunc(want, bestFirst)
	const most = 300
	if got := ranked(t, g, opts, most); !slices.EqualFunc(got, want[:min(most, len(want))], slices.Equal) {
		t.Fatalf("%+v: got %v, want %v\n%s", opts, got, want, trial.Brief(g))
	}
}

// Paths whose vertices tie their two edges together are ranked as single edges.
func TestRankFollowsPathsOfTiedEdges(t *testing.T) {
	rng := rand.New(rand.NewPCG(45, 1))
	domains := []graph.Domain{graph.Even(), graph.Even(), graph.Odd(), graph.Exactly(1), graph.Between(0, 2)}
	for range trial.Rounds(600) {
		n := 3 + rng.IntN(7)
		g, opts := graph.New(n), randomOptions(rng)
		for v := range n {
			g.Domains[v] = domains[rng.IntN(len(domains))]
			g.AddEdge(graph.Vertex(v), graph.Vertex((v+1)%n), graph.Weight(rng.IntN(9)-4))
		}
		for range rng.IntN(3) {
			g.AddEdge(graph.Vertex(rng.IntN(n)), graph.Vertex(rng.IntN(n)), graph.Weight(rng.IntN(9)-4))
		}
		confirmOrder(t, g, opts)
	}
}

func TestRankTakesNoSolveForEachEdgeOfAnEvenCycle(t *testing.T) {
	const n = 2000
	g, ctx, count := graph.New(n), &countdown{Context: t.Context()}, 0
	for v := range graph.Vertex(n) {
		g.Domains[v] = graph.Even()
		g.AddEdge(v, (v+1)%n, 1)
	}
	ctx.left.Store(n / 4)
	for _, err := range factor.Rank(ctx, g, factor.Options{}) {
		if count++; err != nil || count > 2 {
			t.Fatalf("solution %d: %v", count, err)
		}
	}
	if count != 2 {
		t.Errorf("got %d solutions, want 2", count)
	}
}

// murty returns the greatest weights of g, which has no capacities or groups, by the
// textbook partition with a cold solve for each part.
func murty(t testing.TB, g *graph.Graph, most int) (weights [][]graph.Weight) {
	type part struct {
		g     graph.Graph
		taken graph.Weight
		best  factor.Solution
	}
	var parts []part
	// Two perfect matchings that share all the edges of one are the same.
	isPerfect := !slices.ContainsFunc(g.Domains, func(d graph.Domain) bool { return d != graph.Exactly(1) })
	add := func(p part) {
		var err error
		p.g.Domains, p.g.Capacities = slices.Clone(p.g.Domains), slices.Clone(p.g.Capacities)
		p.best, err = factor.Solve(t.Context(), &p.g, factor.Options{})
		if err == nil {
			p.best.Certificate = nil
			parts = append(parts, p)
		}
	}
	for add(part{g: *g}); len(parts) > 0 && len(weights) < most; {
		slices.SortFunc(parts, func(a, b part) int { return int(b.taken + b.best.Weight - a.taken - a.best.Weight) })
		p := parts[0]
		parts, weights = parts[1:min(len(parts), most)], append(weights, []graph.Weight{p.taken + p.best.Weight})
		take := func(p *part, id graph.EdgeID) {
			e := g.Edges[id]
			p.g.Domains = slices.Clone(p.g.Domains)
			p.g.Domains[e.U] = p.g.Domains[e.U].Minus(1)
			p.g.Domains[e.V] = p.g.Domains[e.V].Minus(1)
			p.taken += e.Weight
		}
		for id := range graph.EdgeID(len(g.Edges)) {
			if p.g.Capacity(id) == 0 || (isPerfect && !slices.Contains(p.best.Edges, id)) {
				continue
			}
			p.g.SetCapacity(id, 0)
			other := p
			if slices.Contains(p.best.Edges, id) {
				take(&p, id)
			} else {
				take(&other, id)
			}
			add(other)
		}
	}
	return weights
}

func TestRankAgreesWithColdSolvesOnLargerGraphs(t *testing.T) {
	rng, names := rand.New(rand.NewPCG(42, 1)), trial.Families()
	for _, i := range rng.Perm(len(names))[:trial.Rounds(100)] {
		g := trial.Family(names[i], 60+rng.IntN(60), rng.Uint64())
		want := murty(t, g, 12)
		if got := ranked(t, g, factor.Options{}, 12); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%s: got %v, want %v", names[i], got, want)
		}
	}
}

func TestRankTakesLargeCapacities(t *testing.T) {
	g := withDomain(graph.New(3), graph.Between(0, 1_000_001))
	for v := range graph.Vertex(3) {
		g.SetCapacity(g.AddEdge(v, (v+1)%3, 1), graph.Unbounded)
	}
	// One corner is left a unit short in three ways. Then three units are shared in ten.
	want := slices.Concat(slices.Repeat([][]graph.Weight{{1_500_001}}, 3), slices.Repeat([][]graph.Weight{{1_500_000}}, 10))
	if got := ranked(t, g, factor.Options{}, 14); !slices.EqualFunc(got[:13], want, slices.Equal) || got[13][0] != 1_499_999 {
		t.Errorf("got %v", got)
	}
}

func TestRankEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range factor.Rank(ctx, trial.Family("mesh/ties/matching", 200, 1), factor.Options{}) {
		errs = append(errs, err)
		if len(errs) == 3 {
			cancel()
		}
	}
	if len(errs) != 4 || errs[2] != nil || !errors.Is(errs[3], context.Canceled) {
		t.Errorf("got %v", errs)
	}
}

// BenchmarkColdPartition is the baseline for the 1,000 best: Murty's method on cold solves.
func BenchmarkColdPartition(b *testing.B) {
	g := trial.Family("complete/random/perfect", 5000, 1)
	for b.Loop() {
		murty(b, g, 1000)
	}
}

// BenchmarkRank lists the 1,000 best solutions, beside as many cold solves.
func BenchmarkRank(b *testing.B) {
	const most = 1000
	run := func(name string, build func() *graph.Graph) {
		b.Run(name, func(b *testing.B) {
			g := build()
			cold := coldTime(b, g, factor.Options{})
			b.ReportAllocs()
			for b.Loop() {
				count := 0
				for _, err := range factor.Rank(b.Context(), g, factor.Options{}) {
					if err != nil {
						b.Fatal(err)
					}
					if count++; count == most {
						break
					}
				}
			}
			b.ReportMetric(float64(cold), "cold-ns")
			b.ReportMetric(most*float64(cold)*float64(b.N)/float64(b.Elapsed()), "times-as-fast")
		})
	}
	for _, n := range []int{100, 1000, 10_000, 100_000} {
		run(fmt.Sprint("sparse-", n), func() *graph.Graph { return randomSparse(rand.New(rand.NewPCG(1, 1)), n) })
	}
	for _, name := range []string{"complete/random/perfect", "complete/natural/perfect", "plane/natural/perfect", "sparse/ties/matching"} {
		for _, edges := range []int{5000, 100_000} {
			run(fmt.Sprint(name, "-", edges), func() *graph.Graph { return trial.Family(name, edges, 1) })
		}
	}
}
