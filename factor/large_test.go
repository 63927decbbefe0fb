package factor_test

// Graphs too large for brute force, whose answers are confirmed by certificate.

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

func TestMidSizedGraphsAreProved(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range trial.Rounds(2000) {
		n := 5 + rng.IntN(10<<rng.IntN(5))
		prove(t, trial.Random(rng, n, n+rng.IntN(4*n)), randomOptions(rng))
		prove(t, trial.RandomFlow(rng, n, n+rng.IntN(4*n)), randomOptions(rng))
	}
}

// At this size the complete graphs and the posts are solved on a core.
func TestEveryFamilyIsProved(t *testing.T) {
	rng, names := rand.New(rand.NewPCG(7, 7)), trial.Families()
	for _, i := range rng.Perm(len(names))[:trial.Rounds(len(names))] {
		t.Run(names[i], func(t *testing.T) { prove(t, trial.Family(names[i], 3000, rng.Uint64()), randomOptions(rng)) })
	}
}

// large is graphs with many ties and with none, big enough for a second thread,
// for annealing, for renumbering the vertices, and for a flow to stall.
var large = []struct {
	family string
	edges  int
}{
	{"sparse/ties/matching", 30_000},
	{"clusters/natural/perfect", 30_000},
	{"biclique/equal/factor", 30_000},
	{"sparse/random/twofactor", 100_000},
	{"thin/ties/range", 40_000},
	{"plane/natural/perfect", 130_000},
	{"powerlaw/ties/factor", 30_000},
	{"posts/skewed/factor", 30_000},
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, c := range large[:max(3, trial.Rounds(len(large)))] {
		g := trial.Family(c.family, c.edges, 1)
		alone, _ := prove(t, g, factor.Options{Threads: 1})
		if together, _ := prove(t, g, factor.Options{Threads: 4}); !reflect.DeepEqual(alone, together) {
			t.Errorf("%s: the results differ", c.family)
		}
	}
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingStopsEveryStage(t *testing.T) {
	for _, c := range large[:3] {
		g := trial.Family(c.family, c.edges, 1)
		for looks := int64(0); ; looks += 1 + looks/int64(trial.Rounds(8)) {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(looks)
			r, err := factor.Solve(ctx, g, factor.Options{Threads: 2})
			if err == nil && ctx.left.Load() >= 0 && looks > 5 {
				break
			}
			const unwinding = 4 // each thread looks once more on its way out
			if late := -ctx.left.Load(); !errors.Is(err, context.Canceled) || r.Edges != nil || late > unwinding {
				t.Fatalf("%s, cancelled after %d looks: %v after %d more", c.family, looks, err, late)
			}
		}
	}
}

// nested returns a perfect matching problem on two mirrored onions. In each,
// blossom i is blossom i-1 and two more vertices. A rung joins the onions at each
// layer, and is as dear as the layers around it, so that all need their duals.
func nested(depth int) *graph.Graph {
	half := graph.Vertex(2*depth + 1)
	g := withDomain(graph.New(2*int(half)), graph.Exactly(1))
	mirrored := func(u, v graph.Vertex, w graph.Weight) {
		g.AddEdge(u, v, w)
		g.AddEdge(half+u, half+v, w)
	}
	for v := graph.Vertex(0); v < half; v += 2 {
		if v > 0 {
			mirrored(v-1, v, 0)
			mirrored(v-2, v, -1)
			mirrored(max(v-3, 0), v-1, -1)
		}
		g.AddEdge(v, half+v, -graph.Weight(half-v))
	}
	return g
}

func TestBlossomsNestDeeply(t *testing.T) {
	depth := trial.Rounds(100_000)
	r, _ := prove(t, nested(depth), factor.Options{})
	sets, deepest := r.Certificate.Weight.OddSets, 0
	depths := make([]int, len(sets)+1)
	for i, set := range sets {
		depths[i+1] = depths[set.Parent+1] + 1
		deepest = max(deepest, depths[i+1])
	}
	if deepest < depth-1 {
		t.Errorf("the blossoms nest only %d deep", deepest)
	}
}

// wheel returns a hub of degree f, with spokes to a ring that may be matched.
func wheel(spokes, f int, weight func() graph.Weight) *graph.Graph {
	g := graph.New(spokes)
	hub := g.AddVertex("hub", graph.Exactly(f))
	for v := range hub {
		g.AddEdge(hub, v, weight())
		g.AddEdge(v, (v+1)%hub, weight())
	}
	return g
}

func TestAHubTakesLinearMemory(t *testing.T) {
	const bytesPerEdge = 1000 // all that is ever allocated; the textbook gadget has 1,000 edges for each spoke
	rng := rand.New(rand.NewPCG(8, 8))
	for _, spread := range []int64{1, 1e9} {
		g := wheel(trial.Rounds(100_000)+1, 1000, func() graph.Weight { return graph.Weight(1 + rng.Int64N(spread)) })
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, feasible := prove(t, g, factor.Options{})
		runtime.ReadMemStats(&after)
		if each := int(after.TotalAlloc-before.TotalAlloc) / len(g.Edges); !feasible || each > bytesPerEdge {
			t.Errorf("weights up to %d: feasible is %v, with %d bytes for each edge", spread, feasible, each)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	run := func(name string, build func() *graph.Graph) {
		b.Run(name, func(b *testing.B) {
			g := build()
			r, _ := prove(b, g, factor.Options{})
			b.Run("solve", func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := factor.Solve(b.Context(), g, factor.Options{}); err != nil && !errors.Is(err, factor.ErrInfeasible) {
						b.Fatal(err)
					}
				}
			})
			b.Run("check", func(b *testing.B) {
				for b.Loop() {
					if err := r.Certificate.Check(g, r.Edges, factor.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
	run("nested", func() *graph.Graph { return nested(100_000) })
	run("hub", func() *graph.Graph { return wheel(100_001, 1000, func() graph.Weight { return 1 }) })
	for _, name := range []string{
		"sparse/random/matching", "sparse/ties/matching", "sparse/natural/matching", "sparse/random/range",
		"plane/natural/perfect", "plane/natural/twofactor", "complete/random/matching", "complete/equal/factor",
		"clusters/natural/perfect", "grid/equal/matching", "path/ties/perfect", "thin/random/perfect", "thin/random/parity",
		"powerlaw/ties/capacity", "posts/random/capacity", "posts/natural/capacity", "posts/ties/pairs", "bipartite/product/matching",
	} {
		run(name, func() *graph.Graph { return trial.Family(name, 300_000, 1) })
	}
}
