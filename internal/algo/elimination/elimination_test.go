package elimination

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomGraph(rng *rand.Rand, most int) *Graph {
	n := 1 + rng.IntN(most)
	edges := make([][2]vertex, rng.IntN(1+n*min(n, 2+rng.IntN(10))/2))
	for i := range edges {
		edges[i] = [2]vertex{vertex(rng.IntN(n)), vertex(rng.IntN(n))}
	}
	return NewGraph(n, edges)
}

// plain is a graph of at most 64 vertices on which elimination is done literally.
type plain []uint64

func newPlain(g *Graph) plain {
	p := make(plain, g.Order())
	for v := range p {
		for _, w := range g.neighbours(vertex(v)) {
			p[v] |= 1 << w
		}
	}
	return p
}

func (p plain) degree(v vertex) int { return bits.OnesCount64(p[v]) }

func (p plain) fill(v vertex) (twice int) {
	for w := range p {
		if p[v]>>w&1 != 0 {
			twice += bits.OnesCount64(p[v]&^p[w]) - 1
		}
	}
	return twice / 2
}

func (p plain) eliminate(v vertex) {
	for w := range p {
		if p[v]>>w&1 != 0 {
			p[w] = (p[w] | p[v]) &^ (1<<v | 1<<w)
		}
	}
}

func widthOf(t *testing.T, g *Graph, order []vertex) (width int) {
	t.Helper()
	if sorted := slices.Compact(slices.Sorted(slices.Values(order))); len(sorted) != g.Order() || len(order) != g.Order() {
		t.Fatalf("%v is not an order of %d vertices", order, g.Order())
	}
	p := newPlain(g)
	for _, v := range order {
		width = max(width, p.degree(v))
		p.eliminate(v)
	}
	return width
}

// treewidth tries every order, remembering the best for each set that is gone.
func treewidth(g *Graph) int {
	known := slices.Repeat([]int{-1}, 1<<g.Order())
	known[len(known)-1] = 0
	var rest func(p plain, gone int) int
	rest = func(p plain, gone int) int {
		if known[gone] < 0 {
			best := len(p)
			for v := range vertex(len(p)) {
				if gone>>v&1 == 0 && p.degree(v) < best {
					next := slices.Clone(p)
					next.eliminate(v)
					best = min(best, max(p.degree(v), rest(next, gone|1<<v)))
				}
			}
			known[gone] = best
		}
		return known[gone]
	}
	return rest(newPlain(g), 0)
}

func unlimited(t *testing.T) *Meter { return NewMeter(t.Context(), Unlimited) }

func TestHeuristicsFollowTheirRules(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		g := randomGraph(rng, 40)
		for name, c := range map[string]struct {
			Ordering
			key func(plain, vertex) int
		}{
			"MinDegree": {MinDegree(g, g.Order(), unlimited(t)), plain.degree},
			"MinFill":   {MinFill(g, rng, g.Order(), unlimited(t)), plain.fill},
			"Sweep":     {Sweep(g, g.Order(), unlimited(t)), func(plain, vertex) int { return 0 }},
		} {
			if width := widthOf(t, g, c.Vertices); width != c.Width {
				t.Fatalf("%s claims width %d, but has %d", name, c.Width, width)
			}
			p := newPlain(g)
			for i, v := range c.Vertices {
				if slices.ContainsFunc(c.Vertices[i:], func(w vertex) bool { return c.key(p, w) < c.key(p, v) }) {
					t.Fatalf("%s passed over a better vertex at step %d of %v", name, i, g)
				}
				p.eliminate(v)
			}
		}
	}
}

func TestBoundsAndReductionsAreSafe(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 1500 {
		g := randomGraph(rng, 11)
		want := treewidth(g)
		lower := contractionBound(g, 0, rng, unlimited(t))
		if weak := Degeneracy(g, unlimited(t)); lower > want || weak > want || contractionBound(g, max(want, 1), rng, unlimited(t)) != 0 {
			t.Fatalf("%v has treewidth %d, but a bound says more", g, want)
		}
		k := reduce(g, rng.IntN(lower+1), unlimited(t))
		if got := max(k.lower, treewidth(k.Graph)); got != want {
			t.Fatalf("%v has treewidth %d, but %d after reduction", g, want, got)
		}
		if lifted := k.lift(MinDegree(k.Graph, g.Order(), unlimited(t))); widthOf(t, g, lifted.Vertices) != lifted.Width {
			t.Fatalf("%v: the lifted ordering %+v has another width", g, lifted)
		}
	}
}

func TestAnnealingKeepsItsBagsRight(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 400 {
		g := randomGraph(rng, 60)
		f := newForest(g, Sweep(g, g.Order(), unlimited(t)).Vertices, g.Order())
		windows, want := [][]vertex{f.order}, 0
		if trial%2 == 0 {
			windows = f.windows(f.widest(rng), 2+rng.IntN(20), 3, rng)
		}
		annealed := make([]bool, g.Order())
		for i, window := range windows {
			a := newAnnealer(g, f, window, nil)
			a.run(cooling{growth: 2, from: 5, to: 0.2, sweeps: 30}, 0, rand.NewPCG(1, 1), unlimited(t))
			windows[i], want = a.bestOrder(window), max(want, int(a.best.width))
			for _, v := range window {
				annealed[v] = true
			}
		}
		for v, done := range annealed {
			if !done {
				want = max(want, len(f.later(vertex(v))))
			}
		}
		if got := widthOf(t, g, f.reordered(windows)); got != want || got > f.width {
			t.Fatalf("%v: the width went from %d to %d, but annealing claims %d", g, f.width, got, want)
		}
	}
}

func TestCheapenLowersTheTableSizes(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	var gain float64 // the sum of logarithms
	const trials = 100
	for trial := range trials {
		g := randomGraph(rng, 30)
		if trial < 4 { // large enough for windows; the first has no edges
			edges := make([][2]vertex, trial*900)
			for i := range edges {
				edges[i] = [2]vertex{vertex(i % 1100), vertex(i%1100 + rng.IntN(8))}
			}
			g = NewGraph(1200, edges)
		}
		states := make([]int32, g.Order())
		for v := range states {
			states[v] = 2 << rng.IntN(3) // so that the weights are exact
		}
		size := func(o Ordering) (total float64) {
			f := newForest(g, o.Vertices, g.Order())
			for _, v := range o.Vertices {
				table := 1.0
				for _, w := range f.later(v) {
					table *= float64(states[w])
				}
				total += table
			}
			return max(total, 1)
		}
		before := Sweep(g, g.Order(), unlimited(t))
		after := Cheapen(g, before, states, 1e4*int64(g.Order()), rng, 2, unlimited(t))
		whole := slices.Equal(slices.Sorted(slices.Values(after.Vertices)), Trivial(g).Vertices)
		if !whole || g.Order() <= 64 && widthOf(t, g, after.Vertices) != after.Width || size(after) > size(before)*1.000001 {
			t.Fatalf("%v: the size went from %g to %g, at the claimed width %d", g, size(before), size(after), after.Width)
		}
		gain += math.Log2(size(before) / size(after))
	}
	if gain < trials {
		t.Errorf("the tables shrank by a mean factor of only %.2f", math.Exp2(gain/trials))
	}
}

func TestSearchFindsTheTreewidthOfSmallGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		g := randomGraph(rng, 13)
		o, lower := Search(g, Trivial(g), 0, 1, 1, NewMeter(t.Context(), 1e7))
		if want := treewidth(g); o.Width != want || widthOf(t, g, o.Vertices) != want || lower > want {
			t.Fatalf("%v has treewidth %d, but got %d and the bound %d", g, want, o.Width, lower)
		}
	}
}

// Wherever the effort runs out, the ordering is whole and its width is not understated.
func TestAnyEffortGivesAnOrdering(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 1000 {
		g := randomGraph(rng, 50)
		effort := rng.Int64N(2 << rng.IntN(20))
		o, lower := Search(g, MinDegree(g, g.Order(), NewMeter(t.Context(), effort/10)), 0, 1, 2, NewMeter(t.Context(), effort))
		bags, _ := Bags(g, o)
		largest := len(slices.MaxFunc(bags, func(a, b []vertex) int { return len(a) - len(b) }))
		if width := widthOf(t, g, o.Vertices); width > o.Width || lower > width || largest > o.Width+1 {
			t.Fatalf("%v: %+v has width %d, a bag of %d, and the bound %d", g, o, width, largest, lower)
		}
	}
}
