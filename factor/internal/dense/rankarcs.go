package dense

// This file lists each row's columns in the order of their reduced costs.
//
// No reduced cost is negative, and an assignment's excess over the cheapest is the sum
// of its reduced costs and of the prices of the columns that it leaves unused. So the
// first assignments use only the first few columns of each row, and the rest of a row
// is sorted only if a search comes to it. Reduced costs are worked out exactly and then
// rounded, so that huge duals do not blur them.

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// firstArcs is how many columns of each row are listed at the start.
const firstArcs = 12

// arc is a column that a row may take.
type arc struct {
	cost   float64 // reduced
	column int32
}

// arcTable is a matrix, reduced by the duals of its cheapest assignment.
type arcTable struct {
	*Matrix
	duals    *refinement
	prices   []float64 // by column, with those for staying out
	arcs     [][]arc   // by row: the cheapest, in order
	complete []bool    // by row: it has no other arcs
}

func newArcTable(s *Solver) arcTable {
	duals, last := s.refiner(), s
	if len(duals.levels) > 0 {
		last = &duals.solver
	}
	duals.push(last, 0)
	t := arcTable{Matrix: s.Matrix, duals: duals, prices: make([]float64, s.Columns+len(s.Outside))}
	for _, j := range s.columnOf {
		if j != Out {
			t.prices[j] = duals.priceOf(j).down()
		}
	}
	return t
}

// column returns the table's number for column j of row i, which may be Out.
func (t *arcTable) column(i, j int) int32 {
	if j == Out {
		return int32(t.Columns + i)
	}
	return int32(j)
}

// isWhole reports whether all the reduced costs and prices are whole numbers.
func (t *arcTable) isWhole() bool {
	isFraction := func(x float64) bool { return x != math.Trunc(x) }
	for _, l := range t.duals.levels {
		if isFraction(l.left) || slices.ContainsFunc(l.prices, isFraction) {
			return false
		}
	}
	return t.Matrix.isWhole()
}

// appendArcs appends all the arcs of row i.
func (t *arcTable) appendArcs(arcs []arc, i int) []arc {
	if t.hasOutside() && t.Outside[i] < infinity {
		arcs = append(arcs, arc{positive(t.duals.reduced(t.Matrix, i, Out).down()), t.column(i, Out)})
	}
	only, l := len(t.duals.levels) == 1, &t.duals.levels[0]
	least := l.least[i]
	for j, cost := range t.Row(i) {
		if cost > MaxCost {
			continue
		}
		// With one level, two differences are close enough, unless they cancel.
		offer := twoSum(cost, l.prices[j])
		high, low := offer.rounded-least.rounded, offer.rest-least.rest
		reduced := high + low
		if !only || 2*reduced < math.Abs(low) {
			reduced = t.duals.reduced(t.Matrix, i, j).down()
		}
		arcs = append(arcs, arc{positive(reduced), int32(j)})
	}
	return arcs
}

// list finds the first arcs of every row.
func (t *arcTable) list(ctx context.Context) error {
	t.arcs, t.complete = make([][]arc, t.Rows), make([]bool, t.Rows)
	var all []arc
	room := make([]arc, firstArcs*t.Rows)
	for i := range t.arcs {
		if err := ctx.Err(); err != nil {
			return err
		}
		all = t.appendArcs(all[:0], i)
		best := room[i*firstArcs:][:0:firstArcs]
		for _, a := range all {
			if len(best) < firstArcs {
				best = append(best, a)
			} else if a.cost >= best[firstArcs-1].cost {
				continue
			}
			k := len(best) - 1
			for ; k > 0 && best[k-1].cost > a.cost; k-- {
				best[k] = best[k-1]
			}
			best[k] = a
		}
		t.arcs[i], t.complete[i] = best, len(all) <= firstArcs
	}
	return nil
}

// finish lists all the arcs of row i. Those that were listed stay the first.
func (t *arcTable) finish(i int32) []arc {
	t.arcs[i], t.complete[i] = t.appendArcs(nil, int(i)), true
	slices.SortStableFunc(t.arcs[i], func(a, b arc) int { return cmp.Compare(a.cost, b.cost) })
	return t.arcs[i]
}
