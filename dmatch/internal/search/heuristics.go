package search

// The heuristics as methods. A long run needs them, since its tree is too large to lead
// to the best solutions, and a large instance needs them from the start.

import (
	"context"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/primal"
)

// startHeuristic adds a method whose share follows its yield: the part of the gap that
// it has lately closed, over its part of the work. A pretended first observation keeps
// one that yields nothing from starving.
func (s *stage) startHeuristic(name string, notBefore int64, body func(*method)) *method {
	m := s.start(name, body)
	m.notBefore, m.share = notBefore, priorGain/priorCost
	gain, cost := 0.0, 0.0
	m.review = func(work int64, before standing) {
		gain = float64(yieldMemory*gain) + float64(m.weight-before.weight)/float64(before.bound+1-before.cutoff)
		cost = float64(yieldMemory*cost) + float64(work)/float64(s.work+1)
		m.share = min((gain+priorGain)/(cost+priorCost), mostHeuristicShare)
		if s.oddCycles {
			m.share = min(m.share, mostShareBesideCuts)
		}
		isFirst := m.best == nil && s.rootWork == 0
		switch {
		case isFirst && m.clock.Now < rootEffort*int64(s.p.Size()):
			m.share = firstSolutionShare
		case isFirst:
			m.share = laterSolutionShare
		case m.clock.Now < m.trial:
			m.share = max(m.share, 1)
		}
	}
	return m
}

// searchNeighbourhoods improves the incumbent place by place. It also rounds new
// fractional solutions: at the root after ever longer pauses, and longer still when that
// gains nothing.
func (m *method) searchNeighbourhoods() {
	s := m.s
	if s.p.Rows() == 0 {
		return // a neighbourhood grows from a row, and the root needs no help without any
	}
	search := primal.NewNeighbourhoods(m.clock, s.team, m.rng, s.p)
	var rounded *float32 // identifies the last fractional solution that was
	var nextRounding, patience int64
	for m.unfinished() {
		if s.shares != nil && &s.shares[0] != rounded && (m.clock.Now >= nextRounding || m.best == nil || s.rootWork > 0) {
			start, weight := m.clock.Now, m.weight
			rounded = &s.shares[0]
			m.offer(search.Repair(m.round(), repairEffort*int64(s.p.Size())))
			if m.weight == weight {
				patience *= roundingBackoff
			}
			nextRounding = m.clock.Now + patience/freeRoundings*(m.clock.Now-start)
			patience++
			continue
		}
		if m.best == nil {
			m.wait()
			continue
		}
		search.Adopt(m.best)
		search.Losses = s.losses
		for m.clock.Now < m.clock.Alarm && s.ctx.Err() == nil && search.Weight() < m.bound {
			search.Step()
		}
		if search.Weight() > m.weight {
			m.offer(search.Solution())
		}
	}
}

// searchByFactors is for a program that is a graph with odd cycles, which prices cannot see.
// The factor engine bounds it, dives from that bound, and then improves the incumbent.
func (m *method) searchByFactors() {
	search := primal.NewFactors(m.clock, m.rng, m.s.p)
	if search == nil {
		return
	}
	if bound, ok := search.Relax(); ok {
		m.lower(bound)
	}
	if m.unfinished() && m.lacksSolution() {
		m.offer(search.Dive())
	}
	for m.unfinished() {
		if m.best == nil {
			m.wait()
			continue
		}
		search.Adopt(m.best, m.s.guide)
		m.offer(search.Improve(m.bound))
	}
}

// round rounds the stage's fractional solution. For want of any solution it runs to its end
// even if the time is up, which takes no longer than the last bound beside it.
func (m *method) round() []bool {
	if m.best != nil {
		return primal.Round(m.clock, m.s.p, m.s.shares)
	}
	unbroken := clock.New(context.WithoutCancel(m.s.ctx))
	defer m.clock.Join(unbroken)
	return primal.Round(unbroken, m.s.p, m.s.shares)
}

// diveAtRandom reaches solutions that are far from the incumbent.
func (m *method) diveAtRandom() {
	var diver primal.Diver
	var start lagrange.Snapshot
	m.withRoot(func(root *lagrange.Relaxation) {
		if root.Bytes() <= maxCloneBytes {
			diver.Relaxation = root.Clone(m.clock)
			root.Save(&start)
		}
	})
	for diver.Relaxation != nil && m.unfinished() {
		diver.Restore(&start)
		found := diver.DiveAtRandom(m.rng, m.weight+1)
		if found == nil && m.lacksSolution() && m.s.guide != nil {
			found = diver.Mend(m.rng, m.s.guide, m.weight+1, m.lacksSolution)
		}
		m.offer(found)
	}
}

// weighRows searches locally while the gap is wide.
func (m *method) weighRows() {
	if m.best == nil || len(m.s.p.ObjectiveConstraints) > 0 {
		return
	}
	var search *primal.Weighting
	for m.unfinished() && m.wide() {
		if search == nil {
			search = primal.NewWeighting(m.clock, m.rng, m.s.p, m.best)
		}
		m.offer(search.Seek(m.weight + 1))
	}
}
