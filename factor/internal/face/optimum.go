package face

// This file cuts a problem down to the part that is in question, round one of its optima.

import (
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Optimum is a problem with one of its best solutions.
type Optimum struct {
	*problem.Problem
	// Amounts is indexed by edge, and Degrees by vertex and then by group.
	Amounts, Degrees []int32
}

// Copies returns how often an edge may be taken.
func (o *Optimum) Copies(id graph.EdgeID) int32 {
	if o.Capacities == nil {
		return 1
	}
	return o.Capacities[id]
}

// Range returns the range of a vertex, or of a group, which are numbered after them.
func (o *Optimum) Range(row int) problem.Range {
	if row < len(o.Ranges) {
		return o.Ranges[row]
	}
	return o.Groups[row-len(o.Ranges)].Range
}

// Graph returns the problem as a graph whose weights are the gains.
func (o *Optimum) Graph() graph.Graph {
	g := graph.Graph{Domains: make([]graph.Domain, len(o.Ranges)), Edges: make([]graph.Edge, len(o.Edges))}
	for v, r := range o.Ranges {
		g.Domains[v] = r.Domain()
	}
	for id, e := range o.Edges {
		g.Edges[id] = graph.Edge{U: e.U, V: e.V, Weight: graph.Weight(o.Gain.Of(e))}
		g.SetCapacity(graph.EdgeID(id), int(o.Copies(graph.EdgeID(id))))
	}
	for _, group := range o.Groups {
		g.Groups = append(g.Groups, graph.Group{Domain: group.Range.Domain(), Members: group.Members})
	}
	return g
}

// Part is what is left of a wider problem once most of its solution is fixed. Its gains
// are its weights, and it has only the vertices that its edges reach.
type Part struct {
	Optimum
	// Vertices gives the part's number for each of the wider problem's vertices that it has.
	Vertices map[graph.Vertex]graph.Vertex
	// Chains lists, by edge, the wider problem's edges that it stands for. If there are
	// several, each is taken at most once, and all are flipped together.
	Chains [][]graph.EdgeID
}

// Restrict returns the part of the given edges, in their order, in which each vertex's
// degree can move only in the given ways.
func (o *Optimum) Restrict(ids []graph.EdgeID, ways []Ways) *Part {
	p := newPart()
	for i, id := range ids {
		e := o.Edges[id]
		p.add(o, e.U, e.V, o.Gain.Of(e), ids[i:i+1:i+1])
	}
	p.close(o, ways)
	return p
}

func newPart() *Part {
	empty := &problem.Problem{Gain: problem.Gain{Scale: 1}}
	return &Part{Optimum: Optimum{Problem: empty}, Vertices: map[graph.Vertex]graph.Vertex{}}
}

// add gives p an edge between two vertices of o, which is taken as the first of its chain is.
func (p *Part) add(o *Optimum, u, v graph.Vertex, gain int64, chain []graph.EdgeID) {
	amount := o.Amounts[chain[0]]
	own := func(wider graph.Vertex) graph.Vertex {
		v, known := p.Vertices[wider]
		if !known {
			v = graph.Vertex(len(p.Degrees))
			p.Vertices[wider], p.Degrees = v, append(p.Degrees, 0)
		}
		p.Degrees[v] += amount
		return v
	}
	p.Edges = append(p.Edges, graph.Edge{U: own(u), V: own(v), Weight: graph.Weight(gain)})
	p.Capacities = append(p.Capacities, o.Copies(chain[0]))
	p.Amounts, p.Chains = append(p.Amounts, amount), append(p.Chains, chain)
}

// close gives p its ranges and groups, once it has its edges. ways may be nil, for all.
func (p *Part) close(o *Optimum, ways []Ways) {
	left := func(row int, degree int32) problem.Range {
		r, fixed := o.Range(row), o.Degrees[row]-degree
		return problem.Range{Lo: r.Lo - fixed, Hi: r.Hi - fixed, ByTwos: r.ByTwos}
	}
	p.Ranges = make([]problem.Range, len(p.Degrees))
	for wider, v := range p.Vertices {
		r := left(int(wider), p.Degrees[v])
		if ways != nil && ways[wider]&Rise == 0 {
			r.Hi = p.Degrees[v]
		}
		if ways != nil && ways[wider]&Fall == 0 {
			r.Lo = p.Degrees[v]
		}
		r.ByTwos = r.ByTwos && r.Lo < r.Hi
		p.Ranges[v] = r
	}
	for i, whole := range o.Groups {
		var members []graph.Vertex
		var degree int32
		for _, wider := range whole.Members {
			if v, known := p.Vertices[wider]; known {
				members, degree = append(members, v), degree+p.Degrees[v]
			}
		}
		if members != nil {
			p.Groups = append(p.Groups, problem.Group{Range: left(len(o.Ranges)+i, degree), Members: members})
			p.Degrees = append(p.Degrees, degree)
		}
	}
}
