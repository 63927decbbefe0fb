package blossom

// This file is the way out when the fractional problem stalls.
//
// Where nearly every edge is close to tight but few tie, each augmentation needs
// its own step of the clock and its own search of the whole graph. Coarse gains
// turn those near ties into true ones, which saturate clears in bulk. The duals
// for one precision are then within a few ticks of those for the next, as in
// Gabow's scaling algorithms. Only the duals are carried over, so no blossom
// outlives its scale.

import (
	"math"
	"math/bits"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

const (
	bitsPerScale = 2
	// For each scale that it would spare, the direct way may scan each arc so often,
	// and do so much work besides: scans are far cheaper in a graph that fits the cache.
	scansPerScale = 2
	workPerScale  = 1 << 21
)

// coarseScales returns how many scales come before the true gains.
func coarseScales(p *problem.Problem) int {
	magnitude := int64(0)
	for _, e := range p.Edges {
		gain := p.Gain.Of(e)
		magnitude |= max(gain, -gain)
	}
	return bits.Len64(uint64(magnitude>>bitsPerScale)) / bitsPerScale
}

// relaxOrScale solves the fractional problem, by scaling once the direct way has
// cost about as much as that would.
func (e *engine) relaxOrScale() error {
	scales, limit := coarseScales(e.problem), math.MaxInt
	if scales > 0 {
		limit = int(min(math.MaxInt, int64(scales)*(scansPerScale*int64(len(e.arcs))+workPerScale)))
	}
	done, err := e.relax(limit)
	if done || err != nil {
		return err
	}
	return e.relaxByScaling(scales)
}

// relaxByScaling solves the fractional problem at each scale in turn, starting
// the engine afresh from its duals. A barrier at any scale holds for all.
func (e *engine) relaxByScaling(scales int) error {
	p, duals := e.problem, e.vertexDuals().Vertices
	rounded := func(x int64, shift int) int64 { return (x + 1<<shift>>1) >> shift }
	for v, y := range duals {
		duals[v] = rounded(y, scales*bitsPerScale)
	}
	coarse := &problem.Problem{Ranges: p.Ranges, Edges: slices.Clone(p.Edges), Gain: problem.Gain{Scale: 1}}
	for shift := scales * bitsPerScale; ; shift -= bitsPerScale {
		for id, edge := range p.Edges {
			coarse.Edges[id].Weight = graph.Weight(rounded(p.Gain.Of(edge), shift))
		}
		next, err := newEngine(e.ctx, coarse)
		if err != nil {
			return err
		}
		*e = *next
		e.begin(duals)
		_, err = e.relax(math.MaxInt)
		if err != nil || shift == 0 {
			return err
		}
		e.measureReach()
		if e.reach > maxReach>>bitsPerScale {
			return problem.ErrOverflow
		}
		for v, y := range e.vertexDuals().Vertices {
			duals[v] = y << bitsPerScale
		}
	}
}
