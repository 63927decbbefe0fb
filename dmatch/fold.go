package dmatch

// The objectives of a part, in the forms that the engines take.
//
// Several objectives fold into one if each is scaled by more than all the later
// ones can differ between two solutions. That is exact, but only while the
// folded weights stay within the graph's limits.

import (
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

// reweighed returns g with other weights. It shares all but the edges with g.
func reweighed(g *graph.Graph, weights []graph.Weight) *graph.Graph {
	h := *g
	h.Edges = make([]graph.Edge, len(g.Edges))
	for id, e := range g.Edges {
		h.Edges[id] = graph.Edge{U: e.U, V: e.V, Weight: weights[id]}
	}
	return &h
}

// scaled returns g with each weight multiplied by sign: g itself if that is 1.
func scaled(g *graph.Graph, sign graph.Weight) *graph.Graph {
	if sign == 1 {
		return g
	}
	h := *g
	h.Edges = slices.Clone(g.Edges)
	for id := range h.Edges {
		h.Edges[id].Weight *= sign
	}
	return &h
}

// tiebreaksOf returns the tiebreaks on a part's edges, multiplied by sign. It
// leaves out those that are zero throughout.
func (inst Instance) tiebreaksOf(p presolve.Part, sign graph.Weight) [][]graph.Weight {
	var tiebreaks [][]graph.Weight
	for _, all := range inst.Tiebreaks {
		weights := onPart(p, all, sign)
		if slices.ContainsFunc(weights, func(w graph.Weight) bool { return w != 0 }) {
			tiebreaks = append(tiebreaks, weights)
		}
	}
	return tiebreaks
}

// allTiebreaksOf returns every tiebreak on a part's edges.
func (inst Instance) allTiebreaksOf(p presolve.Part) (tiebreaks [][]graph.Weight) {
	if p.IsWhole() {
		return inst.Tiebreaks
	}
	for _, all := range inst.Tiebreaks {
		tiebreaks = append(tiebreaks, onPart(p, all, 1))
	}
	return tiebreaks
}

// onPart returns the weights of a part's edges, multiplied by sign.
func onPart(p presolve.Part, all []graph.Weight, sign graph.Weight) []graph.Weight {
	weights := make([]graph.Weight, len(p.Graph.Edges))
	for id := range weights {
		weights[id] = sign * all[p.Edge(graph.EdgeID(id))]
	}
	return weights
}

// fold returns a part's graph with one weight that ranks solutions as all the
// objectives do, or nil if there is no room for it.
func (inst Instance) fold(p presolve.Part) *graph.Graph {
	g := p.Graph
	for _, weights := range inst.tiebreaksOf(p, 1) {
		g = foldIn(g, weights)
		if g == nil {
			return nil
		}
	}
	return g
}

// foldIn returns g with its weights scaled and a tiebreak added, or nil if there is no room.
func foldIn(g *graph.Graph, tiebreak []graph.Weight) *graph.Graph {
	next := reweighed(g, tiebreak)
	scale := roughBound(next, 1) + roughBound(next, -1) + 1
	for id, e := range g.Edges {
		if abs(e.Weight) > graph.MaxWeight/scale {
			return nil
		}
		next.Edges[id].Weight += scale * e.Weight
	}
	if next.Validate() != nil {
		return nil
	}
	return next
}

// roughBound returns, in linear time, a bound on sign times the weight of any
// solution. Each edge is charged to the end that takes fewer, and a vertex can
// gain no more than all its charges, nor than its upper quota times the best.
func roughBound(g *graph.Graph, sign graph.Weight) graph.Weight {
	type charges struct{ total, best graph.Weight }
	at := make([]charges, g.Order())
	for id, e := range g.Edges {
		v, gain := e.U, max(0, sign*e.Weight)
		if g.Domains[e.V].Max() < g.Domains[v].Max() {
			v = e.V
		}
		uses := graph.Weight(copies.Of(g, graph.EdgeID(id)))
		at[v] = charges{at[v].total + uses*gain, max(at[v].best, gain)}
	}
	var bound graph.Weight
	for v, c := range at {
		if most := graph.Weight(max(0, g.Domains[v].Max())); c.best > 0 && most <= c.total/c.best {
			c.total = most * c.best
		}
		bound += c.total
	}
	return bound
}
