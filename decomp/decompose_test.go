package decomp_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// decompose also checks that the result is valid, and rooted as promised.
func decompose(t *testing.T, g *graph.Graph, opts decomp.Options) decomp.Result {
	t.Helper()
	found, err := decomp.Decompose(t.Context(), g, opts)
	if err != nil {
		t.Fatal(err)
	}
	parents, err := found.Parents(g)
	if err != nil {
		t.Fatalf("%+v: %v", g, err)
	}
	for _, link := range found.Links {
		if parents[link[1]] != link[0] || link[0] > link[1] || !slices.IsSorted(found.Bags[link[1]]) {
			t.Fatalf("%+v is not in order", found)
		}
	}
	return found
}

// joined returns the graph on n vertices with an edge wherever adjacent says, for u < v.
func joined(n int, adjacent func(u, v int) bool) *graph.Graph {
	g := graph.New(n)
	for v := range n {
		for u := range v {
			if adjacent(u, v) {
				g.AddEdge(graph.Vertex(u), graph.Vertex(v), 1)
			}
		}
	}
	return g
}

func grid(side int) *graph.Graph {
	return joined(side*side, func(u, v int) bool { return v == u+side || v == u+1 && v%side != 0 })
}

func TestKnownTreewidths(t *testing.T) {
	wheel := graph.New(20_001)
	for v := range graph.Vertex(20_000) {
		wheel.AddEdge(v, (v+1)%20_000, 1)
		wheel.AddEdge(v, 20_000, 1)
	}
	for name, c := range map[string]struct {
		g      *graph.Graph
		width  int
		proved bool
	}{
		"empty":       {graph.New(0), -1, true},
		"no edges":    {graph.New(5), 0, true},
		"binary tree": {joined(100, func(u, v int) bool { return u == (v-1)/2 }), 1, true},
		"cycle":       {joined(30, func(u, v int) bool { return v-u == 1 || v-u == 29 }), 2, true},
		"complete":    {joined(90, func(int, int) bool { return true }), 89, true},
		"K(7,40)":     {joined(47, func(u, v int) bool { return u < 7 && v >= 7 }), 7, true},
		"wheel":       {wheel, 3, true},
		"4-tree":      {generate.Must("ktree", 10_000, 1), 4, true},
		"strip":       {generate.Must("strip", 100, 1), 5, false},
		"grid":        {grid(9), 9, false},
	} {
		if got := decompose(t, c.g, decomp.Options{}); got.Width() != c.width || got.LowerBound > c.width || c.proved && !got.Optimal() {
			t.Errorf("%s: got width %d and the bound %d, want %d", name, got.Width(), got.LowerBound, c.width)
		}
	}
}

// Dropping most edges of a k-tree hides its decomposition from the greedy heuristics.
func TestFindsAPlantedWidth(t *testing.T) {
	const k = 12
	rng := rand.New(rand.NewPCG(1, 1))
	g, _ := generate.Make("ktree", generate.Params{Size: 150, K: k, Seed: 1})
	g.Edges = slices.DeleteFunc(g.Edges, func(graph.Edge) bool { return rng.IntN(2) == 0 })
	if got := decompose(t, g, decomp.Options{Quick: true}); got.Width() > k {
		t.Errorf("got width %d, but there is a decomposition of width %d", got.Width(), k)
	}
}

func TestThreadsDoNotChangeTheDecomposition(t *testing.T) {
	for _, g := range []*graph.Graph{generate.Must("general", 50, 1), generate.Must("nearly", 400, 1)} {
		one := decompose(t, g, decomp.Options{Quick: true, Threads: 1})
		if many := decompose(t, g, decomp.Options{Quick: true, Threads: 5}); !reflect.DeepEqual(one, many) {
			t.Errorf("five threads found another decomposition than one")
		}
	}
}

func TestStoppingGivesAValidDecomposition(t *testing.T) {
	g := generate.Must("general", 3000, 1)
	for _, limit := range []time.Duration{1, time.Millisecond, 50 * time.Millisecond} {
		decompose(t, g, decomp.Options{TimeLimit: limit})
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if found, err := decomp.Decompose(ctx, g, decomp.Options{}); err != nil || found.Validate(g) != nil {
		t.Errorf("got %v, and %v", err, found.Validate(g))
	}
}

func TestSolveUsesTheGivenDecomposition(t *testing.T) {
	g := generate.Must("ktree", 500, 3)
	found := decompose(t, g, decomp.Options{})
	opts := decomp.SolveOptions{Decomposition: &found.Decomposition}
	if plan, err := decomp.NewPlan(t.Context(), g, opts); err != nil || plan.Cost().Width > found.Width() {
		t.Errorf("got %+v, %v from width %d", plan, err, found.Width())
	}
	if got, want := solve(t, g, opts), solve(t, g, decomp.SolveOptions{}); got.Weight != want.Weight {
		t.Errorf("got %d, want %d", got.Weight, want.Weight)
	}
	found.Links = found.Links[1:]
	if _, err := decomp.Solve(t.Context(), g, opts); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("bags that are no tree gave %v", err)
	}
}

func TestNice(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		g := brute.Random(rng, 12)
		d := decompose(t, g, decomp.Options{Quick: true}).Decomposition
		d.Bags, d.Links = append(d.Bags, nil), append(d.Links, [2]int{rng.IntN(len(d.Bags)), len(d.Bags)})
		nice, err := d.Nice(g)
		if err != nil {
			t.Fatal(err)
		}
		if plain := nice.Decomposition(); plain.Validate(g) != nil || plain.Width() != d.Width() || len(nice[len(nice)-1].Vertices) > 0 {
			t.Fatalf("%+v became %+v", d, nice)
		}
		with := func(vertices []graph.Vertex, v graph.Vertex) []graph.Vertex {
			return slices.Sorted(slices.Values(append(slices.Clone(vertices), v)))
		}
		for i, bag := range nice {
			var below [][]graph.Vertex
			for _, child := range bag.Children {
				below = append(below, nice[:i][child].Vertices)
			}
			var ok bool
			switch bag.Kind {
			case decomp.Leaf:
				ok = below == nil && slices.Equal(bag.Vertices, with(nil, bag.Vertex))
			case decomp.Introduce:
				ok = len(below) == 1 && slices.Equal(bag.Vertices, with(below[0], bag.Vertex))
			case decomp.Forget:
				ok = len(below) == 1 && slices.Equal(below[0], with(bag.Vertices, bag.Vertex))
			case decomp.Join:
				ok = len(below) == 2 && slices.Equal(below[0], bag.Vertices) && slices.Equal(below[1], bag.Vertices)
			}
			if !ok {
				t.Fatalf("%+v is no %v bag above %v", bag, bag.Kind, below)
			}
		}
	}
}

func BenchmarkDecompose(b *testing.B) {
	for _, family := range []string{"ktree", "nearly", "general"} {
		g := generate.Must(family, 10_000, 1)
		b.Run(family, func(b *testing.B) {
			for b.Loop() {
				found, _ := decomp.Decompose(b.Context(), g, decomp.Options{})
				b.ReportMetric(float64(found.Width()), "width")
			}
		})
	}
}
