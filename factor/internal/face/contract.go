package face

// This file shortens the paths of a part that can only be flipped as a whole.
//
// A vertex that must have exactly one of its two edges ties them together. Along a path of
// such vertices, an odd number of edges acts as one, whose gain is their alternating sum.
// The parts in which good solutions differ are mostly such paths.

import (
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Contract returns a part with the same solutions, in which no two tying vertices are next
// to each other, unless the gains grow too large. Its edges are in the order of their first
// ones in p, and its chains are of the problem that p came from.
func (p *Part) Contract() *Part {
	g := graph.Graph{Domains: make([]graph.Domain, len(p.Ranges)), Edges: p.Edges}
	incidence, done := g.Incidence(), make([]bool, len(p.Edges))
	// onward returns the edge that v ties to id, if that is still to be placed.
	onward := func(id graph.EdgeID, v graph.Vertex) (next graph.EdgeID, ok bool) {
		at := incidence.At(v)
		if len(at) != 2 || p.Ranges[v] != (problem.Range{Lo: 1, Hi: 1}) {
			return 0, false
		}
		next = at[0] ^ at[1] ^ id
		return next, !done[next] && p.Capacities[id] == 1 && p.Capacities[next] == 1
	}
	short := newPart()
	for i, e := range p.Edges {
		first := graph.EdgeID(i)
		if done[first] {
			continue
		}
		done[first] = true
		ends, gain, chain := [2]graph.Vertex{e.U, e.V}, int64(e.Weight), []graph.EdgeID{first}
		for end := range ends {
			for last := first; ; { // two edges at a time
				second, ok := onward(last, ends[end])
				if !ok {
					break
				}
				between := p.Edges[second].Other(ends[end])
				third, ok := onward(second, between)
				longer := gain - int64(p.Edges[second].Weight) + int64(p.Edges[third].Weight)
				if !ok || max(longer, -longer) > problem.MaxBonus {
					break
				}
				done[second], done[third], chain = true, true, append(chain, second, third)
				last, ends[end], gain = third, p.Edges[third].Other(between), longer
			}
		}
		short.add(&p.Optimum, ends[0], ends[1], gain, chain)
	}
	short.close(&p.Optimum, nil)
	short.Vertices = nil
	short.Rename(p)
	return short
}

// Rename turns the chains of p, which are of the edges of wider, into those of wider's own.
func (p *Part) Rename(wider *Part) {
	for id, chain := range p.Chains {
		var edges []graph.EdgeID
		for _, link := range chain {
			edges = append(edges, wider.Chains[link]...)
		}
		p.Chains[id] = edges
	}
}
