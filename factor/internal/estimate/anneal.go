package estimate

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// isWorthAnnealing reports whether jammed duals would cost the engines more than
// annealing does. They soon finish a small graph, or one with few distinct gains.
func (s *Estimator) isWorthAnnealing() bool {
	const fewArcs, fewBits = 1 << 15, 5
	return len(s.arcs) > fewArcs && gainBits-s.up > fewBits
}

// anneal frees duals that have jammed. Vertices joined by many nearly tight edges
// can only move together, and a sweep moves each by no more than the gaps between
// those edges. Noise on the gains widens the gaps. It starts as large as the gains,
// and halves until it is lost in their rounding.
func (s *Estimator) anneal(ctx context.Context) error {
	const sweepsPerLevel = 6
	for level := uint(gainBits - 1); level > 0 && level+2 >= s.up; level-- {
		s.addNoise(level, 1)
		for range sweepsPerLevel {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.sweep(s.duals, beyond)
		}
		s.addNoise(level, -1)
	}
	return nil
}

// addNoise changes each gain by up to 2^level, alike at both ends of its edge. The
// opposite sign undoes it.
func (s *Estimator) addNoise(level uint, sign price) {
	for v := range graph.Vertex(len(s.duals)) {
		arcs := s.arcsAt(int(v))
		for i, a := range arcs {
			hash := (uint64(min(v, a.head))<<32 | uint64(max(v, a.head))) * problem.Golden
			arcs[i].gain += sign * price(int64((hash^hash>>32)*problem.Golden)>>(63-level))
		}
	}
}
