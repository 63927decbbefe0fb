package graph

import (
	"math"
	"slices"
	"strconv"
)

// Vertex is a vertex's index in [Graph.Domains], from 0.
type Vertex int32

// EdgeID is an edge's index in [Graph.Edges], from 0.
type EdgeID int32

// Weight is an exact weight, in units of 10 to the power of -[Graph.Decimals].
type Weight int64

// Edge joins U and V. If they are equal it is a loop.
type Edge struct {
	U, V   Vertex
	Weight Weight
}

// Other returns the end of e that is not v, or v itself if e is a loop.
func (e Edge) Other(v Vertex) Vertex { return e.U ^ e.V ^ v }

// Group is a common quota: the degrees of its members must sum to a value in
// Domain. Groups may overlap, but no group lists a vertex twice.
type Group struct {
	Name    string // optional
	Domain  Domain
	Members []Vertex
}

// Graph is an undirected weighted multigraph with degree constraints. The zero
// value is the empty graph. A nil *Graph is invalid, but reads as an empty one.
type Graph struct {
	// Domains has one entry for each vertex, and so fixes their number.
	Domains []Domain
	Edges   []Edge
	Groups  []Group
	// Capacities says how often a solution may use each edge. It is indexed by edge,
	// and may be shorter than Edges: see [Graph.Capacity].
	Capacities []int
	// Names is indexed by vertex, and may be shorter than Domains: see [Graph.Name].
	Names []string
	// Decimals is the number of decimal places in the weights: with 2, the
	// weight 150 stands for 1.5.
	Decimals int
	// Positions says where vertices stand in a drawing. It may be nil, and has no
	// bearing on any solution.
	Positions map[Vertex]Point
}

// Point is a place in the plane, in any unit. Y grows upwards.
type Point struct{ X, Y float64 }

// Position returns the position of v, if it has one that is finite.
func (g *Graph) Position(v Vertex) (Point, bool) {
	if g == nil {
		return Point{}, false
	}
	p, ok := g.Positions[v]
	return p, ok && math.Abs(p.X) <= math.MaxFloat64 && math.Abs(p.Y) <= math.MaxFloat64
}

// New returns a graph of n unnamed vertices, each with the domain [AtMostOne].
func New(n int) *Graph {
	g := &Graph{Domains: make([]Domain, max(n, 0))}
	for v := range g.Domains {
		g.Domains[v] = AtMostOne()
	}
	return g
}

// Order returns the number of vertices.
func (g *Graph) Order() int {
	if g == nil {
		return 0
	}
	return len(g.Domains)
}

// AddVertex adds a vertex and returns it. The name may be empty.
func (g *Graph) AddVertex(name string, d Domain) Vertex {
	v := Vertex(len(g.Domains))
	g.Domains = append(g.Domains, d)
	if name != "" {
		for len(g.Names) <= int(v) {
			g.Names = append(g.Names, "")
		}
		g.Names[v] = name
	}
	return v
}

// AddEdge adds an edge and returns its ID.
func (g *Graph) AddEdge(u, v Vertex, w Weight) EdgeID {
	g.Edges = append(g.Edges, Edge{u, v, w})
	return EdgeID(len(g.Edges) - 1)
}

// NoMate is what [Graph.Mates] gives a vertex that none of the edges reaches.
const NoMate Vertex = -1

// Mates returns, for each vertex, the other end of its edge among the given ones, or
// [NoMate]. Where a vertex has several, the last counts. IDs that g lacks are skipped.
func (g *Graph) Mates(edges []EdgeID) []Vertex {
	mates := slices.Repeat([]Vertex{NoMate}, g.Order())
	for _, id := range edges {
		if !g.hasEdge(id) {
			continue
		}
		if e := g.Edges[id]; g.has(e.U) && g.has(e.V) {
			mates[e.U], mates[e.V] = e.V, e.U
		}
	}
	return mates
}

// Name returns the name of v. A vertex without one goes by its number counted
// from 1, as in DIMACS files.
func (g *Graph) Name(v Vertex) string {
	if g != nil && v >= 0 && int(v) < len(g.Names) && g.Names[v] != "" {
		return g.Names[v]
	}
	return strconv.Itoa(int(v) + 1)
}

// Find returns the first vertex whose [Graph.Name] is name, if there is one. It
// takes linear time, so for many names make a map from [Graph.Names].
func (g *Graph) Find(name string) (Vertex, bool) {
	for v := range Vertex(g.Order()) {
		if g.Name(v) == name {
			return v, true
		}
	}
	return 0, false
}
