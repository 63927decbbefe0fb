// Package estimate guesses the vertex duals of a degree-constrained subgraph.
//
// Any duals are a valid start for the exact engines, which take the edges whose
// gain exceeds their ends' duals and then mend the degrees, one search for each
// unit that is wrong. Good duals leave few such units, and cost far less than
// the searches that they save, since they come from sweeps through memory in order.
//
// A sweep is over-relaxed coordinate descent on the dual of the linear
// relaxation: each vertex in turn finds the interval of duals that would give it
// an allowed degree, and moves past the middle of it. The middle leaves the
// neighbours room to move, where an end would jam them. Each sweep is linear in
// the edges. Nothing here needs to be exact, so it works in 32 bits.
package estimate

import (
	"context"
	"math"
	"math/bits"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// price is a gain or a dual in the estimator's own unit.
type price = int32

const (
	gainBits = 26      // the magnitude of the gains
	maxPrice = 1 << 28 // and of the duals, so that no sum overflows
	absent   = -1 << 30
)

type arc struct {
	gain price
	head graph.Vertex
}

// Estimator holds a graph and its current duals.
type Estimator struct {
	ranges []problem.Range
	start  []int32 // by vertex, and one more: where its arcs begin
	arcs   []arc
	duals  []price // by vertex, with its group's included

	groups     []problem.Group
	groupDuals []price
	floors     []price // by vertex: its group's dual; nil without groups

	// A doubled gain becomes a price by a shift up, or else down.
	up, down uint
	keys     []price // scratch, as long as the largest degree
	offers   []price // scratch for a group
}

// New estimates the duals of p, whose ranges are within reach. It fails only if
// ctx ends.
func New(ctx context.Context, p *problem.Problem) (*Estimator, error) {
	n := len(p.Ranges)
	s := &Estimator{ranges: p.Ranges, arcs: make([]arc, 2*len(p.Edges)), duals: make([]price, n)}
	next, magnitude := make([]int32, n+2), int64(0)
	for _, e := range p.Edges {
		next[e.U+2]++
		next[e.V+2]++
		gain := p.Gain.Of(e)
		magnitude |= max(gain, -gain)
	}
	excess := bits.Len64(uint64(2*magnitude)) - gainBits
	s.up, s.down = uint(max(-excess, 0)), uint(max(excess, 0))
	most := int32(0)
	for v := 2; v < len(next); v++ {
		most = max(most, next[v])
		next[v] += next[v-1]
	}
	arcs, up, down := s.arcs, s.up&63, s.down&63
	for id, e := range p.Edges {
		if id%problem.PollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		gain := price(2 * p.Gain.Of(e) << up >> down)
		arcs[next[e.U+1]] = arc{gain, e.V}
		next[e.U+1]++
		arcs[next[e.V+1]] = arc{gain, e.U}
		next[e.V+1]++
	}
	s.start, s.keys = next[:n+1], make([]price, most)
	if len(p.Groups) > 0 {
		s.groups, s.groupDuals, s.floors = p.Groups, make([]price, len(p.Groups)), make([]price, n)
	}
	return s, s.descend(ctx)
}

// exact turns a price into a doubled gain.
func (s *Estimator) exact(x price) int64 { return (int64(x)<<s.down + 1<<s.up>>1) >> s.up }

// Duals returns the current duals.
func (s *Estimator) Duals() problem.Duals {
	duals := problem.Duals{Vertices: make([]int64, len(s.duals)), Groups: make([]int64, len(s.groups))}
	for v, y := range s.duals {
		duals.Vertices[v] = s.exact(y)
	}
	for i, y := range s.groupDuals {
		duals.Groups[i] = s.exact(y)
		for _, v := range s.groups[i].Members {
			duals.Vertices[v] -= duals.Groups[i]
		}
	}
	return duals
}

// Margins returns, for each vertex, a doubled gain such that about k of its
// edges, and more at a vertex that takes many, are that close to tight.
func (s *Estimator) Margins(k int) []int64 {
	const doubling = 12 // the degree at which a vertex has twice as many
	margins := make([]int64, len(s.duals))
	for v, y := range s.duals {
		arcs, k := s.arcsAt(v), k+k*int(s.ranges[v].Hi)/doubling
		margins[v] = math.MaxInt64
		if k < len(arcs) {
			keys := s.keysOf(arcs)
			for i, key := range keys {
				keys[i] = min(key-y, y-key)
			}
			at, _ := ranked(keys, k, keys[0])
			margins[v] = s.exact(2-at) + 1 // beyond what rounding can do
		}
	}
	return margins
}
