package search

import "github.com/gfactor/gfactor/dmatch/internal/search/regions"

// boundByRegions is for a program so large that one linear relaxation of it would take far
// longer than those of its parts. Each pass has larger regions, which lose less at their
// borders. Their solutions go to the heuristics, to be joined and repaired.
func (m *method) boundByRegions() {
	p, root := m.s.p, m.s.root
	m.share = leaderShare
	for count := p.Cols() / firstRegionCols; count >= leastRegions && m.unfinished(); count /= regionGrowth {
		partition := regions.Grow(m.clock, m.rng, p, count)
		if partition.Crossing > mostCrossing {
			return
		}
		partition.Split(root.WeightShares(), root.Typical())
		if bound, shares, ok := partition.Solve(m.clock, m.s.team, m.best, root.Prices()); ok {
			m.lower(bound)
			m.fractional = shares
		}
	}
}
