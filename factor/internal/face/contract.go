package face

// This file shortens the paths of a part that can only be flipped as a whole.
//
// A vertex that must have exactly one of its two edges, or both or neither, ties them
// together. A path of such vertices whose first and last edges are taken together acts as
// one edge, whose gain is the sum of theirs, negated for those that are then left out.
// The parts in which good solutions differ are mostly such paths.

import (
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Contract returns a part with the same solutions, in which such paths are single edges,
// unless the gains grow too large. Its edges are in the order of their first
// ones in p, and its chains are of the problem that p came from.
func (p *Part) Contract() *Part {
	g := graph.Graph{Domains: make([]graph.Domain, len(p.Ranges)), Edges: p.Edges}
	incidence, done := g.Incidence(), make([]bool, len(p.Edges))
	// onward returns the edge that v ties to id, if that is still to be placed, and 1 if the
	// two are taken together or -1 if in turn. Otherwise the sign is 0.
	onward := func(id graph.EdgeID, v graph.Vertex) (next graph.EdgeID, sign int64) {
		at := incidence.At(v)
		if len(at) != 2 {
			return 0, 0
		}
		next = at[0] ^ at[1] ^ id
		if done[next] || p.Capacities[id] != 1 || p.Capacities[next] != 1 {
			return 0, 0
		}
		return next, tieOf(p.Ranges[v])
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
			// The chain grows whenever the walk comes to an edge that is taken with the first.
			kept, at, sum, sign := len(chain), ends[end], gain, int64(1)
			for next, tie := onward(first, at); tie != 0; next, tie = onward(next, at) {
				sign *= tie
				sum += sign * int64(p.Edges[next].Weight)
				if max(sum, -sum) > problem.MaxBonus {
					break
				}
				at, chain, done[next] = p.Edges[next].Other(at), append(chain, next), true
				if sign > 0 {
					kept, ends[end], gain = len(chain), at, sum
				}
			}
			for _, id := range chain[kept:] {
				done[id] = false
			}
			chain = chain[:kept]
		}
		short.add(&p.Optimum, ends[0], ends[1], gain, chain)
	}
	short.close(&p.Optimum, nil)
	short.Vertices = nil
	short.Rename(p)
	return short
}

// tieOf returns 1 if a vertex with two edges takes both or neither, -1 if it takes just
// one, and otherwise 0. The range allows some degree from 0 to 2.
func tieOf(r problem.Range) int64 {
	switch {
	case r == problem.Range{Lo: 1, Hi: 1}, r.ByTwos && r.Lo%2 != 0:
		return -1
	case r.ByTwos && r.Lo <= 0 && r.Hi >= 2:
		return 1
	}
	return 0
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
