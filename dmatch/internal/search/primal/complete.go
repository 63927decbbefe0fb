package primal

// Finishing a solution once every gap is decided.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Complete takes the nearer side of every candidate, and solves what is left.
func (d *Diver) Complete(cutoff graph.Weight) []bool {
	a := d.Partial()
	defer a.Undo(a.Mark())
	prices := d.Prices()
	for _, c := range d.fractional(lagrange.AllOpen) {
		a.Apply(c.Fixing(c.Nearer()))
	}
	d.FixInactiveOut()
	return d.solveRemainder(d.reduce(), prices, cutoff)
}

// reduce returns what the partial assignment leaves, or nil if it is infeasible.
func (d *Diver) reduce() *program.Reduction {
	d.Clock().Spend(program.ReduceWork * int64(d.Partial().P.Size()))
	red, _ := d.Partial().Reduce()
	return red
}

// solveRemainder solves a reduction that has no gaps left, or passes nil through. A
// flow and a matching are solved exactly, and anything else within a fixed effort.
func (d *Diver) solveRemainder(red *program.Reduction, prices []float64, cutoff graph.Weight) []bool {
	c := d.Clock()
	if red == nil || !c.Running() {
		return nil
	}
	p := red.Program
	if n, ok := asNetwork(c, p); ok {
		return red.Lift(n.solve(red.Prices(prices)))
	}
	d.NoFlow = true
	if g := AsGraph(p); g != nil && g.IsPlain() {
		return red.Lift(g.solve(c, g.Domains))
	}
	return red.Lift(cuts.Solve(c, p, cuts.Options{
		Cutoff: func() graph.Weight { return cutoff - red.Offset }, Prices: red.Prices(prices),
		Solo: true, Work: min(leastRemainderWork+remainderEffort*int64(p.Size()), mostRemainderWork),
	}).Chosen)
}
