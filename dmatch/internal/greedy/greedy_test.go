package greedy_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/greedy"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// randomWMLQ returns an instance whose first vertices are its posts.
func randomWMLQ(rng *rand.Rand, weight func(edge int) graph.Weight) (g *graph.Graph, posts int) {
	posts, applicants := 1+rng.IntN(4), 1+rng.IntN(7)
	g = graph.New(posts + applicants)
	for p := range posts {
		lower := rng.IntN(4)
		g.Domains[p] = graph.Quota(lower, lower+rng.IntN(3))
	}
	for edge := range rng.IntN(13) {
		g.AddEdge(graph.Vertex(posts+rng.IntN(applicants)), graph.Vertex(rng.IntN(posts)), weight(edge))
	}
	return g, posts
}

func TestGuaranteeAndBoundHold(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 3000 {
		g, _ := randomWMLQ(rng, func(int) graph.Weight {
			if trial%2 == 0 {
				return 1
			}
			return graph.Weight(rng.IntN(20))
		})
		got, err := greedy.Solve(t.Context(), g)
		if err != nil {
			t.Fatalf("%+v: %v", g, err)
		}
		weight, feasible := brute.Weigh(g, got.Edges)
		best, _ := brute.Best(g)
		if !feasible || weight != got.Weight || best > got.Bound || float64(best) > got.Guarantee*float64(weight) {
			t.Fatalf("%+v: got %+v, and the optimum is %d", g, got, best)
		}
	}
}

// byTheBook is Algorithm 1 with each step done by brute force. No two sets of
// edges may weigh the same.
func byTheBook(g *graph.Graph, posts int) (total graph.Weight) {
	used := make([]bool, g.Order())
	for {
		var best graph.Weight
		for p := range graph.Vertex(posts) {
			star := &graph.Graph{Domains: g.Domains}
			for _, e := range g.Edges {
				if e.V == p && !used[e.U] && !used[p] {
					star.Edges = append(star.Edges, e)
				}
			}
			weight, _ := brute.Best(star)
			best = max(best, weight)
		}
		if best == 0 {
			return total
		}
		total += best
		for _, e := range g.Edges {
			if best&e.Weight != 0 {
				used[e.U], used[e.V] = true, true
			}
		}
	}
}

func TestFollowsThePaper(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		bits := rng.Perm(13)
		g, posts := randomWMLQ(rng, func(edge int) graph.Weight { return 1 << bits[edge] })
		got, err := greedy.Solve(t.Context(), g)
		if want := byTheBook(g, posts); err != nil || got.Weight != want {
			t.Fatalf("%+v: got %d, %v; want %d", g, got.Weight, err, want)
		}
	}
}

func TestAnyInstanceIsSolvedOrDeclined(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		g := brute.Random(rng, 5)
		got, err := greedy.Solve(t.Context(), g)
		if errors.Is(err, errors.ErrUnsupported) {
			continue
		}
		best, _ := brute.Best(g)
		if weight, ok := brute.Weigh(g, got.Edges); err != nil || !ok || weight != got.Weight || got.Bound < best {
			t.Fatalf("%+v: got %+v, %v; the optimum is %d", g, got, err, best)
		}
	}
}

func TestTightExamplesMeetTheGuarantee(t *testing.T) {
	const k = 3
	g := generate.Must("tight-posts", k, 0)
	got, _ := greedy.Solve(t.Context(), g)
	if best, _ := brute.Best(g); got.Weight != k || best != k*(k+1) || got.Guarantee != k+1 {
		t.Errorf("tight-posts: got %+v, and the optimum is %d", got, best)
	}
	g = generate.Must("tight-applicants", k, 0)
	got, _ = greedy.Solve(t.Context(), g)
	if best, _ := brute.Best(g); got.Weight != 1e6+k-1 || best != k*1e6 || got.Guarantee != k {
		t.Errorf("tight-applicants: got %+v, and the optimum is %d", got, best)
	}
}

func TestDeclinesWithTheCause(t *testing.T) {
	for family, cause := range map[string]string{
		"everyone":  "negative weight",
		"reviewers": "may not be left without edges",
		"sections":  "not one lower and one upper quota",
		"lecturers": "groups",
		"sparse":    "not bipartite",
		"gmlq":      "opposite sides",
	} {
		_, err := greedy.Solve(t.Context(), generate.Must(family, 80, 1))
		if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", family, err, cause)
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := greedy.Solve(ctx, generate.Must("projects", 100, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkProjects(b *testing.B) {
	g := generate.Must("projects", 100_000, 1)
	for b.Loop() {
		if _, err := greedy.Solve(b.Context(), g); err != nil {
			b.Fatal(err)
		}
	}
}
