package prover

// Ways to close a freshly reduced case without prices. Each reports whether it did.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/divisibility"
	"github.com/gfactor/gfactor/internal/algo/dp"
	"github.com/gfactor/gfactor/internal/algo/exact"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// closeByObjective looks for an objective that falls short even with all its gainful
// columns. With no column left and none that falls short, the case is a better solution.
func (p *prover) closeByObjective() bool {
	for j, o := range p.objectives[:p.stage+1] {
		if j == p.stage {
			o.Least = p.cutoff()
		}
		for _, w := range o.Weights {
			o.Least -= max(w, 0)
		}
		if o.Least > 0 {
			multipliers := make([]int64, len(p.objectives)+p.partial.P.Rows())
			multipliers[j] = 1
			p.take(proof.Prices, multipliers...)
			p.take(proof.Close)
			return true
		}
	}
	if p.partial.P.Cols() == 0 && p.err == nil {
		p.err = ErrFalse
	}
	return p.err != nil
}

// closeByDivision counts, with the rows that allow no two sums in a row.
func (p *prover) closeByDivision() bool {
	prog := p.partial.P
	var system divisibility.System
	for r, d := range prog.Domains {
		var stride int64
		for in := range d.Intervals() {
			stride = exact.GCD(stride, exact.GCD(int64(in.Lo-d.Min()), int64(min(in.Hi-in.Lo, 1))))
		}
		if stride != 1 {
			system.AddRow(r, int64(d.Min()), stride)
			for _, t := range prog.Terms(program.Row(r)) {
				system.AddTerm(int32(t.Col), int64(t.Coef))
			}
		}
	}
	sum, found := system.Refute(prog.Cols())
	if !found {
		return false
	}
	args := make([]int64, 1+prog.Rows())
	args[0] = sum.Divisor
	for i, r := range sum.Rows {
		args[1+r] = (sum.Divisor + sum.Signs[i]) % sum.Divisor
	}
	return p.try(proof.Divide, args) == nil
}

// closeByElimination tries everything, if the dynamic program would find that cheap.
// A small program can be wide enough to take seconds that way, and yet need only a few
// splits. So those go first wherever the cost is out of proportion to the size.
func (p *prover) closeByElimination(atRoot bool) bool {
	// No solution beats an earlier objective, so one that falls short in any must lose
	// more by that than the later ones can give.
	multipliers, later := make([]int64, len(p.objectives)), 0.0
	for j, o := range slices.Backward(p.objectives[:p.stage+1]) {
		multiplier := math.Ceil(later*foldMargin) + 1
		later += float64(multiplier * mass(o))
		if later > maxMass {
			return false
		}
		multipliers[j] = int64(multiplier)
	}
	prog := *p.partial.P
	prog.ObjectiveConstraints = nil
	limit := float64(nodeEliminationEffort * float64(prog.Size()))
	if atRoot {
		limit = rootEliminationWork + float64(rootEliminationEffort*float64(prog.Size()))
	}
	p.clock.Spend(planWork * int64(prog.Size()))
	plan, err := dp.NewPlan(p.clock.Context(), &prog, dp.Options{Limits: dp.Limits{Work: limit, Bytes: eliminationBytes}, Threads: 1})
	if err != nil {
		return false
	}
	cost := eliminationSlowdown * plan.Cost().Work
	if dear := plan.Cost().Work > rootEliminationEffort*float64(prog.Size()); dear && !p.eager {
		p.giveUp = min(p.giveUp, p.clock.Now+int64(splittingShare*cost))
		return false
	}
	p.clock.Spend(int64(cost))
	return p.try(proof.Eliminate, appendRows(multipliers, plan.Order())) == nil
}

func appendRows(args []int64, rows []graph.Vertex) []int64 {
	for _, r := range rows {
		args = append(args, int64(r))
	}
	return args
}
