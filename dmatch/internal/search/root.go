package search

// The root: prices first, and then a dive for a solution while more sweeps lower the
// bound.

import (
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/primal"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/portable"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// warmUp makes the root, and sweeps until it nearly meets the dualised rows.
func (m *method) warmUp() {
	root := lagrange.New(m.clock, m.s.partial)
	m.s.root = root // which no other method reads until the proof
	bounded := false
	for i := 0; i < maxRootStrides && m.unfinished(); i++ {
		now := root.Improve()
		if i >= blindStrides || root.WorthRounding(now) {
			m.shareFractional(root)
		}
		if i >= blindStrides && root.NearlyFeasible(now) {
			break
		}
		mayBeOver := now.Estimate < float64(m.weight)-now.Uncertainty
		if (i+1)%boundInterval == 0 && (mayBeOver || m.best != nil && m.s.work >= m.s.anytime()) {
			m.takeBound(root)
			bounded = true
		}
	}
	if !bounded || m.clock.Running() {
		m.takeBound(root)
	}
}

func (m *method) takeBound(r *lagrange.Relaxation) {
	bound, _ := r.Bound()
	m.lower(bound)
}

// shareFractional hands the heuristics a fractional solution to round, once they run,
// if the turn is about to end.
func (m *method) shareFractional(r *lagrange.Relaxation) {
	if m.s.work >= m.s.anytime() && m.clock.Now+shareEffort*int64(m.s.p.Size()) > m.clock.Alarm {
		m.fractional = r.Shares()
		if m.best == nil && m.s.shares == nil {
			m.wait() // the first rounding need not wait for more sweeps
		}
	}
}

// diveFromRoot reports whether its dive found a solution. The dive has a copy of the
// root, unless that would take too much memory.
func (s *stage) diveFromRoot() (dived bool) {
	if s.over() {
		return false
	}
	diver, warmUp := &primal.Diver{Relaxation: s.root}, s.work
	dive := s.start("dive", func(m *method) {
		diver.AfterStride = func() { m.shareFractional(diver.Relaxation) }
		if diver.Relaxation != s.root && len(s.later) > 0 && diver.IsFlat() {
			diver.Guide(m.preferences())
		}
		m.guide = diver.Shares()
		if m.clock.Allows("descent") {
			found := primal.Descend(m.clock, m.rng, s.p, m.guide)
			m.offer(found)
			if found != nil {
				diver.NoFlow, dived = true, true
				return
			}
		}
		found := diver.Dive(m.weight + 1)
		if found == nil && m.clock.Allows("dive-repair") {
			found = diver.Repair(m.weight + 1)
		}
		m.offer(found)
		dived = found != nil
		if m.lacksSolution() && m.clock.Allows("dive-mend") { // a repair may close nearly everything
			found = diver.Mend(m.rng, m.guide, m.weight+1, m.lacksSolution)
			m.offer(found)
			dived = dived || found != nil
		}
		if !dived {
			m.fractional = diver.Shares()
		}
		diver.EndIntegralityPenalty()
	})
	if s.root.Bytes() > maxCloneBytes {
		s.root.SetClock(dive.clock)
		s.await(dive)
	} else {
		diver.Relaxation = s.root.Clone(dive.clock)
		s.await(s.start("root-bound", (*method).lowerRootBound))
		s.awaitUntil(max(leastDiveLead, int64(diveLead*float64(warmUp))), dive)
	}
	// On a graph with odd cycles the proof needs cuts whatever the dive finds, so a long dive goes on beside it.
	s.oddCycles = s.work >= leastDiveLead && !s.over() && primal.HasOddCycle(s.p)
	if s.oddCycles && !dive.ended {
		diver.NoFlow = true
		dive.review = func(int64, standing) {
			dive.share = leaderShare
			if s.lacksSolution() {
				dive.share = firstDiveShare
			}
		}
	} else {
		s.await(dive)
	}
	s.noFlow = diver.NoFlow
	if s.best == nil {
		s.offerEmpty()
		s.publish(s.best != nil)
	}
	return dived
}

// preferences blends the later objectives by column, with a little noise. A dive that
// breaks its ties by them serves those objectives too.
func (m *method) preferences() []float64 {
	s := m.s
	blend := make([]float64, s.p.Cols())
	for c := range blend {
		blend[c] = lastInfluence * m.rng.Float64()
	}
	for i, byEdge := range s.later {
		most := 1.0
		for _, w := range byEdge {
			most = max(most, math.Abs(float64(w)))
		}
		influence := portable.Pow(lastInfluence, float64(i)/float64(len(s.later))) / most
		weights, _ := s.red.Objective(byEdge)
		for c, w := range weights {
			blend[c] += float64(influence * float64(w))
		}
	}
	return blend
}

// lowerRootBound sweeps for about as long as a dive takes, or until the bound is as low
// as it can go.
func (m *method) lowerRootBound() {
	root := m.s.root
	root.SetClock(m.clock)
	for i := 0; i < diveStrides && m.unfinished(); i += 2 {
		root.Improve()
		now := root.Improve()
		m.takeBound(root)
		if now.Reaches(m.bound) {
			return
		}
	}
}

// finishRoot makes the prices good enough for the proof to fix columns by.
func (m *method) finishRoot() {
	root := m.s.root
	root.SetClock(m.clock)
	if m.unfinished() {
		m.lower(root.Solve(m.cutoff, finishStrides).Bound)
	}
	if m.unfinished() {
		root.Sharpen(m.cutoff, finishStrides)
		m.takeBound(root)
	}
	if m.unfinished() {
		m.losses = root.Losses(graph.Weight(lossCeiling * root.Typical()))
	}
}

// withRoot lends the root to a method during the proof, when several want it. The
// method must leave it as it was and must not end its turn meanwhile, so the order in
// which they come does not matter.
func (m *method) withRoot(use func(root *lagrange.Relaxation)) {
	m.s.rootLock.Lock()
	defer m.s.rootLock.Unlock()
	m.s.root.SetClock(m.clock)
	use(m.s.root)
}

// core returns what the root's reduced costs leave of the program for solutions that
// reach a cutoff, with the root's prices on it. If nothing is left, it lowers the bound
// and returns nil.
func (m *method) core(cutoff graph.Weight) (core *program.Reduction, prices []float64) {
	m.withRoot(func(root *lagrange.Relaxation) {
		a := root.Partial()
		all := root.Prices()
		defer a.Undo(a.Mark())
		if bound, _ := root.Bound(); bound >= cutoff {
			root.FixByReducedCost(cutoff)
			m.clock.Spend(program.ReduceWork * int64(a.P.Size()))
			core, _ = a.Reduce()
		}
		if core != nil {
			prices = core.Prices(all)
		}
	})
	if core == nil {
		m.lower(cutoff - 1)
	}
	return core, prices
}
