package primal

// Dive and repair.
//
// Once every gap is decided, what remains may have no solution: the posts that were
// opened can want a few more applicants than there are. Repair finds such sets of
// posts by a flow, and closes in each the one that the relaxation was least sure of.
//
// [Diver.Mend] and [Neighbourhoods.Repair] take more programs, but do not replace this. With costs
// of opening or with teams, they end further from the optimum or find nothing.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Repair is like Complete, but goes against the relaxation where a solution needs that.
func (d *Diver) Repair(cutoff graph.Weight) []bool {
	a, prices := d.Partial(), d.Prices()
	start := a.Mark()
	defer a.Undo(start)
	candidates := d.fractional(lagrange.AllOpen)
	slices.SortStableFunc(candidates, func(p, q tree.Candidate) int { return cmp.Compare(q.Share, p.Share) })
	activeOnly := true
	for attempt := 0; attempt < maxRepairs && d.Clock().Running(); attempt++ {
		a.Undo(start)
		if activeOnly {
			d.FixInactiveOut()
		}
		var red *program.Reduction
		if a.Propagate() && decideInTurn(a, candidates) {
			red = d.reduce()
		}
		if chosen := d.solveRemainder(red, prices, cutoff); chosen != nil {
			return chosen
		}
		if red == nil || !d.closeOverdrawn(candidates, red, prices) {
			if !activeOnly {
				break
			}
			activeOnly = false
		}
	}
	return nil
}

// decideInTurn takes the nearer side of each candidate, or the other if that is a
// contradiction. It reports false if both are. A column in any use at all is tried,
// since a team that is spread over many posts is near to none of them.
func decideInTurn(a *program.Partial, candidates []tree.Candidate) bool {
	for _, c := range candidates {
		before, side := a.Mark(), c.Nearer()
		if !c.Var.IsRow() && c.Share > lagrange.Undecided {
			side = tree.Up
		}
		a.Apply(c.Fixing(side))
		if a.Propagate() {
			continue
		}
		a.Undo(before)
		a.Apply(c.Fixing(side.Other()))
		if !a.Propagate() {
			return false
		}
	}
	return true
}

// closeOverdrawn turns downward enough of the candidates, which are by falling share,
// for a network's lower bounds to be met. It reports whether it turned any.
func (d *Diver) closeOverdrawn(candidates []tree.Candidate, red *program.Reduction, prices []float64) bool {
	n, ok := asNetwork(d.Clock(), red.Program)
	if !ok {
		return false
	}
	// A row's weakest upward candidate is its last.
	weakest := slices.Repeat([]int{-1}, d.Partial().P.Rows())
	for i, c := range candidates {
		if c.Var.IsRow() && c.Nearer() == tree.Up {
			weakest[c.Var.Row()] = i
		}
	}
	rows := n.overdrawn(red.Prices(prices), func(row program.Row) int { return weakest[red.Origin[row]] })
	for _, row := range rows {
		candidates[weakest[red.Origin[row]]].Share = 0
	}
	return len(rows) > 0
}
