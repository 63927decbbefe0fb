package prover

// Ways to close a freshly reduced case without prices. Each reports whether it did.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/graph"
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

// closeByDivision counts, as when exact degrees have an odd sum, or posts that take three
// each must seat a hundred. It adds up the rows that allow no two sums in a row, as far as
// columns connect them, with signs that cancel a spanning tree of those columns.
func (p *prover) closeByDivision() bool {
	prog := p.partial.P
	strides := make([]int64, prog.Rows())
	for r, d := range prog.Domains {
		for in := range d.Intervals() {
			strides[r] = exact.GCD(strides[r], exact.GCD(int64(in.Lo-d.Min()), int64(min(in.Hi-in.Lo, 1))))
		}
	}
	signs, coefs := make([]int64, prog.Rows()), make([]int64, prog.Cols())
	for first := range program.Row(prog.Rows()) {
		if signs[first] != 0 || strides[first] == 1 {
			continue
		}
		signs[first] = 1
		rows := []program.Row{first}
		var divisor, total int64
		for k := 0; k < len(rows); k++ {
			r := rows[k]
			divisor, total = exact.GCD(divisor, strides[r]), total+signs[r]*int64(prog.Domains[r].Min())
			for _, t := range prog.Terms(r) {
				coefs[t.Col] += signs[r] * int64(t.Coef)
				for _, u := range prog.Uses(t.Col) {
					if signs[u.Row] == 0 && strides[u.Row] != 1 {
						signs[u.Row], rows = -signs[r], append(rows, u.Row)
						if len(prog.Uses(t.Col)) > 2 { // a merged column, whose rows were on one side
							signs[u.Row] = signs[r]
						}
					}
				}
			}
		}
		for _, r := range rows {
			for _, t := range prog.Terms(r) {
				divisor, coefs[t.Col] = exact.GCD(divisor, coefs[t.Col]), 0
			}
		}
		if divisor == 0 {
			divisor = exact.Abs(total) + 1
		}
		if total%divisor != 0 {
			args := make([]int64, 1+prog.Rows())
			args[0] = divisor
			for _, r := range rows {
				args[1+r] = (divisor + signs[r]) % divisor
			}
			return p.try(proof.Divide, args) == nil
		}
	}
	return false
}

// closeByElimination tries everything, if the dynamic program would find that cheap.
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
	p.clock.Spend(int64(eliminationSlowdown * plan.Cost().Work))
	return p.try(proof.Eliminate, appendRows(multipliers, plan.Order())) == nil
}

func appendRows(args []int64, rows []graph.Vertex) []int64 {
	for _, r := range rows {
		args = append(args, int64(r))
	}
	return args
}
