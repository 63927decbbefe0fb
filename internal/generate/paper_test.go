package generate_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
)

// smallGraph returns a loopless multigraph with weights from 0 to 3.
func smallGraph(rng *rand.Rand, maxDegree int) *graph.Graph {
	g := graph.New(2 + rng.IntN(7))
	degree := make([]int, g.Order())
	for range rng.IntN(13) {
		if ends := rng.Perm(g.Order()); max(degree[ends[0]], degree[ends[1]]) < maxDegree {
			g.AddEdge(graph.Vertex(ends[0]), graph.Vertex(ends[1]), graph.Weight(rng.IntN(4)))
			degree[ends[0]]++
			degree[ends[1]]++
		}
	}
	return g
}

func independenceNumber(g *graph.Graph) (best int) {
	for set := range uint(1) << g.Order() {
		if !slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return set>>e.U&(set>>e.V)&1 != 0 }) {
			best = max(best, bits.OnesCount(set))
		}
	}
	return best
}

func minimumMaximumOutdegree(g *graph.Graph) int {
	best := graph.MaxWeight
	for reversed := range 1 << len(g.Edges) {
		out := make([]graph.Weight, g.Order())
		for i, e := range g.Edges {
			out[[2]graph.Vertex{e.U, e.V}[reversed>>i&1]] += e.Weight
		}
		best = min(best, slices.Max(out))
	}
	return int(best)
}

// construct returns a construction and its optimum.
func construct(t *testing.T, family string, from *graph.Graph, k int) (*graph.Graph, int) {
	t.Helper()
	g, err := generate.Make(family, generate.Params{From: from, K: k})
	if err != nil {
		t.Fatal(err)
	}
	best, err := decomp.Solve(t.Context(), g, decomp.SolveOptions{})
	if err != nil || !best.Feasible {
		t.Fatalf("%s of %+v: got %+v, %v", family, from, best, err)
	}
	return g, int(best.Weight)
}

func TestCubicOptimumIsThriceTheIndependenceNumber(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		from := smallGraph(rng, 3)
		g, got := construct(t, "cubic", from, 0)
		if want := 3 * independenceNumber(from); got != want {
			t.Fatalf("%+v: got %d, want %d", from, got, want)
		}
		at := g.Incidence()
		for v := range graph.Vertex(g.Order()) {
			if degree := len(at.At(v)); (int(v) < from.Order()) != (degree == 3) || degree > 3 {
				t.Fatalf("%+v is not MLQ(2,3)", g)
			}
		}
	}
}

func TestInapproximableOptimumIsNTimesTheIndependenceNumber(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		from := smallGraph(rng, 12)
		g, got := construct(t, "inapproximable", from, 0)
		n := from.Order()
		if want := n * independenceNumber(from); got != want || len(g.Edges) != n*n {
			t.Fatalf("%+v: got %d with %d edges, want %d", from, got, len(g.Edges), want)
		}
	}
}

func TestGMLQIsPositiveExactlyIfTheSetExists(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		from := smallGraph(rng, 12)
		most := independenceNumber(from)
		for k, want := range map[int]int{1: from.Order() + 1, most + 1: 0, most: most * (from.Order() + 1)} {
			if _, got := construct(t, "gmlq", from, k); got != want {
				t.Fatalf("%+v with k = %d: got %d, want %d", from, k, got, want)
			}
		}
	}
}

func TestOutdegreePlacesAllExactlyIfAnOrientationExists(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 100 {
		from, applicants := smallGraph(rng, 4), 0
		for _, e := range from.Edges {
			applicants += 2*int(e.Weight) + 1
		}
		least := minimumMaximumOutdegree(from)
		for r := max(1, least-1); r <= least+1; r++ {
			if _, placed := construct(t, "outdegree", from, r); (placed == applicants) != (r >= least) {
				t.Fatalf("%+v needs r = %d, but with %d, %d of %d are placed", from, least, r, placed, applicants)
			}
		}
	}
}

func TestOutdegreeKeepsTheTreewidth(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 100 {
		from := smallGraph(rng, 12)
		g, _ := generate.Make("outdegree", generate.Params{From: from})
		before, _ := decomp.Decompose(t.Context(), from, decomp.Options{})
		if after, err := decomp.Decompose(t.Context(), g, decomp.Options{}); err != nil || after.Width() > max(before.Width(), 3) {
			t.Fatalf("%+v: the width went from %d to %d (%v)", from, before.Width(), after.Width(), err)
		}
	}
}

// The paper's polynomial cases: posts of degree at most 2, and upper quotas of at
// most 2 in any graph.
func TestThePolynomialCasesGoToTheFactorEngine(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for trial := range 400 {
		g, mostUpper := smallGraph(rng, 12), 2
		if trial%2 == 0 { // each edge becomes a post between two applicants
			pairs := g.Edges
			g, mostUpper = graph.New(g.Order()), 9
			for _, e := range pairs {
				post := g.AddVertex("post", graph.AtMostOne())
				g.AddEdge(e.U, post, e.Weight)
				g.AddEdge(e.V, post, graph.Weight(rng.IntN(4)))
			}
		}
		for v := range graph.Vertex(g.Order()) {
			if upper := 1 + rng.IntN(mostUpper); mostUpper == 2 || g.Name(v) == "post" {
				g.Domains[v] = graph.Quota(rng.IntN(upper+1), upper)
			}
		}
		got, err := dmatch.Solve(t.Context(), dmatch.Instance{Graph: g}, dmatch.Options{})
		want, wantErr := decomp.Solve(t.Context(), g, decomp.SolveOptions{})
		if err != nil || wantErr != nil || got.Algorithm != dmatch.Factor || got.Weight != want.Weight {
			t.Fatalf("%+v: got %+v, %v; want %+v, %v", g, got, err, want, wantErr)
		}
	}
}

func TestReductionsKeepNamesDistinct(t *testing.T) {
	from := graph.New(2)
	from.Names, from.Edges = []string{"a1", "x"}, []graph.Edge{{V: 1}}
	g, _ := construct(t, "inapproximable", from, 0)
	if want := []string{"a1", "x", "a1 (2)", "a2", "a3"}; !slices.Equal(g.Names, want) {
		t.Errorf("got %q, want %q", g.Names, want)
	}
}
