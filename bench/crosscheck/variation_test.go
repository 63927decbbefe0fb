package crosscheck

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// variation changes a generated instance, to reach code that its family does not.
type variation struct {
	name  string
	apply func(rng *rand.Rand, inst *dmatch.Instance)
	// inexact says that the weights are past what floating point is sure to solve.
	inexact bool
}

var variations = []variation{
	{name: "plain", apply: func(*rand.Rand, *dmatch.Instance) {}},
	{name: "required", apply: func(rng *rand.Rand, inst *dmatch.Instance) { require(rng, inst.Graph, 0.1) }},
	{name: "minimised", apply: func(rng *rand.Rand, inst *dmatch.Instance) {
		inst.Minimize = true
		require(rng, inst.Graph, 0.15)
	}},
	{name: "overtaxed", apply: func(rng *rand.Rand, inst *dmatch.Instance) { require(rng, inst.Graph, 0.4+0.6*rng.Float64()) }},
	{name: "signs", apply: func(rng *rand.Rand, inst *dmatch.Instance) {
		inst.Minimize = rng.IntN(2) == 0
		reweigh(inst.Graph, func() int64 { return rng.Int64N(41) - 20 })
	}},
	{name: "magnitudes", inexact: true, apply: func(rng *rand.Rand, inst *dmatch.Instance) {
		reweigh(inst.Graph, func() int64 { return int64(math.Pow(float64(graph.MaxWeight), rng.Float64())) })
	}},
	{name: "close", inexact: true, apply: func(rng *rand.Rand, inst *dmatch.Instance) {
		reweigh(inst.Graph, func() int64 { return 1e9 + rng.Int64N(10) })
	}},
	{name: "unit", apply: func(_ *rand.Rand, inst *dmatch.Instance) { reweigh(inst.Graph, func() int64 { return 1 }) }},
	{name: "domains", apply: anyDomains},
	{name: "groups", apply: overlappingGroups},
	{name: "partition", apply: partition},
	{name: "multigraph", apply: loopsAndParallels},
	{name: "tiebreak", apply: func(rng *rand.Rand, inst *dmatch.Instance) {
		reweigh(inst.Graph, func() int64 { return 1 + rng.Int64N(3) })
		tiebreak := make([]graph.Weight, len(inst.Graph.Edges))
		for id := range tiebreak {
			tiebreak[id] = graph.Weight(rng.IntN(3))
		}
		inst.Tiebreaks = [][]graph.Weight{tiebreak}
	}},
}

// require forbids degree 0 to a share of the vertices that can do with another.
func require(rng *rand.Rand, g *graph.Graph, share float64) {
	at := g.Incidence()
	for v, d := range g.Domains {
		if open := d.Within(1, len(at.At(graph.Vertex(v)))); rng.Float64() < share && !open.IsEmpty() {
			g.Domains[v] = open
		}
	}
}

func reweigh(g *graph.Graph, weight func() int64) {
	g.Decimals = 0
	for id := range g.Edges {
		g.Edges[id].Weight = graph.Weight(weight())
	}
}

// anyDomains gives a domain of any kind to one vertex in five.
func anyDomains(rng *rand.Rand, inst *dmatch.Instance) {
	g, at := inst.Graph, inst.Graph.Incidence()
	for v := range graph.Vertex(g.Order()) {
		if rng.IntN(5) == 0 {
			g.Domains[v] = brute.RandomDomain(rng, min(len(at.At(v)), 8))
		}
	}
}

// overlappingGroups adds groups whose domains are drawn from within their reach.
func overlappingGroups(rng *rand.Rand, inst *dmatch.Instance) {
	g := inst.Graph
	for range 1 + g.Order()/15 {
		group, reach := graph.Group{}, 0
		for _, v := range rng.Perm(g.Order())[:2+rng.IntN(6)] {
			group.Members = append(group.Members, graph.Vertex(v))
			reach += min(g.Domains[v].Max(), 8)
		}
		group.Domain = brute.RandomDomain(rng, reach)
		g.Groups = append(g.Groups, group)
	}
}

func loopsAndParallels(rng *rand.Rand, inst *dmatch.Instance) {
	g := inst.Graph
	for _, e := range g.Edges {
		switch rng.IntN(20) {
		case 0:
			g.AddEdge(e.U, e.V, e.Weight)
		case 1:
			g.AddEdge(e.V, e.U, e.Weight+1)
		case 2:
			g.AddEdge(e.V, e.V, e.Weight)
		}
	}
}

// partition adds a set partitioning on vertices of its own. Each has a stand-in or may stay
// alone, and some sets come twice. That makes cliques, nested rows and dominated columns.
func partition(rng *rand.Rand, inst *dmatch.Instance) {
	const members, sets = 18, 36
	g := inst.Graph
	first := graph.Vertex(g.Order())
	for range members {
		g.AddVertex("", graph.AtMostOne())
	}
	for v := first; v < first+members; v += 2 {
		g.Domains[v] = graph.Exactly(1)
		g.AddEdge(v, g.AddVertex("", graph.AtMostOne()), graph.Weight(rng.IntN(12)))
	}
	for range sets {
		set := rng.Perm(members)[:3+rng.IntN(3)]
		if slices.Contains(set, 1) && !slices.Contains(set, 3) {
			set = append(set, 3) // so that the row of 1 lies within that of 3
		}
		for range 1 + rng.IntN(4)/3 {
			post := g.AddVertex("", graph.Quota(len(set), len(set)))
			for _, v := range set {
				g.AddEdge(first+graph.Vertex(v), post, graph.Weight(rng.IntN(20)))
			}
		}
	}
}
