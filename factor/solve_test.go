package factor_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// prove solves g and checks the certificate, of an optimum or of infeasibility.
func prove(t testing.TB, g *graph.Graph, opts factor.Options) (r factor.Solution, feasible bool) {
	t.Helper()
	r, err := factor.Solve(t.Context(), g, opts)
	if none := (*factor.InfeasibleError)(nil); errors.As(err, &none) {
		r.Certificate = none.Certificate
	} else if err != nil {
		t.Fatalf("%v\n%s", err, trial.Brief(g))
	}
	if err := r.Check(g, opts); err != nil {
		t.Fatalf("%v\n%+v\n%s", err, opts, trial.Brief(g))
	}
	return r, err == nil
}

// score returns what opts maximises, in order.
func score(size int, weight graph.Weight, opts factor.Options) []graph.Weight {
	if opts.Minimize {
		weight = -weight
	}
	return [][]graph.Weight{
		factor.ByWeight:         {weight},
		factor.BySize:           {graph.Weight(size)},
		factor.BySizeThenWeight: {graph.Weight(size), weight},
	}[opts.Objective]
}

// optimum returns the best score of a small graph, or nil if it has no solution.
func optimum(g *graph.Graph, opts factor.Options) []graph.Weight {
	scored, later := *g, make([][]graph.Weight, len(score(0, 0, opts))-1)
	scored.Edges = slices.Clone(g.Edges)
	for id, e := range g.Edges {
		gains := score(1, e.Weight, opts)
		scored.Edges[id].Weight = gains[0]
		for i := range later {
			later[i] = append(later[i], gains[i+1])
		}
	}
	return brute.Lexicographic(&scored, later)
}

func agreeWithBruteForce(t *testing.T, g *graph.Graph, opts factor.Options) {
	t.Helper()
	r, feasible := prove(t, g, opts)
	want := optimum(g, opts)
	if !feasible && want == nil {
		return
	}
	weight, valid := brute.Weigh(g, r.Edges)
	if got := score(len(r.Edges), weight, opts); !feasible || !valid || weight != r.Weight || !slices.IsSorted(r.Edges) || !slices.Equal(got, want) {
		t.Fatalf("%+v: got %v by %v, want %v\n%s", opts, got, r.Edges, want, trial.Brief(g))
	}
}

func randomOptions(rng *rand.Rand) factor.Options {
	return factor.Options{Objective: factor.Objective(max(0, rng.IntN(6)-3)), Minimize: rng.IntN(2) == 0}
}

// everyMultigraph calls visit for each graph on n vertices with at most so many
// copies of each edge and of each loop.
func everyMultigraph(n, copies, loops int, visit func(*graph.Graph)) {
	g := graph.New(n)
	var extend func(u, v graph.Vertex)
	extend = func(u, v graph.Vertex) {
		if u > v {
			u, v = 0, v+1
		}
		if int(v) == n {
			visit(g)
			return
		}
		before, most := len(g.Edges), copies
		if u == v {
			most = loops
		}
		for range most + 1 {
			extend(u+1, v)
			g.AddEdge(u, v, 0)
		}
		g.Edges = g.Edges[:before]
	}
	extend(0, 0)
}

func TestEverySmallGraphAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	matching, perfect := graph.AtMostOne, func() graph.Domain { return graph.Exactly(1) }
	modes := []struct {
		name   string
		domain func() graph.Domain
		opts   factor.Options
	}{
		{"heaviest matching", matching, factor.Options{}},
		{"largest matching", matching, factor.Options{Objective: factor.BySize}},
		{"heaviest of the largest", matching, factor.Options{Objective: factor.BySizeThenWeight}},
		{"lightest of the largest", matching, factor.Options{Objective: factor.BySizeThenWeight, Minimize: true}},
		{"heaviest perfect matching", perfect, factor.Options{}},
		{"cheapest perfect matching", perfect, factor.Options{Minimize: true}},
		{"2-factor", func() graph.Domain { return graph.Exactly(2) }, factor.Options{Minimize: true}},
		{"f-factor", func() graph.Domain { return graph.Exactly(1 + rng.IntN(2)) }, factor.Options{}},
		{"b-matching", func() graph.Domain { return graph.Between(0, rng.IntN(4)) }, factor.Options{}},
		{"(g,f)-factor", func() graph.Domain { return graph.Between(rng.IntN(3), 2+rng.IntN(2)) }, factor.Options{}},
		{"steps of two", func() graph.Domain { return trial.ByTwos(rng.IntN(2), 2+rng.IntN(3)) }, factor.Options{}},
	}
	sizes := [][3]int{{0, 0, 0}, {1, 0, 3}, {2, 3, 2}, {3, 2, 1}, {4, 1, 0}} // vertices, copies, loops
	if !testing.Short() {
		sizes = append(sizes, [3]int{4, 1, 1}, [3]int{4, 2, 0}, [3]int{5, 1, 0})
	}
	for _, mode := range modes {
		t.Run(mode.name, func(t *testing.T) {
			for _, size := range sizes {
				everyMultigraph(size[0], size[1], size[2], func(g *graph.Graph) {
					for v := range g.Domains {
						g.Domains[v] = mode.domain()
					}
					agreeWithBruteForce(t, reweigh(rng, g), mode.opts)
				})
			}
		})
	}
	if !testing.Short() { // six vertices are the fewest with two blossoms side by side
		everyMultigraph(6, 1, 0, func(g *graph.Graph) {
			mode := modes[rng.IntN(7)]
			for v := range g.Domains {
				g.Domains[v] = mode.domain()
			}
			agreeWithBruteForce(t, reweigh(rng, g), mode.opts)
		})
	}
}

func reweigh(rng *rand.Rand, g *graph.Graph) *graph.Graph {
	weight := trial.RandomWeights(rng)
	for id := range g.Edges {
		g.Edges[id].Weight = weight()
	}
	return g
}

func TestMixedDomainsAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range trial.Rounds(8000) {
		agreeWithBruteForce(t, trial.Random(rng, 1+rng.IntN(8), rng.IntN(12)), randomOptions(rng))
	}
}

func TestFlowsWithGroupsAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range trial.Rounds(5000) {
		agreeWithBruteForce(t, trial.RandomFlow(rng, 2+rng.IntN(7), rng.IntN(11)), randomOptions(rng))
	}
}

func TestAFlowBesideAGeneralGraphAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range trial.Rounds(2000) {
		g, other := trial.RandomFlow(rng, 4, 5), trial.Random(rng, 4, 6)
		shift := graph.Vertex(g.Order())
		g.Domains = append(g.Domains, other.Domains...)
		for _, e := range other.Edges {
			g.AddEdge(e.U+shift, e.V+shift, e.Weight)
		}
		rng.Shuffle(len(g.Edges), func(i, j int) { g.Edges[i], g.Edges[j] = g.Edges[j], g.Edges[i] })
		agreeWithBruteForce(t, g, randomOptions(rng))
	}
}

// The polynomial cases of "Matchings with lower quotas: Algorithms and complexity".
func TestLowerQuotasAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	quota := func(most int) graph.Domain {
		upper := 1 + rng.IntN(most)
		return graph.Quota(rng.IntN(upper+1), upper)
	}
	allocation := func(posts, mostQuota, mostDegree int) *graph.Graph {
		const applicants = 5
		g := graph.New(applicants)
		for range posts {
			post := g.AddVertex("", quota(mostQuota))
			for _, a := range rng.Perm(applicants)[:1+rng.IntN(mostDegree)] {
				g.AddEdge(graph.Vertex(a), post, 0)
			}
		}
		return g
	}
	for range trial.Rounds(1000) {
		postsOfDegreeTwo, quotasOfTwo, general := allocation(6, 5, 2), allocation(3, 2, 4), trial.Random(rng, 7, 11)
		for v := range general.Domains {
			general.Domains[v] = quota(2)
		}
		for _, g := range []*graph.Graph{postsOfDegreeTwo, quotasOfTwo, general} {
			agreeWithBruteForce(t, reweigh(rng, g), factor.Options{})
		}
	}
}

// One more edge costs the whole of a path's weight, so the bonus has to grow.
func TestSizeOutweighsALongPath(t *testing.T) {
	const n = 2000
	g := graph.New(n)
	for v := range graph.Vertex(n - 1) {
		g.AddEdge(v, v+1, graph.MaxWeight*graph.Weight(v%2*2-1))
	}
	r, _ := prove(t, g, factor.Options{Objective: factor.BySizeThenWeight})
	if len(r.Edges) != n/2 || r.Weight != -n/2*graph.MaxWeight {
		t.Errorf("%d edges of weight %d", len(r.Edges), r.Weight)
	}
}
