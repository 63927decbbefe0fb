package primal

// Finishing a solution once every gap is decided.

import (
	"context"

	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/factor"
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
	if g, ok := asGraph(p); ok {
		c.Spend(factorWork * int64(p.Size()))
		return red.Lift(bestFactor(c.Context(), g))
	}
	return red.Lift(cuts.Solve(c, p, cuts.Options{
		Cutoff: func() graph.Weight { return cutoff - red.Offset }, Prices: red.Prices(prices),
		Solo: true, Work: min(leastRemainderWork+remainderEffort*int64(p.Size()), mostRemainderWork),
	}).Chosen)
}

// asGraph returns the graph whose edges are the columns, if each has two ends at
// most. A missing end becomes a vertex of its own. The way back to a graph is worth
// its copy: the factor engine takes odd cycles far faster than cuts do.
func asGraph(p *program.Program) (*graph.Graph, bool) {
	if len(p.ObjectiveConstraints) > 0 {
		return nil, false
	}
	g := &graph.Graph{Domains: p.Domains[:p.Rows():p.Rows()], Edges: make([]graph.Edge, 0, p.Cols())}
	ends := make([]graph.Vertex, 0, 2)
	for c, w := range p.Weights {
		ends = ends[:0]
		for _, u := range p.Uses(program.Col(c)) {
			if u.Coef != 1 || len(ends) == 2 {
				return nil, false
			}
			ends = append(ends, graph.Vertex(u.Row))
		}
		for len(ends) < 2 {
			ends = append(ends, g.AddVertex("", graph.AtMostOne()))
		}
		g.AddEdge(ends[0], ends[1], w)
	}
	return g, true
}

// bestFactor returns nil if the factor engine gives no solution, whatever the
// cause: the tree does not rely on it.
func bestFactor(ctx context.Context, g *graph.Graph) []bool {
	res, err := factor.Solve(ctx, g, factor.Options{Threads: 1})
	if err != nil {
		return nil
	}
	return program.Choice(len(g.Edges), res.Edges)
}
