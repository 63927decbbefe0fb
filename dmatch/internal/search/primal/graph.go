package primal

// A program as a graph, for the factor engine.
//
// Each row is a vertex and each column an edge. A column with fewer than two ends gets
// vertices of its own for the rest. One with more becomes a hub: a vertex that takes an edge
// to each of its ends, or none at all.
//
// The engine takes any domain that is an interval or goes in steps of two. So it solves the
// whole program exactly, odd sets and all, once each vertex is confined to such a piece of
// its domain, or is allowed the hull of it.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Graph is a program without its objective constraints. Its first vertices are the rows,
// and its first edges the columns.
type Graph struct {
	graph.Graph
	p       *program.Program
	columns []program.Col // by edge
	hubs    []hub
}

type hub struct {
	column program.Col
	vertex graph.Vertex
}

// AsGraph returns p as a graph, or nil if most of that would be hubs.
func AsGraph(p *program.Program) *Graph {
	g := &Graph{p: p}
	g.Domains = p.Domains[:p.Rows():p.Rows()]
	g.Edges, g.columns = make([]graph.Edge, 0, p.Cols()), make([]program.Col, 0, p.Cols())
	var spokes []graph.Edge
	var ends []graph.Vertex
	var owners []program.Col
	for i, w := range p.Weights {
		c := program.Col(i)
		ends = ends[:0]
		for _, u := range p.Uses(c) {
			if p.Cols()+len(spokes)+int(u.Coef) > mostEdgesPerColumn*p.Cols()+2 {
				return nil
			}
			for range u.Coef {
				ends = append(ends, graph.Vertex(u.Row))
			}
		}
		if len(ends) > 2 {
			centre := g.AddVertex("", graph.Quota(len(ends), len(ends)))
			for _, v := range ends[1:] {
				spokes, owners = append(spokes, graph.Edge{U: centre, V: v}), append(owners, c)
			}
			g.hubs, ends = append(g.hubs, hub{c, centre}), append(ends[:1], centre)
		}
		for len(ends) < 2 {
			ends = append(ends, g.AddVertex("", graph.AtMostOne()))
		}
		g.AddEdge(ends[0], ends[1], w)
		g.columns = append(g.columns, c)
	}
	g.Edges, g.columns = append(g.Edges, spokes...), append(g.columns, owners...)
	return g
}

// IsPlain reports whether the graph's edges are just the program's columns, and its
// solutions the program's.
func (g *Graph) IsPlain() bool { return len(g.hubs) == 0 && len(g.p.ObjectiveConstraints) == 0 }

// solve returns the best columns for the given domains. It returns nil if the engine gives
// none, whatever the cause: no proof rests on that.
func (g *Graph) solve(c *clock.Clock, domains []graph.Domain) []bool {
	c.Spend(factorWork * int64(len(g.Edges)+len(domains)))
	best, err := factor.Solve(c.Context(), &graph.Graph{Domains: domains, Edges: g.Edges}, factor.Options{Threads: 1})
	if err != nil {
		return nil
	}
	return program.Choice(len(g.Edges), best.Edges)[:g.p.Cols()]
}

// solveAgain solves, and bills the clock.
func solveAgain(c *clock.Clock, s *factor.Solver) (factor.Solution, error) {
	before := s.Work()
	best, err := s.Solve(c.Context())
	c.Spend(s.Work() - before)
	return best, err
}

// degrees returns, by vertex, the sum of some shares by column.
func (g *Graph) degrees(shares []float32) []float32 {
	degrees := make([]float32, g.Order())
	for id, e := range g.Edges {
		x := shares[g.columns[id]]
		degrees[e.U] += x
		degrees[e.V] += x
	}
	return degrees
}

// piece returns the degrees of d that the engine can take together with k, which is one of
// them: those that steps of one reach, or else steps of two. twosFirst tries those first.
func piece(d graph.Domain, k int, twosFirst bool) graph.Domain {
	if !d.HasGaps() || d.InStepsOfTwo() {
		return d
	}
	steps := [2]int{1, 2}
	if twosFirst {
		steps = [2]int{2, 1}
	}
	for _, step := range steps {
		lo, hi := k, k
		for d.Contains(lo - step) {
			lo -= step
		}
		for d.Contains(hi + step) {
			hi += step
		}
		if lo < hi && step == 1 {
			return graph.Between(lo, hi)
		}
		if lo < hi {
			return byTwos(lo, hi)
		}
	}
	return graph.Exactly(k)
}

func byTwos(lo, hi int) graph.Domain {
	return [2]graph.Domain{graph.Even(), graph.Odd()}[lo%2].Within(lo, hi)
}

// nearest returns the degree of d, which is not empty, that is closest to x.
func nearest(d graph.Domain, x float32) int {
	below, hasBelow := d.Floor(int(x))
	above, hasAbove := d.Ceil(int(x) + 1)
	if !hasBelow || (hasAbove && float32(above)-x < x-float32(below)) {
		return above
	}
	return below
}
