package factor_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// randomSparse returns a matching problem of mean degree 10, with weights up to a million.
func randomSparse(rng *rand.Rand, n int) *graph.Graph {
	g := graph.New(n)
	for range 5 * n {
		u := rng.IntN(n)
		g.AddEdge(graph.Vertex(u), graph.Vertex((u+1+rng.IntN(n-1))%n), graph.Weight(1+rng.IntN(1e6)))
	}
	return g
}

// coldTime returns the least time of a few calls of factor.Solve.
func coldTime(b *testing.B, g *graph.Graph, opts factor.Options) time.Duration {
	var times []time.Duration
	for range 5 {
		start := time.Now()
		if _, err := factor.Solve(b.Context(), g, opts); err != nil {
			b.Fatal(err)
		}
		times = append(times, time.Since(start))
	}
	return slices.Min(times)
}

// timeAgain reports the median time of change and a solve, and how many times as fast as
// cold that is.
func timeAgain(b *testing.B, s *factor.Solver, cold time.Duration, change func()) {
	round := func() time.Duration {
		start := time.Now()
		change()
		if _, err := s.Solve(b.Context()); err != nil {
			b.Fatal(err)
		}
		return time.Since(start)
	}
	for range 20 {
		round()
	}
	times := make([]time.Duration, 0, 1<<20)
	b.ReportAllocs()
	for b.Loop() {
		if took := round(); len(times) < cap(times) {
			times = append(times, took)
		}
	}
	slices.Sort(times)
	median := times[len(times)/2]
	b.ReportMetric(float64(cold), "cold-ns")
	b.ReportMetric(float64(median), "median-ns")
	b.ReportMetric(float64(cold)/float64(median), "times-as-fast")
}

// BenchmarkSolveAgain gives ten random edges the weights of others, and solves again.
func BenchmarkSolveAgain(b *testing.B) {
	run := func(name string, build func() *graph.Graph) {
		b.Run(name, func(b *testing.B) {
			g, rng := build(), rand.New(rand.NewPCG(2, 2))
			s, err := factor.NewSolver(g, factor.Options{})
			if err != nil {
				b.Fatal(err)
			}
			timeAgain(b, s, coldTime(b, g, factor.Options{}), func() {
				for range 10 {
					_ = s.SetWeight(graph.EdgeID(rng.IntN(len(g.Edges))), g.Edges[rng.IntN(len(g.Edges))].Weight)
				}
			})
		})
	}
	run("sparse-100000", func() *graph.Graph { return randomSparse(rand.New(rand.NewPCG(1, 1)), 100_000) })
	for _, name := range []string{
		"sparse/ties/matching", "sparse/random/perfect", "plane/natural/perfect", "plane/natural/twofactor",
		"complete/random/perfect", "bipartite/random/matching", "posts/random/capacity", "mesh/random/parity",
	} {
		run(name, func() *graph.Graph { return trial.Family(name, 300_000, 1) })
	}
}

// surfaceCode returns the matching graph of a surface code's memory, for as many rounds as
// its distance. An edge is an error, and the last vertex is the boundary. With circuit, it has
// the diagonal edges of faults within a round too.
func surfaceCode(distance int, circuit bool) *graph.Graph {
	d, columns := distance, distance-1
	g := withDomain(graph.New(d*d*columns), graph.Even())
	boundary := g.AddVertex("boundary", graph.Between(0, graph.Unbounded))
	at := func(t, y, x int) graph.Vertex {
		if x < 0 || x >= columns {
			return boundary
		}
		return graph.Vertex((t*d+y)*columns + x)
	}
	steps := [][3]int{{0, 0, 1}, {0, 1, 0}, {1, 0, 0}}
	if circuit {
		steps = append(steps, [3]int{1, 0, 1}, [3]int{1, 1, 0}, [3]int{1, 1, 1})
	}
	for i := range d * d * d {
		t, y, x := i/d/d, i/d%d, i%d-1
		for kind, step := range steps {
			if t+step[0] < d && y+step[1] < d && (x >= 0 || step[2] > 0) {
				g.AddEdge(at(t, y, x), at(t+step[0], y+step[1], x+step[2]), graph.Weight(6907+400*max(0, kind-2)))
			}
		}
	}
	return g
}

// randomShot returns the detectors that fire if each edge fails with the given chance.
func randomShot(rng *rand.Rand, g *graph.Graph, chance float64) (fired []graph.Vertex) {
	odd := make([]bool, g.Order())
	for _, e := range g.Edges {
		if rng.Float64() < chance {
			odd[e.U], odd[e.V] = !odd[e.U], !odd[e.V]
		}
	}
	for v := range graph.Vertex(g.Order() - 1) {
		if odd[v] {
			fired = append(fired, v)
		}
	}
	return fired
}

// BenchmarkSurfaceCode decodes shots of distance 11, with errors of one in a thousand.
func BenchmarkSurfaceCode(b *testing.B) {
	for _, noise := range []string{"phenomenological", "circuit"} {
		b.Run(noise, func(b *testing.B) {
			g, rng, opts := surfaceCode(11, noise == "circuit"), rand.New(rand.NewPCG(3, 3)), factor.Options{Minimize: true}
			s, err := factor.NewSolver(g, opts)
			if err != nil {
				b.Fatal(err)
			}
			shots, i := make([][]graph.Vertex, 1000), 0
			for k := range shots {
				shots[k] = randomShot(rng, g, 0.001)
			}
			for _, v := range shots[0] {
				g.Domains[v] = graph.Odd()
			}
			timeAgain(b, s, coldTime(b, g, opts), func() {
				for _, v := range shots[i] {
					_ = s.SetDomain(v, graph.Even())
				}
				i = (i + 1) % len(shots)
				for _, v := range shots[i] {
					_ = s.SetDomain(v, graph.Odd())
				}
			})
		})
	}
}
