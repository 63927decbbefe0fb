package search

// Branch and cut, beside the Lagrangian tree.
//
// Prices cannot see odd cycles or parity, and cutting planes can. Neither method is
// better everywhere, so the one with the lower bound leads, and gets most of the work.
// On a program that is a flow but for its gaps the Lagrangian tree nearly always wins,
// and has a head start. Under objective constraints branch and cut always leads: their
// multipliers move slowly, and cuts can round off their slack.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/graph"
)

func (s *stage) startBranchAndCut() {
	constrained := len(s.p.ObjectiveConstraints) > 0
	own, nodes := graph.MaxTotalWeight, int64(0) // its own bound, and its nodes before its last turn
	m := s.start(func(m *method) {
		core, prices := m.core(m.cutoff)
		if core == nil {
			return
		}
		progress := func(res cuts.Result) {
			if res.Found && res.Weight+core.Offset > m.weight {
				m.offer(core.Lift(res.Chosen))
			}
			own = res.Bound + core.Offset
			m.lower(own)
		}
		progress(cuts.Solve(m.clock, core.Program, cuts.Options{
			Cutoff: func() graph.Weight { return m.cutoffIn(core) }, Progress: progress, Prices: prices,
			Team: s.team, Seed: s.opts.Seed, MemoryLimit: s.opts.MemoryLimit / 2,
		}))
	})
	// Without an incumbent, it may refute the program by parity or divisibility at once.
	leads := s.noFlow || constrained || s.best == nil
	m.share = leaderShare
	if !leads {
		m.share, m.notBefore = 1.0/leaderShare, headStart*s.rootWork
	}
	m.review = func(_ int64, before standing) {
		m.serial, nodes = m.clock.Nodes == nodes, m.clock.Nodes
		onTrial := leads && m.clock.Now < leaderShare*s.rootWork
		leads = constrained || onTrial || own < before.bound || own == before.bound && leads
		m.share = 1.0 / leaderShare
		if leads {
			m.share = leaderShare
		}
	}
}
