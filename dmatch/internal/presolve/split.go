package presolve

// Components of what propagation leaves, packed into parts.
//
// Free edges and the groups that still bind join vertices, in a union-find
// forest. Small components of one class are packed together, so that a million
// of them cost an engine a few hundred calls. All parts are then cut out in one
// pass, into slices of shared arrays. The cost is near-linear, and an instance
// that is one untouched component is not copied.

import (
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

const (
	// A component of fewer than smallEdges is packed with others, until their
	// part has batchEdges.
	smallEdges = 512
	batchEdges = 4096
	// A graph of hugeEdges is not worth copying to drop one edge in negligible.
	hugeEdges, negligible = 2_000_000, 1000
)

// Class says how hard a component's constraints are.
type Class uint8

const (
	// Polynomial has no groups, and domains that are intervals or go in steps of two.
	Polynomial Class = iota
	// Grouped would be Polynomial without its groups.
	Grouped
	// General has a domain with other gaps.
	General
	classes
)

// Part is one or more components, as an instance of its own. It keeps the order
// of vertices, edges and groups.
type Part struct {
	Graph      *graph.Graph
	Class      Class
	Components int
	// These say where each vertex, edge and group came from. They are nil if
	// Graph is the whole instance.
	Vertices []graph.Vertex
	Edges    []graph.EdgeID
	Groups   []int
}

// Whole returns all of g as one part.
func Whole(g *graph.Graph) Part { return Part{Graph: g, Class: General, Components: 1} }

// IsWhole reports whether p.Graph is the instance itself.
func (p Part) IsWhole() bool { return p.Edges == nil }

// Edge returns the instance's ID of an edge of p.
func (p Part) Edge(id graph.EdgeID) graph.EdgeID {
	if p.IsWhole() {
		return id
	}
	return p.Edges[id]
}

// Vertex returns the instance's index of a vertex of p.
func (p Part) Vertex(v graph.Vertex) graph.Vertex {
	if p.IsWhole() {
		return v
	}
	return p.Vertices[v]
}

// Group returns the instance's index of a group of p.
func (p Part) Group(i int) int {
	if p.IsWhole() {
		return i
	}
	return p.Groups[i]
}

// Named returns p.Graph with the names that its vertices have in the instance g,
// for messages.
func (p Part) Named(g *graph.Graph) *graph.Graph {
	named := *p.Graph
	named.Names = make([]string, named.Order())
	for v := range named.Names {
		named.Names[v] = g.Name(p.Vertex(graph.Vertex(v)))
	}
	return &named
}

// Packing says which components share a part.
type Packing uint8

const (
	// Batched packs small components of one class together.
	Batched Packing = iota
	// Apart gives each component a part of its own.
	Apart
	// Together puts all in one part.
	Together
	// Sparing is Batched, but leaves a huge graph whole if it is one General component
	// beside a few impossible edges.
	Sparing
)

// Separate returns the components of p, each as a part of the same instance.
func (p Part) Separate() []Part {
	parts := Propagate(p.Graph).Split(Apart)
	for i, sub := range parts {
		if sub.IsWhole() {
			parts[i] = p
		}
		for j, v := range sub.Vertices {
			sub.Vertices[j] = p.Vertex(v)
		}
		for j, id := range sub.Edges {
			sub.Edges[j] = p.Edge(id)
		}
		for j, group := range sub.Groups {
			sub.Groups[j] = p.Group(group)
		}
	}
	return parts
}

// component is what is known of the component whose root a vertex is.
type component struct {
	ends  int32 // twice its edges
	part  int32
	class Class
}

// size counts what a part holds.
type size struct{ vertices, edges int }

// Split returns the free edges as independent parts.
func (r *Residual) Split(packing Packing) []Part {
	binding := r.bindingGroups()
	root := r.roots(binding)
	components, ends := make([]component, len(root)), r.freeEnds()
	for v, top := range root {
		if c := &components[top]; r.sums[v].free > 0 {
			c.ends += ends(v)
			if c.class != General && r.g.Domains[v].HasGaps() && !inEvenSteps(r.reachable(Row(v))) {
				c.class = General
			}
		}
	}
	for _, group := range binding {
		c := &components[root[group.Members[0]]]
		c.class = max(c.class, Grouped)
	}
	parts, sizes := pack(components, packing)
	isOne := len(parts) == 1 && parts[0].Components == 1 && len(binding) == len(r.g.Groups)
	if isOne && (r.fates == nil || (packing == Sparing && parts[0].Class == General && r.hardlyShrinks())) {
		parts[0].Graph = r.g
		return parts
	}
	partOf := make([]int32, len(root)) // by vertex with free edges
	for v, top := range root {
		if r.sums[v].free > 0 {
			partOf[v] = components[top].part
			sizes[partOf[v]].vertices++
		}
	}
	r.cutOut(parts, sizes, partOf, binding)
	return parts
}

// hardlyShrinks reports whether the graph is huge, and loses only a few impossible edges.
func (r *Residual) hardlyShrinks() bool {
	edges := len(r.g.Edges)
	return edges >= hugeEdges && r.Forced == 0 && r.Impossible <= edges/negligible && !r.g.HasCapacities()
}

// inEvenSteps reports whether d is an interval, or goes in steps of two.
func inEvenSteps(d graph.Domain) bool { return !d.HasGaps() || d.InStepsOfTwo() }

// freeEnds returns a function that counts the ends of free edges at a vertex.
func (r *Residual) freeEnds() func(v int) int32 {
	if !r.g.HasCapacities() {
		return func(v int) int32 { return int32(r.sums[v].free) }
	}
	ends := make([]int32, r.g.Order())
	for id, e := range r.g.Edges {
		if r.Fate(graph.EdgeID(id)) == Free {
			ends[e.U]++
			ends[e.V]++
		}
	}
	return func(v int) int32 { return ends[v] }
}

// bindingGroup is a group with the members and the domain that are left to it.
type bindingGroup struct {
	graph.Group
	index int
}

// bindingGroups leaves out each group that its members' own domains satisfy.
func (r *Residual) bindingGroups() []bindingGroup {
	var binding []bindingGroup
	for i, group := range r.g.Groups {
		left := graph.Group{Name: group.Name, Domain: r.domain(Row(r.g.Order() + i))}
		var least, most int64
		for _, v := range group.Members {
			if s := r.sums[v]; s.free > 0 {
				d := r.reachable(Row(v))
				least, most = least+int64(d.Min())-s.taken, most+int64(d.Max())-s.taken
				left.Members = append(left.Members, v)
			}
		}
		lo, hi := degree(least), degree(most)
		if hi > graph.Unbounded || left.Domain.Within(lo, hi) != graph.Between(lo, hi) {
			binding = append(binding, bindingGroup{left, i})
		}
	}
	return binding
}

// roots returns, by vertex, the least vertex of its component.
func (r *Residual) roots(binding []bindingGroup) []graph.Vertex {
	components := unionfind.New[graph.Vertex](r.g.Order())
	for id, e := range r.g.Edges {
		if r.Fate(graph.EdgeID(id)) == Free {
			components.Union(e.U, e.V)
		}
	}
	for _, group := range binding {
		for _, v := range group.Members {
			components.Union(v, group.Members[0])
		}
	}
	return components.Roots()
}

// pack gives each component that has edges a part.
func pack(components []component, packing Packing) (parts []Part, sizes []size) {
	var filling [classes]int // by class: the part that takes small components, from 1
	for i := range components {
		c := &components[i]
		edges := int(c.ends / 2)
		if edges == 0 {
			continue
		}
		small := (packing == Batched || packing == Sparing) && edges < smallEdges
		switch {
		case packing == Together && parts != nil:
			c.part = 0
		case small && filling[c.class] > 0 && sizes[filling[c.class]-1].edges < batchEdges:
			c.part = int32(filling[c.class] - 1)
		default:
			c.part = int32(len(parts))
			parts, sizes = append(parts, Part{}), append(sizes, size{})
			if small {
				filling[c.class] = len(parts)
			}
		}
		p := &parts[c.part]
		p.Class = max(p.Class, c.class)
		p.Components++
		sizes[c.part].edges += edges
	}
	return parts, sizes
}

// cutOut fills in the parts' graphs and origins.
func (r *Residual) cutOut(parts []Part, sizes []size, partOf []int32, binding []bindingGroup) {
	g := r.g
	var total size
	for _, s := range sizes {
		total = size{total.vertices + s.vertices, total.edges + s.edges}
	}
	graphs := make([]graph.Graph, len(parts))
	domains, vertices := make([]graph.Domain, total.vertices), make([]graph.Vertex, total.vertices)
	edges, ids := make([]graph.Edge, total.edges), make([]graph.EdgeID, total.edges)
	for i, s := range sizes {
		graphs[i] = graph.Graph{Domains: carve(&domains, s.vertices), Edges: carve(&edges, s.edges), Decimals: g.Decimals}
		parts[i].Graph, parts[i].Vertices, parts[i].Edges = &graphs[i], carve(&vertices, s.vertices), carve(&ids, s.edges)
	}
	local := make([]graph.Vertex, g.Order())
	for v := range graph.Vertex(g.Order()) {
		if r.sums[v].free > 0 {
			p := &parts[partOf[v]]
			local[v] = graph.Vertex(len(p.Vertices))
			p.Vertices, p.Graph.Domains = append(p.Vertices, v), append(p.Graph.Domains, r.domain(Row(v)))
		}
	}
	for id, e := range g.Edges {
		if id := graph.EdgeID(id); r.Fate(id) == Free {
			p := &parts[partOf[e.U]]
			p.Edges = append(p.Edges, id)
			inPart := p.Graph.AddEdge(local[e.U], local[e.V], e.Weight)
			if g.Capacities != nil {
				p.Graph.SetCapacity(inPart, g.Capacity(id))
			}
		}
	}
	for _, group := range binding {
		p := &parts[partOf[group.Members[0]]]
		for i, v := range group.Members {
			group.Members[i] = local[v]
		}
		p.Groups, p.Graph.Groups = append(p.Groups, group.index), append(p.Graph.Groups, group.Group)
	}
}

// carve takes room for n elements off the front of an array.
func carve[T any](array *[]T, n int) []T {
	room := (*array)[:0:n]
	*array = (*array)[n:]
	return room
}
