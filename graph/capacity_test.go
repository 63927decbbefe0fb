package graph_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

func TestCapacitiesDefaultToOne(t *testing.T) {
	g := graph.New(2)
	g.Domains[0], g.Domains[1] = graph.Between(0, 5), graph.Between(0, 9)
	first, second, loop := g.AddEdge(0, 1, 1), g.AddEdge(0, 1, 1), g.AddEdge(1, 1, 1)
	g.SetCapacity(loop, 1)
	if g.HasCapacities() || g.Capacities != nil {
		t.Errorf("a capacity of 1 gives %v", g.Capacities)
	}
	g.SetCapacity(second, 7)
	g.SetCapacity(loop, graph.Unbounded)
	later := g.AddEdge(0, 1, 1)
	for id, want := range map[graph.EdgeID][2]int{first: {1, 1}, second: {7, 5}, loop: {graph.Unbounded, 4}, later: {1, 1}} {
		if got := [2]int{g.Capacity(id), g.Usable(id)}; got != want {
			t.Errorf("edge %d has the capacity and use %v, want %v", id, got, want)
		}
	}
	if err := g.Validate(); err != nil {
		t.Error(err)
	}
}

func TestCapacitiesThatCouldOverflowAreInvalid(t *testing.T) {
	for name, spoil := range map[string]func(*graph.Graph){
		"negative":     func(g *graph.Graph) { g.Capacities[0] = -1 },
		"too many":     func(g *graph.Graph) { g.Capacities = append(g.Capacities, 1) },
		"heavy":        func(g *graph.Graph) { g.Edges[0].Weight = graph.MaxWeight },
		"endless":      func(g *graph.Graph) { g.Domains[1], g.Capacities[0] = graph.Odd(), graph.Unbounded },
		"endless sums": func(g *graph.Graph) { g.Groups = []graph.Group{{Domain: graph.Even(), Members: []graph.Vertex{0, 1}}} },
	} {
		g := &graph.Graph{
			Domains: []graph.Domain{graph.Between(0, graph.Unbounded), graph.Between(0, 1e9)},
			Edges:   []graph.Edge{{U: 0, V: 1, Weight: 1000}}, Capacities: []int{1e9},
		}
		if err := g.Validate(); err != nil {
			t.Fatal(err)
		}
		spoil(g)
		if err := g.Validate(); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestParitiesActLikeTheirLists(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		parity, lo, hi, taken := rng.IntN(2), rng.IntN(9)-1, rng.IntN(14), rng.IntN(6)
		var list []graph.Interval
		for k := max(lo, 0); k <= hi; k++ {
			if (k+taken)%2 == parity {
				list = append(list, graph.Interval{Lo: k, Hi: k})
			}
		}
		endless := []graph.Domain{graph.Even(), graph.Odd()}[parity]
		got := endless.Minus(taken).Within(lo, hi)
		if got != graph.NewDomain(list...) || !slices.Equal(slices.Collect(got.Intervals()), list) || got.InStepsOfTwo() != (len(list) > 1) {
			t.Fatalf("%v less %d, within %d to %d, is %v", endless, taken, lo, hi, got)
		}
		if other := endless.Within(max(lo, 0)+taken, hi+taken).Minus(taken); other != got {
			t.Fatalf("%v less %d, within %d to %d, is %v or %v", endless, taken, lo, hi, got, other)
		}
	}
}

func TestParitiesAsText(t *testing.T) {
	for text, want := range map[string]graph.Domain{
		"odd": graph.Odd(), "even": graph.Odd().Minus(3), "odd 3-": graph.Odd().Within(2, graph.Unbounded),
		"even 0-1000000": graph.Even().Within(0, 1000001), "1,3,5": graph.Odd().Within(0, 6),
	} {
		if got, err := graph.ParseDomain(text); got != want || err != nil || want.String() != text {
			t.Errorf("%q is read as %v, %v, and written as %q", text, got, err, want)
		}
	}
	for _, text := range []string{"oddly", "odd,2", "even 1,5", "odd even"} {
		if _, err := graph.ParseDomain(text); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestMates(t *testing.T) {
	g := graph.New(4)
	g.AddEdge(0, 1, 1)
	chosen := g.AddEdge(3, 1, 1)
	if got, want := g.Mates([]graph.EdgeID{chosen, 9}), []graph.Vertex{graph.NoMate, 3, graph.NoMate, 1}; !slices.Equal(got, want) {
		t.Errorf("the mates are %v, want %v", got, want)
	}
}
