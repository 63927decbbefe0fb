package elimination

// A dynamic program pays for each bag the product of its vertices' numbers of
// states, so the narrowest ordering is not the cheapest. With the logarithm of
// that number as a vertex's weight, the annealer's energy is this very cost.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/portable"
)

const (
	weightGrowth   = math.Sqrt2 // of the cost, for each unit of weight
	cheapenWindow  = 512        // vertices
	cheapenSweeps  = 40         // the fewest that are worth a run
	effortPerOffer = 80         // about, for a rotation in a window of that size
)

// Cheapen spends about the given effort on lowering the total size of the tables
// of an ordering, where vertex v has states[v] states. The result does not depend
// on threads.
func Cheapen(g *Graph, o Ordering, states []int32, effort int64, rng *rand.Rand, threads int, meter *Meter) Ordering {
	n := g.Order()
	weights := make([]int32, n)
	for v, count := range states {
		weights[v] = max(1, int32(math.Round(portable.Log(float64(count))/portable.Log(weightGrowth))))
	}
	f := newForest(g, o.Vertices, n)
	offers := effort / effortPerOffer
	windows := [][]vertex{f.order}
	if n > 2*cheapenWindow {
		windows = f.windows(f.heaviest(weights), cheapenWindow, int(max(1, min(offers/(cheapenWindow*cheapenSweeps), int64(n)))), rng)
	}
	if n == 0 || len(windows) == 0 {
		return o
	}
	type outcome struct {
		cost  float64
		order []vertex
	}
	const leastRuns = 2
	outcomes := make([]outcome, max(len(windows), leastRuns))
	s := search{rng: rng, meter: meter, threads: threads}
	s.each(len(outcomes), Unlimited, func(i int, source *rand.PCG, meter *Meter) {
		window := windows[i%len(windows)]
		a := newAnnealer(g, f, window, weights)
		outcomes[i] = outcome{a.cost(), window}
		sweeps := offers / int64(len(outcomes)*len(window))
		// Every other run sees a flatter landscape, and so wanders farther.
		growth := [...]float64{weightGrowth, math.Sqrt(weightGrowth)}[i%2]
		a.run(cooling{growth: growth, from: 1, to: 0.01, sweeps: int(min(max(sweeps, 1), math.MaxInt32))}, 0, source, meter)
		a.keep()
		if a.cost() < outcomes[i].cost {
			outcomes[i] = outcome{a.cost(), a.bestOrder(window)}
		}
	})
	for i, found := range outcomes {
		if w := i % len(windows); found.cost <= outcomes[w].cost {
			outcomes[w], windows[w] = found, found.order
		}
	}
	order := f.reordered(windows)
	meter.Spend(10 * (g.Size() + len(f.neighbours)))
	return Ordering{Vertices: order, Width: newForest(g, order, n).width}
}

// heaviest returns the vertices whose tables are not negligible beside the
// largest, with the largest first.
func (f *forest) heaviest(weights []int32) []vertex {
	const negligible = 12 // units of weight: a 64th
	load := make([]int32, len(f.order))
	for _, v := range f.order {
		for _, w := range f.later(v) {
			load[v] += weights[w]
		}
	}
	least := slices.Max(load) - negligible
	heavy := slices.DeleteFunc(slices.Clone(f.order), func(v vertex) bool { return load[v] < least })
	slices.SortStableFunc(heavy, func(u, v vertex) int { return int(load[v] - load[u]) })
	return heavy
}

// cost returns the total size of the tables of the present tree.
func (a *annealer) cost() (total float64) {
	for size, count := range a.census[:a.width+1] {
		total += float64(float64(count) * portable.Pow(weightGrowth, float64(size)))
	}
	return total
}
