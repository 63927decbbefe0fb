package trial

// A family is a shape, a way to weigh its edges and a kind of domain. They
// combine freely.

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
)

// Family returns the instance named SHAPE/WEIGHTS/DOMAINS, with about m edges.
func Family(name string, m int, seed uint64) *graph.Graph {
	parts, rng := strings.Split(name, "/"), rand.New(rand.NewPCG(seed, 0))
	g := shapes[parts[0]](rng, m)
	for id := range g.Edges {
		g.Edges[id].Weight = weights[parts[1]](rng, g.Edges[id])
	}
	incidence := g.Incidence()
	hidden := make([]int, g.Order())
	for _, e := range g.Edges {
		if rng.IntN(3) == 0 {
			hidden[e.U]++
			hidden[e.V]++
		}
	}
	for v := range g.Domains {
		g.Domains[v] = domains[parts[2]](len(incidence.At(graph.Vertex(v))), hidden[v])
	}
	return g
}

// Families returns the names of all families, in order.
func Families() (names []string) {
	for shape := range shapes {
		for weight := range weights {
			for domain := range domains {
				names = append(names, shape+"/"+weight+"/"+domain)
			}
		}
	}
	slices.Sort(names)
	return names
}

// shapes make graphs of even order, whose weights are natural to the shape.
var shapes = map[string]func(rng *rand.Rand, m int) *graph.Graph{
	"path": func(_ *rand.Rand, m int) *graph.Graph { return lattice(m, 1, false) },
	"band": func(_ *rand.Rand, m int) *graph.Graph { return lattice(m/7, 3, true) },
	"grid": func(_ *rand.Rand, m int) *graph.Graph { return lattice(root(m/2), root(m/2), false) },
	"mesh": func(_ *rand.Rand, m int) *graph.Graph { return lattice(root(m/3), root(m/3), true) },
	"thin": func(rng *rand.Rand, m int) *graph.Graph { return joined(even(m*2/3), m, rng.IntN, rng.IntN) },
	"sparse": func(rng *rand.Rand, m int) *graph.Graph {
		return joined(even(m/8), m, rng.IntN, rng.IntN)
	},
	"bipartite": func(rng *rand.Rand, m int) *graph.Graph {
		return joined(even(m/8), m, func(n int) int { return rng.IntN(n / 2) }, func(n int) int { return n/2 + rng.IntN(n/2) })
	},
	"powerlaw": func(rng *rand.Rand, m int) *graph.Graph {
		return joined(even(m/5), m, rng.IntN, func(n int) int { return int(math.Pow(float64(n), rng.Float64())) - 1 })
	},
	"posts": func(rng *rand.Rand, m int) *graph.Graph {
		posts := root(m) / 4
		return joined(even(m/5), m, func(n int) int { return posts + rng.IntN(n-posts) }, func(int) int { return rng.IntN(1 + rng.IntN(posts)) })
	},
	"plane":     func(rng *rand.Rand, m int) *graph.Graph { return generate.Must("plane", even(m/6), rng.Uint64()) },
	"gadgets":   func(rng *rand.Rand, m int) *graph.Graph { return generate.Must("maxcut", m*2/3, rng.Uint64()) },
	"triangles": func(rng *rand.Rand, m int) *graph.Graph { return generate.Must("triangles", m*3/4, rng.Uint64()) },
	"complete": func(rng *rand.Rand, m int) *graph.Graph {
		return distances(scatter(rng, root(2*m), 1), func(_, _ int) bool { return true })
	},
	"clusters": func(rng *rand.Rand, m int) *graph.Graph {
		return distances(scatter(rng, root(2*m), 31), func(_, _ int) bool { return true })
	},
	"biclique": func(rng *rand.Rand, m int) *graph.Graph {
		return distances(scatter(rng, 2*root(m), 1), func(u, v int) bool { return (u+v)%2 == 1 })
	},
}

var weights = map[string]func(rng *rand.Rand, e graph.Edge) graph.Weight{
	"natural": func(_ *rand.Rand, e graph.Edge) graph.Weight { return e.Weight },
	"negated": func(_ *rand.Rand, e graph.Edge) graph.Weight { return -e.Weight },
	"equal":   func(*rand.Rand, graph.Edge) graph.Weight { return 1 },
	"ties":    func(rng *rand.Rand, _ graph.Edge) graph.Weight { return 1 + below(rng, 4) },
	"random":  func(rng *rand.Rand, _ graph.Edge) graph.Weight { return below(rng, graph.MaxWeight) },
	"product": func(_ *rand.Rand, e graph.Edge) graph.Weight { return graph.Weight(e.U+1) * graph.Weight(e.V+1) },
	"skewed":  func(rng *rand.Rand, _ graph.Edge) graph.Weight { return 1 + below(rng, graph.MaxWeight>>rng.IntN(40)) },
}

// domains take a vertex's degree, and its degree in a random third of the edges.
var domains = map[string]func(degree, hidden int) graph.Domain{
	"matching":  func(int, int) graph.Domain { return graph.AtMostOne() },
	"perfect":   func(int, int) graph.Domain { return graph.Exactly(1) },
	"twofactor": func(int, int) graph.Domain { return graph.Exactly(2) },
	"factor":    func(_, hidden int) graph.Domain { return graph.Exactly(hidden) },
	"capacity":  func(degree, _ int) graph.Domain { return graph.Between(0, 1+degree/6) },
	"range":     func(_, hidden int) graph.Domain { return graph.Between(hidden-1, hidden+1) },
	"pairs":     func(int, int) graph.Domain { return graph.Quota(2, 2) },
	"parity":    func(degree, hidden int) graph.Domain { return ByTwos(hidden%2, degree) },
}

func even(n int) int { return max(2, n&^1) }

func root(n int) int { return even(int(math.Sqrt(float64(n)))) }

// ByTwos returns every second degree from lo to hi.
func ByTwos(lo, hi int) graph.Domain {
	var degrees []graph.Interval
	for k := lo; k <= hi; k += 2 {
		degrees = append(degrees, graph.Interval{Lo: k, Hi: k})
	}
	return graph.NewDomain(degrees...)
}

// lattice returns a grid, perhaps with diagonals, whose weights rise along it.
func lattice(rows, columns int, diagonals bool) *graph.Graph {
	g := graph.New(even(rows) * columns)
	for v := range g.Domains {
		join := func(u int, inside bool) {
			if inside && u < g.Order() {
				g.AddEdge(graph.Vertex(v), graph.Vertex(u), graph.Weight(u+v))
			}
		}
		join(v+columns, true)
		join(v+1, (v+1)%columns > 0)
		join(v+columns+1, diagonals && (v+1)%columns > 0)
	}
	return g
}

// joined returns m edges whose ends are picked below n, and weigh their sum.
func joined(n, m int, first, second func(n int) int) *graph.Graph {
	g := graph.New(n)
	for range m {
		u, v := first(n), second(n)
		g.AddEdge(graph.Vertex(u), graph.Vertex(v), graph.Weight(u+v))
	}
	return g
}

// scatter returns n points in the plane, in tight clusters of the given size.
func scatter(rng *rand.Rand, n, size int) []complex128 {
	points := make([]complex128, n)
	for i := range points {
		points[i] = complex(rng.Float64(), rng.Float64())
		if i%size > 0 {
			points[i] = points[i-i%size] + points[i]/1000
		}
	}
	return points
}

// distances joins the pairs of points that are wanted, at their negated distance.
func distances(points []complex128, wanted func(u, v int) bool) *graph.Graph {
	g := graph.New(len(points))
	for v := range points {
		for u := range v {
			if d := points[u] - points[v]; wanted(u, v) {
				g.AddEdge(graph.Vertex(u), graph.Vertex(v), -graph.Weight(1e7*math.Hypot(real(d), imag(d))))
			}
		}
	}
	return g
}

func below(rng *rand.Rand, limit graph.Weight) graph.Weight {
	return graph.Weight(rng.Int64N(int64(limit)))
}
