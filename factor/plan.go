package factor

import (
	"slices"

	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

// Applies returns nil if [Solve] can take g, in time linear in its size.
//
// Cut down to the degrees that its vertex can reach, each domain must be an
// interval or go in steps of two. Groups must be disjoint, with intervals as
// their domains, and may only lie on one side of a bipartite component in which
// every domain is an interval. Otherwise the error names the first vertex or
// group at fault, and matches [errors.ErrUnsupported]. Edges may have any capacities,
// and one with the capacity 0 counts as absent.
func Applies(g *graph.Graph) error {
	if err := g.Validate(); err != nil {
		return err
	}
	_, err := newPlan(g, 1)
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

	capacities []int32 // by edge: its copies; nil if each has one

	// If keeps is set, each solve adds to kept what a [Solver] needs to go on from it.
	keeps bool
	kept  []level
}

// newPlan takes a graph that is valid, but for the limits on its weights. It fails only
// if the engines do not apply.
func newPlan(g *graph.Graph, threads int) (*plan, error) {
	p := &plan{g: g, threads: threads, ranges: make([]problem.Range, g.Order())}
	degrees := make([]int32, g.Order())
	p.degrees = degrees
	for _, e := range g.Edges {
		degrees[e.U]++
		degrees[e.V]++
	}
	reach := p.countCopies()
	for v, d := range g.Domains {
		r, ok := rangeOf(d, int(reach[v]))
		if !ok {
			return nil, unsupported("the domain %v of vertex %q is neither an interval nor in steps of two", d, g.Name(graph.Vertex(v)))
		}
		p.ranges[v] = r
		if r.Lo > r.Hi && p.hopeless == nil {
			p.hopeless = &Barrier{Short: []graph.Vertex{graph.Vertex(v)}}
		}
	}
	if len(g.Groups) > 0 {
		return p, p.placeGroups(reach)
	}
	if !slices.ContainsFunc(p.ranges, func(r problem.Range) bool { return r.ByTwos }) {
		p.sides = bipartition(g)
	}
	return p, nil
}

// countCopies sets the capacities, and returns the degree that each vertex can reach, up
// to [graph.Unbounded].
func (p *plan) countCopies() (reach []int32) {
	g := p.g
	if !g.HasCapacities() {
		return p.degrees
	}
	capacities, sums, plain := make([]int32, len(g.Edges)), make([]int64, g.Order()), true
	most := make([]int32, g.Order())
	for v, d := range g.Domains {
		most[v] = int32(max(1, d.Max()))
	}
	for id, e := range g.Edges {
		copies := min(int32(g.Capacity(graph.EdgeID(id))), most[e.U], most[e.V]) // as copiesOf gives, but sooner
		if e.U == e.V {
			copies = copiesOf(g, graph.EdgeID(id))
		}
		capacities[id], plain = copies, plain && copies == 1
		sums[e.U] += int64(copies)
		sums[e.V] += int64(copies)
	}
	reach = most
	for v, sum := range sums {
		reach[v] = int32(min(sum, graph.Unbounded))
	}
	if !plain {
		p.capacities = capacities
	}
	return reach
}

// copiesOf returns the capacity of an edge. One above 1 is cut down to what is usable, but not below 1.
func copiesOf(g *graph.Graph, id graph.EdgeID) int32 {
	if capacity := g.Capacity(id); capacity <= 1 {
		return int32(capacity)
	}
	return int32(max(1, g.Usable(id)))
}

// rangeOf returns the degrees of d up to most, if they form a range. Lo passes
// Hi if there are none.
func rangeOf(d graph.Domain, most int) (r problem.Range, ok bool) {
	if !d.HasGaps() {
		return problem.Range{Lo: int32(d.Min()), Hi: int32(min(d.Max(), most))}, true
	}
	d = d.Within(0, most)
	r = problem.Range{Lo: int32(d.Min()), Hi: int32(d.Max()), ByTwos: d.HasGaps()}
	return r, !d.HasGaps() || d.InStepsOfTwo()
}

// placeGroups sends each component with a group to the flow network.
func (p *plan) placeGroups(reach []int32) error {
	g := p.g
	colours := unionfind.NewColouring[graph.Vertex](g.Order())
	for id, e := range g.Edges {
		if g.Capacity(graph.EdgeID(id)) > 0 {
			colours.Join(e.U, e.V, true)
		}
	}
	grouped := make([]bool, g.Order())
	for i, group := range g.Groups {
		most := 0
		for _, v := range group.Members {
			if grouped[v] {
				return unsupported("vertex %q is in %s and in an earlier group", g.Name(v), groupName(g, i))
			}
			grouped[v], most = true, most+min(int(reach[v]), graph.Unbounded-most)
			colours.Join(group.Members[0], v, false)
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
			root, _ := colours.Find(group.Members[0])
			inFlow[root] = true
			if colours.IsOdd(root) {
				return unsupported("%s does not lie on one side of a bipartite graph", groupName(g, i))
			}
		}
	}
	p.sides = make([]network.Side, g.Order())
	for v := range graph.Vertex(g.Order()) {
		switch root, side := sideOf(colours, v); {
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
	colours := unionfind.NewColouring[graph.Vertex](g.Order())
	// In a dense graph, most edges join two vertices whose colours are known from one root.
	const denseDegree = 32
	var known []graph.Vertex // by vertex: twice that root, plus 1 if their colours differ
	if len(g.Edges) > denseDegree*g.Order() {
		known = slices.Repeat([]graph.Vertex{-1}, g.Order())
	}
	for id, e := range g.Edges {
		if (known != nil && known[e.U]^known[e.V] == 1) || g.Capacity(graph.EdgeID(id)) == 0 {
			continue
		}
		if !colours.Join(e.U, e.V, true) {
			return nil
		}
		if known != nil {
			root, side := sideOf(colours, e.U)
			known[e.U] = 2*root + graph.Vertex(1-side)/2
			known[e.V] = known[e.U] ^ 1
		}
	}
	sides := make([]network.Side, g.Order())
	for v := range sides {
		_, sides[v] = sideOf(colours, graph.Vertex(v))
	}
	return sides
}

// sideOf returns the root of v's component, and the side of v if the root is on the left.
func sideOf(colours unionfind.Colouring[graph.Vertex], v graph.Vertex) (graph.Vertex, network.Side) {
	root, differs := colours.Find(v)
	if differs {
		return root, network.Right
	}
	return root, network.Left
}
