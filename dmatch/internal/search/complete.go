package search

// Finishing a solution once every gap is decided.

import (
	"context"

	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// complete returns a good solution of a program that has no questions left, or
// nil. A network and a graph are solved exactly.
func (l *lane) complete(p *program.Program, prices []float64, least graph.Weight) []bool {
	if n, ok := asNetwork(p); ok {
		chosen, work := n.solve(l.ctx, prices)
		l.spent += work
		return chosen
	}
	l.odd = true
	if g, ok := asGraph(p); ok {
		l.spent += 300 * int64(p.Size())
		return bestFactor(l.ctx, g)
	}
	res := cuts.Solve(l.ctx, p, cuts.Options{Least: least, HasLeast: true, Prices: prices, Threads: 1, Work: 100_000 + 3000*int64(p.Size())})
	l.spent += res.Work
	return res.Chosen
}

// asGraph returns the graph whose edges are the columns, if each has two ends at
// most. A missing end becomes a vertex of its own.
func asGraph(p *program.Program) (*graph.Graph, bool) {
	if len(p.Floors) > 0 {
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
	return choose(len(g.Edges), res.Edges)
}

// choose turns a list of edges into a choice of columns.
func choose(cols int, edges []graph.EdgeID) []bool {
	chosen := make([]bool, cols)
	for _, id := range edges {
		chosen[id] = true
	}
	return chosen
}
