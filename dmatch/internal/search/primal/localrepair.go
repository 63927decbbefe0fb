package primal

// Repairing a choice that is nearly a solution, by neighbourhoods.
//
// Each unmet row becomes the centre of a small ball, in which branch and cut looks for
// the heaviest choice that meets it. Other unmet rows of the ball are met too, or keep
// their sums. No row that was met is broken, so the unmet ones only get fewer. A row whose
// ball has no such choice gets a larger one in the next pass. The cost is that of the
// balls, however large the program.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Repair adopts a choice of columns, and returns a solution near it. It returns nil if
// it finds none within so much work, and Adopt must then come before Step.
func (n *Neighbourhoods) Repair(chosen []bool, work int64) []bool {
	if chosen == nil {
		return nil
	}
	n.Adopt(chosen)
	n.maxLoss = math.MaxFloat32
	var unmet []program.Row
	for r := range program.Row(n.p.Rows()) {
		if !n.meets(r) {
			unmet = append(unmet, r)
		}
	}
	deadline := n.clock.Now + work
	for size := firstRepairColumns; len(unmet) > 0; size = min(size*repairGrowth, n.p.Cols()) {
		for rest := unmet; len(rest) > 0; {
			if n.clock.Now > deadline || !n.clock.Running() {
				return nil
			}
			var balls []ball
			for ; len(rest) > 0 && len(balls) < n.batch(size); rest = rest[1:] {
				if !n.meets(rest[0]) {
					balls = append(balls, n.ballToMeet(rest[0], size))
				}
			}
			n.solve(balls)
			for i := range balls {
				n.applyRepair(&balls[i])
			}
		}
		unmet = slices.DeleteFunc(unmet, n.meets)
	}
	return n.Solution()
}

func (n *Neighbourhoods) ballToMeet(centre program.Row, size int) ball {
	b := n.extract(n.grow(centre, size))
	b.cutoff, b.sub.ObjectiveConstraints = -graph.MaxTotalWeight, nil
	for i, r := range b.rows {
		if r != centre && !n.meets(r) {
			sum := b.sub.Sum(program.Row(i), b.was)
			b.sub.Domains[i] = graph.NewDomain(append(slices.Collect(b.sub.Domains[i].Intervals()), graph.Interval{Lo: sum, Hi: sum})...)
		}
	}
	return b
}

// applyRepair makes a ball's changes, unless earlier balls of its batch are in their way.
func (n *Neighbourhoods) applyRepair(b *ball) {
	sums := make([]int32, len(b.rows))
	for i, r := range b.rows {
		sums[i] = n.sums[r]
	}
	changed := n.changes(b)
	n.flipAll(changed)
	for i, r := range b.rows {
		if n.sums[r] != sums[i] && !n.meets(r) {
			n.flipAll(changed)
			return
		}
	}
}
