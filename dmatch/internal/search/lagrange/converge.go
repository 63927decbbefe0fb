package lagrange

// When to stop sweeping. The estimate settles long before the exact bound does, so it
// tells early whether the bound will ever fall below a cutoff.

import (
	"math"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/portable"
)

// Verdict is what the relaxation says of its partial assignment.
type Verdict struct {
	Bound    graph.Weight // exact
	Estimate float64      // of the best bound that more sweeps could reach
}

// Ties reports whether the estimate is as good as equal to a cutoff. Prices then
// cannot rule that weight out, and no branch loses anything that could show.
func (v Verdict) Ties(cutoff graph.Weight) bool { return v.Estimate < float64(cutoff)+tieMargin }

// Reaches reports whether more sweeps are unlikely to take a bound any lower.
func (now Residuals) Reaches(bound graph.Weight) bool {
	return float64(bound) <= now.Estimate+settledShortfall/2 && now.Uncertainty < settledUncertainty/2
}

// NearlyFeasible reports whether the fractional solution nearly meets the dualised rows.
func (r *Relaxation) NearlyFeasible(now Residuals) bool {
	return now.Violation < nearViolation*math.Sqrt(float64(r.p.Rows()))
}

// WorthRounding reports whether it meets them well enough for a rounding to lose little.
func (r *Relaxation) WorthRounding(now Residuals) bool {
	return now.Violation < roundingViolation*math.Sqrt(float64(r.p.Rows()))
}

// Solve improves the prices until the bound falls below the cutoff, or it is plain
// that it will not, or so many more strides than one are spent. Its last act is a
// call of Bound.
func (r *Relaxation) Solve(cutoff graph.Weight, strides int) Verdict {
	nextBound := 0
	for i := 0; ; i++ {
		now := r.Improve()
		lead := now.Estimate - float64(cutoff)
		farAbove := i > 0 && lead > safeLead*now.Uncertainty
		settledAbove := lead > -settledShortfall && now.Uncertainty < settledUncertainty
		last := i >= strides || farAbove || settledAbove || now.Uncertainty < leastUncertainty || !r.clock.Running()
		if !last && (lead >= 0 || i < nextBound) {
			continue
		}
		bound, unrounded := r.Bound()
		if last || bound < cutoff {
			return Verdict{bound, min(now.Estimate, unrounded)}
		}
		// The bound nears the estimate by a steady factor for each stride.
		nextBound = i + 1
		if excess := (unrounded - now.Estimate) / -lead; excess > 1 {
			nextBound += int(min(maxBoundDelay, stridesPerFold*portable.Log(min(excess, math.MaxFloat32))))
		}
	}
}

// Sharpen brings the prices close enough to the best for fixing by reduced cost at
// a cutoff, within so many strides.
func (r *Relaxation) Sharpen(cutoff graph.Weight, strides int) {
	for range strides {
		now := r.Improve()
		if now.Uncertainty < sharpShare*max(1, now.Estimate-float64(cutoff)) || !r.clock.Running() {
			return
		}
	}
}
