package prover

// The choice of a split, which is the search's: see [tree.Brancher].

import (
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// entered is a side of a split whose loss is not known yet.
type entered struct {
	branch   tree.Candidate
	side     tree.Side
	estimate float64 // before the split
}

// arrive tells the brancher what the side that was last entered has lost.
func (p *prover) arrive(estimate float64) {
	if e := p.entered; e != nil {
		p.brancher.Observe(e.branch, e.side, e.estimate-estimate)
	}
	p.entered = nil
}

// choose probes from a snapshot of the relaxation, and leaves it in that state. The case
// must have a free column.
func (p *prover) choose(estimate float64, start *lagrange.Snapshot) tree.Candidate {
	return p.brancher.Choose(p.relax.Branches(nil, true), func(f program.Fixing) (loss float64, possible bool) {
		defer p.partial.Undo(p.partial.Mark())
		if !p.partial.Apply(f) || !p.relax.Follow() {
			return math.Inf(1), false
		}
		defer p.relax.Restore(start)
		for range probeStrides {
			loss = estimate - p.relax.Improve().Estimate
		}
		return loss, true
	}, p.running)
}
