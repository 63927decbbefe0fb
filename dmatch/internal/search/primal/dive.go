package primal

// Diving by an integrality penalty.
//
// A post that stays part open earns a growing bonus for going further the way it
// leans. The prices keep adjusting, so the other posts make up for it, and a
// decision that proves costly is undone by the prices that it drives up. All
// posts are driven at once, so the number of sweeps hardly grows with the size of
// the instance. Once none is fractional, what remains is a polynomial problem.
//
// Source: the concave penalty of Raghavachari, 1969.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Diver finds solutions near the fractional solution of a relaxation. Its methods
// return nil if they find none. Their cutoff is a hint that lighter ones are of no use.
type Diver struct {
	*lagrange.Relaxation
	// NoFlow says that it has met a remainder which is no flow, so that columns may be
	// fractional even when every gap is decided.
	NoFlow bool
	// AfterStride, if set, is called after each stride of a dive.
	AfterStride func()

	guided     bool // its penalty starts at the size of a perturbation
	candidates []tree.Candidate
}

// fractional returns the candidates that the tolerance leaves, until the next call.
func (d *Diver) fractional(tolerance float64) []tree.Candidate {
	d.candidates = d.Candidates(d.candidates[:0], tolerance)
	return d.candidates
}

// Decided reports whether the fractional solution is nearly whole on every gap.
func (d *Diver) Decided() bool { return len(d.fractional(decided)) == 0 }

// Dive gives up once it is unlikely to reach the cutoff. If the penalty stalls on a graph, where
// what goes wrong can be mended, it raises the rate. Elsewhere it goes on by fixing candidates,
// which it frees again at the end. It leaves the penalty on.
func (d *Diver) Dive(cutoff graph.Weight) []bool {
	rate, growth := firstRate, rateGrowth
	if d.guided {
		growth = guidedRateGrowth
	}
	nextCompletion, completions := 0, 0
	fewest, fewestAt, stalled := math.MaxInt, 0, false
	// A guided dive has its own rate, which must not outgrow the perturbation that guides it.
	mayBoost := sync.OnceValue(func() bool { return !d.guided && AsGraph(d.Partial().P) != nil })
	start := d.Partial().Mark()
	defer func() {
		if stalled {
			d.Partial().Undo(start)
			d.Restrict()
		}
	}()
	for i := 0; i < maxDiveStrides && completions < maxCompletions && d.Clock().Running(); i++ {
		d.PenaliseFractions(rate)
		rate *= growth
		now := d.Improve()
		if d.AfterStride != nil {
			d.AfterStride()
		}
		left := len(d.fractional(decided))
		if float64(left) < stallShare*float64(fewest) {
			fewest, fewestAt = left, i
		}
		if left > 0 && !stalled && i > fewestAt+stallStrides && mayBoost() {
			rate, fewestAt = rate*stallBoost, i
		}
		stalled = stalled || i > fewestAt+stallStrides
		if stalled && left > 0 && !d.fixNearest() {
			return nil
		}
		if i < nextCompletion || left > 0 {
			continue
		}
		if now.Estimate+now.Uncertainty < float64(cutoff) {
			return nil
		}
		if chosen := d.Complete(cutoff); chosen != nil {
			return chosen
		}
		nextCompletion, completions = i+retryStrides+i/retryDivisor, completions+1
	}
	return nil
}

// fixNearest fixes those of the last fractional candidates that are nearest to whole. It
// reports false if one of them can go to neither side.
func (d *Diver) fixNearest() bool {
	slices.SortStableFunc(d.candidates, func(a, b tree.Candidate) int { return cmp.Compare(a.Fractionality(), b.Fractionality()) })
	return decideInTurn(d.Partial(), d.candidates[:1+int(fixShare*float64(len(d.candidates)))]) && d.Follow()
}

// DiveAtRandom dives with the ties broken at random. Where a cutoff equals the
// relaxation's value, no branch loses anything until it is infeasible, so a tree can
// spend long below one early mistake. Fresh dives do not share that fate.
func (d *Diver) DiveAtRandom(rng *rand.Rand, cutoff graph.Weight) []bool {
	d.Perturb(func(program.Col) float64 { return float64(2*float64(rng.Float64())) - 1 })
	return d.Dive(cutoff)
}

// IsFlat reports whether the fractional solution lies in the middle of a vast optimal
// face, as when nearly all columns tie. A dive from there takes long to reach a vertex.
func (d *Diver) IsFlat() bool {
	return float64(len(d.FractionalColumns(nil, lagrange.Undecided))) > flatSpread*float64(d.Partial().P.Rows())
}

// Guide moves the fractional solution to the vertex of its optimal face that some
// preferences by column, between -1 and 1, favour.
func (d *Diver) Guide(preferences []float64) {
	d.Perturb(func(c program.Col) float64 { return preferences[c] })
	d.ScaleToPerturbation()
	d.guided = true
	for i := 0; i < maxGuideStrides && d.Clock().Running(); i++ {
		now := d.Improve()
		if i > 1 && d.NearlyFeasible(now) {
			return
		}
	}
}
