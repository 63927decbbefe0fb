package lagrange

import (
	"math/bits"
	"math/rand/v2"
	"testing"
)

// A point of a polytope is the projection if no corner lies in a direction of
// ascent from it. The corners of a quota's hull are its solutions.
func TestProjectionLeavesNoCornerBetter(t *testing.T) {
	const slack = 1e-6
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 5000 {
		z := make([]float64, 2+rng.IntN(6))
		for i := range z {
			z[i] = 3*rng.Float64() - 1.5
			if trial%2 == 0 {
				z[i] = float64(rng.IntN(5)-2) / 2
			}
		}
		lo := 2 + rng.IntN(len(z)-1)
		hi := lo + rng.IntN(len(z)-lo+1)
		q := quota{inertia: openInertia, lo: float64(lo), hi: float64(hi), mayClose: trial%3 > 0, open: 1, level: rng.NormFloat64()}
		if q.mayClose {
			q.open = max(0, 1.5*rng.Float64()-0.5)
		}
		wasOpen, bonus := q.open, rng.NormFloat64()/2
		q.project(z, nil, bonus)

		x, sum := make([]float64, len(z)), 0.0
		for i := range z {
			x[i] = min(q.open, max(0, z[i]-q.level))
			sum += x[i]
		}
		if sum < q.lo*q.open-slack || sum > q.hi*q.open+slack {
			t.Fatalf("trial %d: %v is outside the hull of %+v", trial, x, q)
		}
		for set := range uint(1) << len(z) {
			k := bits.OnesCount(set)
			if (k < lo || k > hi) && (k > 0 || !q.mayClose) {
				continue
			}
			ascent := (bonus + openInertia*(wasOpen-q.open)) * (float64(min(k, 1)) - q.open)
			for i := range z {
				ascent += (z[i] - x[i]) * (float64(set>>i&1) - x[i])
			}
			if ascent > slack {
				t.Fatalf("trial %d: from %v at %+v, the corner %b is %g nearer to %v", trial, x, q, set, ascent, z)
			}
		}
	}
}
