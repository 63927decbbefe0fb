package transport

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"

	"github.com/gfactor/gfactor/graph"
)

const (
	meanSupply   = 1_000_000
	dearest      = 1_000_000
	sparseDegree = 8
)

// The parts of an instance's name, which is SHAPE/COSTS/SUPPLIES/CAPACITIES.
var (
	// Every source has a route to every sink, or to a few.
	shapes = []string{"dense", "sparse"}
	// Costs are random, random with ten values, distances in the plane, or their squares.
	costs = []string{"uniform", "ties", "distance", "squared"}
	// All supplies and demands are the same, they differ, or the sources have a quarter to spare.
	supplies = []string{"equal", "unequal", "surplus"}
	// Routes have no limit, or one of a few times their mean load, or of many times.
	capacities = []string{"free", "tight", "loose"}
)

// names returns the instances of one shape.
func names(shape string) (all []string) {
	for _, cost := range costs {
		for _, supply := range supplies {
			for _, capacity := range capacities {
				if shape == "dense" || capacity != "loose" {
					all = append(all, strings.Join([]string{shape, cost, supply, capacity}, "/"))
				}
			}
		}
	}
	return all
}

// instance returns a feasible problem with about n sources and as many sinks, in which a
// weight is a cost negated.
func instance(name string, n int, seed uint64) *graph.Graph {
	rng, parts := rand.New(rand.NewPCG(seed, 1)), strings.Split(name, "/")
	shape, cost, supply, capacity := parts[0], parts[1], parts[2], parts[3]
	g, places := routes(rng, n, shape == "dense", cost == "distance" || cost == "squared")
	n = g.Order() / 2

	// The supplies are those of a hidden plan, which the capacities allow.
	sizes, degrees, mean := make([]float64, 2*n), make([]int, 2*n), meanSupply*n/len(g.Edges)
	for v := range sizes {
		sizes[v] = 0.2 + 1.6*rng.Float64()
	}
	for id := range g.Edges {
		e, load := &g.Edges[id], mean
		if supply != "equal" {
			load = int(float64(mean) * sizes[e.U] * sizes[e.V])
		}
		degrees[e.U] += load
		degrees[e.V] += load
		limit := map[string]int{"free": graph.Unbounded, "tight": load + rng.IntN(4*mean), "loose": load + rng.IntN(100*mean)}
		g.SetCapacity(graph.EdgeID(id), limit[capacity])
		e.Weight = -price(rng, cost, cmplx.Abs(places[e.U]-places[e.V]))
	}
	for v, degree := range degrees {
		g.Domains[v] = graph.Exactly(degree)
		if v < n && supply == "surplus" {
			g.Domains[v] = graph.Between(0, degree+degree/4)
		}
	}
	return g
}

// routes returns a regular bipartite graph with the sources first, and a place in the
// plane for each vertex. A sparse one that is local joins only near places of a grid.
func routes(rng *rand.Rand, n int, dense, local bool) (*graph.Graph, []complex128) {
	side := int(math.Sqrt(float64(n)))
	if local && !dense {
		n = side * side
	}
	g, places := graph.New(2*n), make([]complex128, 2*n)
	for v := range places {
		places[v] = complex(rng.Float64(), rng.Float64())
		if local && !dense {
			places[v] = (places[v] + complex(float64(v%n/side), float64(v%side))) / 2
		}
	}
	var shuffles [sparseDegree][]int
	for k := range shuffles {
		shuffles[k] = rng.Perm(n)
	}
	// Stopping a step at the border keeps every degree the same.
	inside := func(i int) int { return max(0, min(i, side-1)) }
	for u := range n {
		add := func(v int) { g.AddEdge(graph.Vertex(u), graph.Vertex(n+v), 0) }
		switch {
		case dense:
			for v := range n {
				add(v)
			}
		case local:
			for k := range 9 {
				add(inside(u/side+k/3-1)*side + inside(u%side+k%3-1))
			}
		default:
			for _, shuffle := range shuffles {
				add(shuffle[u])
			}
		}
	}
	return g, places
}

func price(rng *rand.Rand, kind string, distance float64) graph.Weight {
	switch kind {
	case "uniform":
		return graph.Weight(1 + rng.IntN(dearest))
	case "ties":
		return graph.Weight(1 + rng.IntN(10))
	case "distance":
		return graph.Weight(dearest * distance)
	}
	return graph.Weight(dearest * distance * distance)
}
