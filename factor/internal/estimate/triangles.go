package estimate

import (
	"slices"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

const (
	thinMean, thinMost = 4, 16 // the mean and the greatest degree of a thin graph
	sampled            = 128   // vertices, of which three in four must lie on a triangle
)

// isMadeOfTriangles reports whether the graph is thin and most of its vertices lie on
// a triangle, as in the gadgets of many reductions. The searches of the fractional
// problem then end within a few edges from any start, so further sweeps would cost
// more than they save.
func (s *Estimator) isMadeOfTriangles() bool {
	n := len(s.duals)
	if n < sampled || len(s.arcs) > thinMean*n || len(s.keys) > thinMost {
		return false
	}
	found := 0
	for i := range uint64(sampled) {
		if s.isOnTriangle(graph.Vertex(i * problem.Golden >> 32 * uint64(n) >> 32)) {
			found++
		}
	}
	return 4*found >= 3*sampled
}

func (s *Estimator) isOnTriangle(v graph.Vertex) bool {
	own := s.arcsAt(int(v))
	closes := func(b arc) bool {
		return b.head != v && slices.ContainsFunc(own, func(a arc) bool { return a.head == b.head })
	}
	return slices.ContainsFunc(own, func(a arc) bool {
		return a.head != v && slices.ContainsFunc(s.arcsAt(int(a.head)), closes)
	})
}
