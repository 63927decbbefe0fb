package factor

import (
	"slices"

	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Applies returns nil if [Solve] can take g, in time linear in its size.
//
// Cut down to the degrees that its vertex can reach, each domain must be an
// interval or go in steps of two. Groups must be disjoint, with intervals as
// their domains, and may only lie on one side of a bipartite component in which
// every domain is an interval. Otherwise the error names the first vertex or
// group at fault, and matches [errors.ErrUnsupported].
func Applies(g *graph.Graph) error {
	_, err := newPlan(g)
	return err
}

// plan is a graph as the engines see it.
type plan struct {
	g        *graph.Graph
	threads  int
	ranges   []problem.Range // by vertex
	groups   []problem.Group
	degrees  []int32        // by vertex
	sides    []network.Side // by vertex; nil if there is no flow network
	mixed    bool           // whether some vertices are on neither side
	hopeless *Barrier       // a vertex or group that can reach no allowed degree
}

func newPlan(g *graph.Graph) (*plan, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	p := &plan{g: g, ranges: make([]problem.Range, g.Order())}
	degrees := make([]int32, g.Order())
	p.degrees = degrees
	for _, e := range g.Edges {
		degrees[e.U]++
		degrees[e.V]++
	}
	for v, d := range g.Domains {
		r, ok := rangeOf(d, int(degrees[v]))
		if !ok {
			return nil, unsupported("the domain %v of vertex %q is neither an interval nor in steps of two", d, g.Name(graph.Vertex(v)))
		}
		p.ranges[v] = r
		if r.Lo > r.Hi && p.hopeless == nil {
			p.hopeless = &Barrier{Short: []graph.Vertex{graph.Vertex(v)}}
		}
	}
	if len(g.Groups) > 0 {
		return p, p.placeGroups()
	}
	if !slices.ContainsFunc(p.ranges, func(r problem.Range) bool { return r.ByTwos }) {
		p.sides = bipartition(g)
	}
	return p, nil
}

// rangeOf returns the degrees of d up to most, if they form a range. Lo passes
// Hi if there are none.
func rangeOf(d graph.Domain, most int) (r problem.Range, ok bool) {
	if !d.HasGaps() {
		return problem.Range{Lo: int32(d.Min()), Hi: int32(min(d.Max(), most))}, true
	}
	d = d.Within(0, most)
	r = problem.Range{Lo: int32(d.Min()), Hi: int32(d.Max()), ByTwos: d.HasGaps()}
	if r.ByTwos {
		next := d.Min()
		for in := range d.Intervals() {
			if in.Lo != next || in.Hi != next {
				return r, false
			}
			next += 2
		}
	}
	return r, true
}

// placeGroups sends each component with a group to the flow network.
func (p *plan) placeGroups() error {
	g := p.g
	colours := newColouring(g.Order())
	for _, e := range g.Edges {
		colours.join(e.U, e.V, true)
	}
	grouped := make([]bool, g.Order())
	for i, group := range g.Groups {
		most := 0
		for _, v := range group.Members {
			if grouped[v] {
				return unsupported("vertex %q is in %s and in an earlier group", g.Name(v), groupName(g, i))
			}
			grouped[v], most = true, most+int(p.degrees[v])
			colours.join(group.Members[0], v, false)
		}
		r, ok := rangeOf(group.Domain, most)
		if !ok || r.ByTwos {
			return unsupported("the domain %v of %s is not an interval", group.Domain, groupName(g, i))
		}
		p.groups = append(p.groups, problem.Group{Range: r, Members: group.Members})
		if r.Lo > r.Hi && p.hopeless == nil {
			p.hopeless = &Barrier{ShortGroups: []int{i}}
		}
	}
	inFlow := make([]bool, g.Order()) // by component
	for i, group := range g.Groups {
		if len(group.Members) > 0 {
			root, _ := colours.find(group.Members[0])
			inFlow[root] = true
			if colours.odd[root] {
				return unsupported("%s does not lie on one side of a bipartite graph", groupName(g, i))
			}
		}
	}
	p.sides = make([]network.Side, g.Order())
	for v := range graph.Vertex(g.Order()) {
		switch root, side := colours.find(v); {
		case !inFlow[root]:
			p.mixed = true
		case p.ranges[v].ByTwos:
			return unsupported("the domain %v of vertex %q has gaps, and its component has a group", g.Domains[v], g.Name(v))
		default:
			p.sides[v] = side
		}
	}
	return nil
}

// bipartition returns the side of each vertex, or nil at the first odd cycle.
func bipartition(g *graph.Graph) []network.Side {
	colours := newColouring(g.Order())
	for _, e := range g.Edges {
		if !colours.join(e.U, e.V, true) {
			return nil
		}
	}
	sides := make([]network.Side, g.Order())
	for v := range sides {
		_, sides[v] = colours.find(graph.Vertex(v))
	}
	return sides
}

// colouring is a union-find structure that keeps each component two-coloured.
type colouring struct {
	parent []graph.Vertex // or, at a root, its size negated
	turn   []network.Side // right if a vertex and its parent differ in colour
	odd    []bool         // by root: whether no two-colouring exists
}

func newColouring(n int) colouring {
	return colouring{slices.Repeat([]graph.Vertex{-1}, n), make([]network.Side, n), make([]bool, n)}
}

// find returns the root of v, and the side of v if the root is on the left.
func (c colouring) find(v graph.Vertex) (graph.Vertex, network.Side) {
	root, s := v, network.Left
	for ; c.parent[root] >= 0; root = c.parent[root] {
		s *= c.turn[root]
	}
	if root != v {
		c.parent[v], c.turn[v] = root, s
	}
	return root, s
}

// join gives u and v different colours, or the same, and reports whether it could.
func (c colouring) join(u, v graph.Vertex, differ bool) bool {
	u, turn := c.find(u)
	v, other := c.find(v)
	turn *= other
	if differ {
		turn = -turn
	}
	if u == v {
		c.odd[u] = c.odd[u] || turn == network.Right
		return turn == network.Left
	}
	if c.parent[u] > c.parent[v] {
		u, v = v, u
	}
	c.parent[u] += c.parent[v]
	c.parent[v], c.turn[v], c.odd[u] = u, turn, c.odd[u] || c.odd[v]
	return true
}
