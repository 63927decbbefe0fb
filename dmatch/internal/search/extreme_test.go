package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/primal"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// bestOfTeams tries every set of teams, whose edges can only be taken together.
func bestOfTeams(g *graph.Graph, teams [][]graph.EdgeID) (best graph.Weight) {
	for set := range 1 << len(teams) {
		var edges []graph.EdgeID
		for i, team := range teams {
			if set>>i&1 == 1 {
				edges = append(edges, team...)
			}
		}
		if weight, feasible := brute.Weigh(g, edges); feasible {
			best = max(best, weight)
		}
	}
	return best
}

// The sizes lie about the largest that a block's table, and a byte, can hold. A
// team goes to one post, or spreads over many.
func TestHugeTeamsWithHugeWeights(t *testing.T) {
	sizes := []int{1, 2, 3, 70, 125, 250, 251, 256, 257}
	for seed := range 60 * seeds(4) {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := graph.New(80)
		for v := range g.Domains {
			lower := sizes[rng.IntN(len(sizes))]
			if v >= 3 {
				lower = 1 + rng.IntN(8)/7
			}
			g.Domains[v] = graph.Quota(lower, lower+sizes[rng.IntN(len(sizes))])
		}
		g.Groups = []graph.Group{{Members: []graph.Vertex{0, 1}, Domain: graph.Quota(rng.IntN(200), 200+rng.IntN(400))}}
		teams := make([][]graph.EdgeID, 8)
		for i := range teams {
			size, post, spread := sizes[rng.IntN(len(sizes))], rng.IntN(3), rng.IntN(4)/3
			together := g.AddVertex("", graph.Quota(size, size))
			for k := range size {
				weight := graph.MaxWeight - graph.Weight(rng.IntN(3))
				teams[i] = append(teams[i], g.AddEdge(together, graph.Vertex((post+spread*k)%80), weight))
			}
		}
		res, want := Solve(t.Context(), g, Options{}), bestOfTeams(g, teams)
		totals(t, g, nil, res)
		if !res.Proved || res.Weight != want {
			t.Fatalf("seed %d: got %d (proved: %v), want %d", seed, res.Weight, res.Proved, want)
		}
	}
}

func TestTheTreeIsExactEvenIfEveryFloatIsNaN(t *testing.T) {
	for seed := range 300 * seeds(3) {
		g := brute.Random(rand.New(rand.NewPCG(seed, 3)), 9)
		want, feasible := brute.Best(g)
		if !feasible {
			continue
		}
		red, _ := program.Reduce(program.FromGraph(g))
		a := program.NewPartial(red.Program)
		a.Propagate()
		relax := lagrange.New(clock.New(t.Context()), a)
		relax.Perturb(func(program.Col) float64 { return math.NaN() })
		opts := tree.Options{Bound: graph.MaxTotalWeight, Pseudocosts: new(tree.Pseudocosts), Name: red.Names(), Unit: 1, Memory: defaultMemory, Solo: true}
		tr := tree.New(t.Context(), opts, func() tree.Relaxation[lagrange.Snapshot] {
			return &node{Diver: primal.Diver{Relaxation: relax}, root: a.Mark()}
		})
		report := tree.Report{Bound: graph.MaxTotalWeight}
		for report.Solution == nil && report.Bound >= want-red.Offset {
			report = tr.Step(want-red.Offset, clock.Never)
		}
		if report.Solution == nil {
			t.Fatalf("seed %d: the tree missed the optimum, %d", seed, want)
		}
	}
}

// With millions of such edges, the heuristics start before the root has ended.
func TestHeuristicsCopeWithAProgramWithoutRows(t *testing.T) {
	g := &graph.Graph{Domains: []graph.Domain{graph.Between(0, 3), graph.Between(0, 3)}}
	for _, w := range []graph.Weight{2, -1, 3} {
		g.AddEdge(0, 1, w)
	}
	p := program.FromGraph(g)
	red, _ := program.Reduce(p)
	s := newStage(newRun(t.Context(), p, Options{}), red, make([]bool, red.Program.Cols()), true)
	s.await(s.start("test", (*method).searchNeighbourhoods))
	s.optimise()
	if s.p.Rows() != 0 || !s.proved() || s.result.Weight != 5 {
		t.Errorf("%d rows, and %d <= %d, want 5", s.p.Rows(), s.result.Weight, s.result.Bound)
	}
}

// BenchmarkHub joins one vertex to all of a ring. Its time should be near-linear.
func BenchmarkHub(b *testing.B) {
	const n = 30_000
	var thirds []graph.Interval
	for k := 0; k <= n; k += 3 {
		thirds = append(thirds, graph.Interval{Lo: k, Hi: k})
	}
	for name, d := range map[string]graph.Domain{"gaps": graph.NewDomain(thirds...), "team": graph.Quota(n, n)} {
		b.Run(name, func(b *testing.B) {
			g, rng := graph.New(n), rand.New(rand.NewPCG(1, 4))
			hub := g.AddVertex("", d)
			for v := range graph.Vertex(n) {
				g.Domains[v] = graph.Between(0, 2)
				g.AddEdge(v, (v+1)%n, graph.Weight(rng.IntN(200)-60))
				g.AddEdge(v, hub, graph.Weight(rng.IntN(200)-60))
			}
			for b.Loop() {
				Solve(b.Context(), g, Options{MaxWork: 200e6})
			}
		})
	}
}
