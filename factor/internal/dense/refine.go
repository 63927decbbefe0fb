package dense

// This file finds the best assignment where huge costs have swamped the small ones.
//
// If a cost of 1e18 must be chosen, some prices are about as large, and a float that
// holds such a price plus a cost of 0.5 has lost the cost. The assignment is then right
// in its leading digits only, and its gap says so. But taking the duals from the costs
// changes every assignment's total alike. Done without rounding, it leaves a residual
// matrix in which every entry that matters is no larger than the gap. Solving that
// gains another forty bits or so, and the step is repeated until the gap is noise.
// This is iterative refinement, as Gleixner, Steffy and Wolter use it for linear programs.
//
// Each residual matrix is a relaxation, so that its gap holds for the real costs:
//   - Its entries are rounded down. What that takes from the chosen ones joins the gap.
//   - Entries are cut down to a ceiling of twice the gap, at which no better
//     assignment can afford them.
//   - If columns may stay unused, a price is also what leaving its column unused would
//     forgo. So a price is taken out only as far as it passes the ceiling.

import (
	"context"
	"slices"
)

// level is the duals that one round takes from the costs.
type level struct {
	least  []sum     // by row
	prices []float64 // by column
	left   float64   // what stays of each price; unless it is 0, lower prices stay whole
}

// refinement is the memory of refine.
type refinement struct {
	levels   []level
	residual Matrix
	solver   Solver
	scratch  expansion
}

// refine improves the answer until it is precise. The duals stay as they are: they are
// as good a bound as floats of their size can give.
func (s *Solver) refine(ctx context.Context) (*Solution, error) {
	r := s.refiner()
	s.warm = false // the prices cannot tell the new assignment from the old
	r.residual.Resize(s.Rows, s.Columns, s.hasOutside())
	for last := s; !s.isPrecise(); last = &r.solver {
		ceiling, left := 2*s.answer.Gap, 0.0
		if ceiling > MaxCost/2 {
			return &s.answer, ErrBlurred
		}
		if !s.isPerfect() {
			left = ceiling
		}
		r.push(last, left)
		if err := r.reduce(ctx, s.Matrix, last, ceiling); err != nil {
			return nil, err
		}
		r.solver.Reset(&r.residual)
		if err := r.solver.solveCold(ctx); err != nil {
			return nil, err
		}
		better := &r.solver.answer
		gap := r.gapOf(s.Matrix, better)
		if gap > s.answer.Gap/2 {
			return &s.answer, ErrBlurred
		}
		for i, j := range better.Columns {
			s.columnOf[i], s.held[i] = j, s.At(i, j)
		}
		s.answer.Gap = gap
	}
	return &s.answer, nil
}

func (s *Solver) refiner() *refinement {
	if s.refinement == nil {
		s.refinement = &refinement{solver: Solver{eager: s.eager}}
	}
	return s.refinement
}

// push adds the duals of a solver to the levels.
func (r *refinement) push(from *Solver, left float64) {
	r.levels = slices.Grow(r.levels, 1)[:len(r.levels)+1]
	l := &r.levels[len(r.levels)-1]
	l.least, l.prices, l.left = Resized(l.least, from.Rows), append(l.prices[:0], from.prices...), left
	for i, p := range from.proofs {
		l.least[i] = p.least
	}
}

// reduce makes the residual matrix of m. The matrix of last, which may be the residual
// one itself, shows at little cost which entries are far above the ceiling.
func (r *refinement) reduce(ctx context.Context, m *Matrix, last *Solver, ceiling float64) error {
	entry := func(i, j int) float64 {
		if m.At(i, j) == infinity {
			return ceiling
		}
		return min(ceiling, r.reduced(m, i, j).down())
	}
	for i, p := range last.proofs {
		if err := ctx.Err(); err != nil {
			return err
		}
		far, row := addUp(p.least.up(), 2*ceiling), r.residual.Row(i)
		for j, cost := range last.Row(i) {
			row[j] = ceiling
			if cost+last.prices[j] <= far {
				row[j] = entry(i, j)
			}
		}
		if m.hasOutside() {
			r.residual.Outside[i] = entry(i, Out)
		}
	}
	return nil
}

// reduced returns a finite entry of m less the duals of all levels, until the next call.
func (r *refinement) reduced(m *Matrix, i, j int) expansion {
	e := r.priceOf(j).plus(m.At(i, j))
	for k := range r.levels {
		least := r.levels[k].least[i]
		e = e.plus(-least.rounded).plus(-least.rest)
	}
	r.scratch = e
	return e
}

// priceOf returns what all levels have taken out of the price of column j, until the
// next call.
func (r *refinement) priceOf(j int) expansion {
	e := r.scratch[:0]
	for k := range r.levels {
		if l := &r.levels[k]; j != Out && (l.left == 0 || l.prices[j] > l.left) {
			e = e.plus(l.prices[j]).plus(-l.left)
		}
	}
	r.scratch = e
	return e
}

// gapOf returns the gap in m of a solution of the residual matrix.
func (r *refinement) gapOf(m *Matrix, s *Solution) float64 {
	gap := s.Gap
	for i, j := range s.Columns {
		if m.At(i, j) == infinity {
			return infinity
		}
		r.scratch = r.reduced(m, i, j).plus(-s.Costs[i])
		gap = addUp(gap, r.scratch.up())
	}
	for j, row := range r.solver.rowOf {
		if row < 0 {
			gap = addUp(gap, r.priceOf(j).up())
		}
	}
	return gap
}
