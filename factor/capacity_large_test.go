package factor_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// capacitated returns a graph of a family SHAPE/WEIGHTS/DOMAINS with about m edges, whose
// capacities and degrees are of the order of scale.
func capacitated(name string, m, scale int) *graph.Graph {
	rng, cut := rand.New(rand.NewPCG(15, 1)), strings.LastIndex(name, "/")
	g, kind := trial.Family(name[:cut]+"/matching", m, 1), name[cut+1:]
	hidden := make([]int, g.Order())
	for id, e := range g.Edges {
		capacity := 1 + rng.IntN(scale)
		g.SetCapacity(graph.EdgeID(id), capacity)
		g.Edges[id].Weight %= 1_000_000
		amount := rng.IntN(capacity + 1)
		hidden[e.U] += amount
		hidden[e.V] += amount
	}
	for v, degree := range hidden {
		parity := []graph.Domain{graph.Even(), graph.Odd()}[degree%2]
		g.Domains[v] = map[string]graph.Domain{
			"upper":  graph.Between(0, 1+rng.IntN(scale)), // the capacities hardly bind
			"exact":  graph.Exactly(degree),
			"twos":   parity.Within(degree/2, degree),
			"parity": parity.Within(0, 2*degree+1),
		}[kind]
	}
	return g
}

func capacitatedFamilies() (names []string) {
	for _, shape := range []string{
		"sparse/random", "sparse/ties", "plane/natural", "complete/random", "grid/equal", "path/random", "powerlaw/ties",
	} {
		for _, kind := range []string{"upper", "exact", "twos", "parity"} {
			names = append(names, shape+"/"+kind)
		}
	}
	return names
}

func TestMemoryDoesNotFollowTheCapacities(t *testing.T) {
	const bytesPerEdge = 10_000 // all that is ever allocated
	for _, name := range capacitatedFamilies() {
		g := capacitated(name, trial.Rounds(4000), 1_000_000)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, feasible := prove(t, g, factor.Options{})
		runtime.ReadMemStats(&after)
		if each := int(after.TotalAlloc-before.TotalAlloc) / len(g.Edges); !feasible || each > bytesPerEdge {
			t.Errorf("%s: feasible is %v, with %d bytes for each edge", name, feasible, each)
		}
	}
}

// hubs returns a star of triangles, with a long path from its centre to a vertex that has a unit to
// spare for each, or else one too few. Parity forces a triangle to use its edge to the centre. The
// fractional optimum uses none of those, so the whole one is far from it all along the path.
func hubs(triangles, length int, feasible bool) *graph.Graph {
	const wide = 1_000_000
	g := &graph.Graph{}
	join := func(u, v graph.Vertex, w graph.Weight) { g.SetCapacity(g.AddEdge(u, v, w), wide) }
	hub := g.AddVertex("hub", graph.Exactly(wide/2))
	for range triangles {
		odd := graph.Exactly(1001)
		a, b, c := g.AddVertex("", odd), g.AddVertex("", odd), g.AddVertex("", odd)
		join(a, b, 0)
		join(b, c, 0)
		join(c, a, 0)
		join(hub, a, -1)
	}
	last := hub
	for range length / 2 * 2 {
		next := g.AddVertex("", graph.Exactly(wide))
		join(last, next, 0)
		last = next
	}
	room := triangles
	if !feasible {
		room--
	}
	join(last, g.AddVertex("end", graph.Between(wide/2-room, wide/2)), 0)
	return g
}

func TestAnOptimumFarFromTheFractionalOneIsFound(t *testing.T) {
	for _, triangles := range []int{1, 7, 100} {
		for _, want := range []bool{true, false} {
			r, feasible := prove(t, hubs(triangles, 20, want), factor.Options{})
			if feasible != want || (feasible && r.Weight != graph.Weight(-triangles)) {
				t.Errorf("%d triangles: feasible is %v, with the weight %d", triangles, feasible, r.Weight)
			}
		}
	}
}

func BenchmarkCapacities(b *testing.B) {
	run := func(name string, build func() *graph.Graph) {
		b.Run(name, func(b *testing.B) {
			g := build()
			b.ReportAllocs()
			for b.Loop() {
				if _, err := factor.Solve(b.Context(), g, factor.Options{}); err != nil && !errors.Is(err, factor.ErrInfeasible) {
					b.Fatal(err)
				}
			}
		})
	}
	for _, name := range capacitatedFamilies() {
		for _, scale := range []int{10, 1_000_000} {
			run(fmt.Sprintf("%s/%d", name, scale), func() *graph.Graph { return capacitated(name, 50_000, scale) })
		}
	}
	run("hubs/feasible", func() *graph.Graph { return hubs(1000, 1000, true) })
	run("hubs/infeasible", func() *graph.Graph { return hubs(1000, 1000, false) })
}

// Triangles that draw on a few hubs push the edges between those to the ends of their windows.
func TestTrianglesOnHubsAreProved(t *testing.T) {
	rng := rand.New(rand.NewPCG(18, 1))
	for range trial.Rounds(3000) {
		hubs := 2 + rng.IntN(4)
		g, degrees := graph.New(hubs), make([]int, hubs)
		join := func(u, v graph.Vertex) { g.SetCapacity(g.AddEdge(u, v, graph.Weight(rng.IntN(20))), 100) }
		for range 2 * hubs {
			u, v, amount := rng.IntN(hubs), rng.IntN(hubs), 20+rng.IntN(60)
			join(graph.Vertex(u), graph.Vertex(v))
			degrees[u] += amount
			degrees[v] += amount
		}
		for range rng.IntN(16) {
			odd := graph.Exactly(21)
			a, b, c := g.AddVertex("", odd), g.AddVertex("", odd), g.AddVertex("", odd)
			join(a, b)
			join(b, c)
			join(c, a)
			g.SetCapacity(g.AddEdge(a, graph.Vertex(rng.IntN(hubs)), -100), 100)
		}
		for v, degree := range degrees {
			g.Domains[v] = graph.Between(degree-rng.IntN(4)/3, degree)
		}
		prove(t, g, factor.Options{})
	}
}
