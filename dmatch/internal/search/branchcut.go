package search

// Branch and cut, beside the Lagrangian tree.
//
// Prices cannot see odd cycles or parity, and cutting planes can. Neither method is
// better everywhere, so the one with the lower bound leads, and gets most of the work.
// Where a dive has left a flow and solved it, the Lagrangian tree usually wins, and has
// a head start. If the columns lie in several dualised rows, only that remainder was a
// flow, and branch and cut leads once the head start is over. Under objective constraints
// it always leads: their multipliers move slowly, and cuts can round off their slack. So it does on a large graph with odd
// cycles, each of which the other tree would have to branch on.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/graph"
)

func (s *stage) startBranchAndCut(dived bool) *method {
	constrained := len(s.p.ObjectiveConstraints) > 0
	own := descent{bound: graph.MaxTotalWeight}
	m := s.start("branch-and-cut", func(m *method) {
		core, prices := m.core(m.cutoff)
		if core == nil {
			return
		}
		progress := func(res cuts.Result) {
			if res.Found && res.Weight+core.Offset > m.weight {
				m.offer(core.Lift(res.Chosen))
			}
			own.record(res.Bound+core.Offset, m.clock.Now)
			m.lower(own.bound)
		}
		progress(cuts.Solve(m.clock, core.Program, cuts.Options{
			Cutoff: func() graph.Weight { return m.cutoffIn(core) }, Progress: progress, Prices: prices,
			Team: s.team, Seed: s.opts.Seed, MemoryLimit: s.opts.MemoryLimit / 2,
		}))
	})
	leads := s.noFlow || constrained || !dived || !m.clock.Allows(lagrangianTree)
	m.share = leaderShare
	if !leads {
		m.share, m.notBefore = 1.0/leaderShare, headStart*s.rootWork
	}
	if !leads && s.root.IsCoupled() {
		leads, m.share, m.notBefore = true, leaderShare, coupledHeadStart*s.rootWork
	}
	m.review = func(_ int64, before standing) {
		onTrial := leads && own.falls < trialFalls && m.clock.Now < leaderShare*s.rootWork
		expected := own.expected(m.clock.Now)
		leads = constrained || s.oddCycles || onTrial || expected < float64(before.bound) || own.bound == before.bound && leads
		m.share = leaderShare
		if !leads {
			m.share = 1.0 / leaderShare
		}
		if gap := float64(before.bound + 1 - before.cutoff); !leads && own.falls >= trialFalls {
			m.share *= max(leastTrailing, gap/(gap+expected-float64(before.bound)))
		}
	}
	if !m.clock.Allows("leader-share") {
		m.share, m.notBefore, m.review = 1, 0, nil
	}
	return m
}

// descent is the course of a method's own bound.
type descent struct {
	bound    graph.Weight
	falls    int
	lastFall float64
	from, at int64 // the work at the last two falls
}

func (d *descent) record(bound graph.Weight, work int64) {
	if bound < d.bound {
		*d = descent{bound, d.falls + 1, float64(d.bound) - float64(bound), d.at, work}
	}
}

// expected returns the bound after two more falls like the last, or less as the next is
// overdue. The first few, to the value of the linear relaxation, say nothing of the pace.
func (d *descent) expected(work int64) float64 {
	if d.falls < trialFalls {
		return float64(d.bound)
	}
	return float64(d.bound) - 2*d.lastFall*float64(d.at-d.from)/float64(work-d.from+1)
}
