package factor_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/brute"
)

// prove solves g and checks the certificate, of an optimum or of infeasibility.
func prove(t testing.TB, g *graph.Graph, opts factor.Options) (r factor.Result, feasible bool) {
	t.Helper()
	r, err := factor.Solve(t.Context(), g, opts)
	if none := (*factor.InfeasibleError)(nil); errors.As(err, &none) {
		r.Certificate = none.Certificate
	} else if err != nil {
		t.Fatalf("%v\n%s", err, brief(g))
	}
	if err := r.Certificate.Check(g, r.Edges, opts); err != nil {
		t.Fatalf("%v\n%+v\n%s", err, opts, brief(g))
	}
	return r, err == nil
}

func brief(g *graph.Graph) string { return fmt.Sprintf("%.2000s", fmt.Sprint(*g)) }

// agreeWithBruteForce compares the optimum of a small graph with the true one.
func agreeWithBruteForce(t *testing.T, g *graph.Graph, opts factor.Options) {
	t.Helper()
	r, feasible := prove(t, g, opts)
	sign := graph.Weight(1)
	if opts.Minimize {
		sign = -1
	}
	first, second := *g, make([]graph.Weight, len(g.Edges))
	first.Edges = slices.Clone(g.Edges)
	for id, e := range g.Edges {
		if first.Edges[id].Weight = sign * e.Weight; opts.Objective != factor.ByWeight {
			first.Edges[id].Weight, second[id] = 1, sign*e.Weight
		}
	}
	want := brute.Lexicographic(&first, [][]graph.Weight{second})
	if feasible != (want != nil) {
		t.Fatalf("feasible is %v\n%s", feasible, brief(g))
	}
	got := []graph.Weight{graph.Weight(len(r.Edges)), sign * r.Weight}
	switch opts.Objective {
	case factor.ByWeight:
		got = got[1:]
	case factor.BySize:
		got = got[:1]
	}
	if !feasible {
		return
	}
	if weight, ok := brute.Weigh(g, r.Edges); !ok || weight != r.Weight || !slices.IsSorted(r.Edges) || !slices.Equal(got, want[:len(got)]) {
		t.Fatalf("%+v: got %v by %v, want %v\n%s", opts, got, r.Edges, want, brief(g))
	}
}

// randomGraph returns a multigraph whose domains are of a few kinds. Unless it
// is spoilt, they are laid around a hidden solution.
func randomGraph(rng *rand.Rand, n, m int) *graph.Graph {
	g := graph.New(n)
	spread := []int64{1, 2, 5, 30, 1000, int64(graph.MaxWeight)}[rng.IntN(6)]
	least := []int64{0, 0, -spread, -spread / 2}[rng.IntN(4)]
	near, most := []int{n, n, 3, 8}[rng.IntN(4)], []int{1, 1, 2, 3, m}[rng.IntN(5)]
	degrees := make([]int, n)
	for range m {
		u := rng.IntN(n)
		v := (u + rng.IntN(near+1)) % n
		g.AddEdge(graph.Vertex(u), graph.Vertex(v), graph.Weight(least+rng.Int64N(spread+1)))
		if degrees[u] < most && degrees[v] < most && (most == 1 && u != v || most > 1 && rng.IntN(2) == 0) {
			degrees[u]++
			degrees[v]++
		}
	}
	kinds := [][]int{{0}, {0}, {1}, {2}, {0, 0, 0, 0, 0, 0, 3}, {0, 2}, {0, 1, 2, 3}}[rng.IntN(7)]
	spoilt := rng.IntN(4) == 0
	for v, k := range degrees {
		if spoilt && rng.IntN(n) < 2 {
			k = max(0, k+rng.IntN(4)-1)
		}
		switch kinds[rng.IntN(len(kinds))] {
		case 0:
			g.Domains[v] = graph.Exactly(k)
		case 1:
			g.Domains[v] = graph.Between(0, max(k, 1))
		case 2:
			g.Domains[v] = byTwos(k-2*rng.IntN(k/2+1), k+2*rng.IntN(2))
		case 3:
			g.Domains[v] = graph.Between(k-rng.IntN(3), k+rng.IntN(3))
		}
	}
	return g
}

func randomOptions(rng *rand.Rand) factor.Options {
	return factor.Options{Objective: factor.Objective(max(0, rng.IntN(6)-3)), Minimize: rng.IntN(2) == 0}
}

func TestSmallMultigraphsAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		agreeWithBruteForce(t, randomGraph(rng, 1+rng.IntN(8), rng.IntN(12)), randomOptions(rng))
	}
}

func TestMidSizedGraphsAreProved(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 10000 {
		n := 5 + rng.IntN(10<<rng.IntN(5))
		prove(t, randomGraph(rng, n, n+rng.IntN(4*n)), randomOptions(rng))
	}
}
