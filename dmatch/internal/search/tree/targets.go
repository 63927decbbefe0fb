package tree

// Closing a gap in rounds.
//
// A round asks only for solutions that reach a target just under the bound. At such
// a cutoff, reduced costs fix most columns, and little is left to search. If the
// round finds a solution, its best is optimal. If not, the bound falls below the
// target, and the next round aims lower. The work grows about exponentially with the
// distance, so the steps are sized to make each round cost a few times the last, and
// all of them together a few times the final one.

import (
	"math"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/portable"
)

// Targets chooses the cutoffs of the rounds.
type Targets struct {
	// Step is how far under the bound the next round aims.
	Step float64
	// LastWork is the work of the last round, or 0.
	LastWork int64
}

// Next returns the next round's target, which is the cutoff itself once that is near.
func (t *Targets) Next(bound, cutoff graph.Weight) graph.Weight {
	step := max(1, t.Step)
	if float64(bound-cutoff+1) > lastStep*step {
		return bound + 1 - graph.Weight(math.Round(step))
	}
	return cutoff
}

// Done sizes the next step by the work of the round that has ended.
func (t *Targets) Done(work int64) {
	if t.LastWork > 0 {
		change := float64(maxStepChange)
		if work > t.LastWork {
			change = portable.Log(roundGrowth) / portable.Log(float64(work)/float64(t.LastWork))
		}
		t.Step = max(1, t.Step) * min(max(change, 1.0/maxStepChange), maxStepChange)
	}
	t.LastWork = work
}
