package graph

import (
	"cmp"
	"slices"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Adapter links a [Graph] with gonum's nodes, edges and lines, in both
// directions. [FromGonum] makes one that keeps the caller's nodes and line IDs.
// For a graph from elsewhere, Adapter{Graph: g} uses its indices as IDs.
type Adapter struct {
	// Graph may be given domains, groups, capacities, and further vertices and edges.
	Graph *Graph
	// MaxError is the most that rounding changed a weight: 0 if all are exact.
	MaxError float64

	nodes    []gonum.Node // by vertex, in increasing order of ID
	lineIDs  []int64      // by edge, if they came from a multigraph
	nextLine int64        // above all of lineIDs
	given    []float64    // by edge: its weight before rounding

	source   gonum.Graph
	directed bool
	copied   int // edges that came from source
}

func (a *Adapter) setWeights(scaled Scaled) {
	for id, w := range scaled.Weights {
		a.Graph.Edges[id].Weight = w
	}
	a.Graph.Decimals, a.MaxError = scaled.Decimals, max(a.MaxError, scaled.MaxError)
}

// AddEdge adds an edge of a weight such as 2.5, whatever [Graph.Decimals] is. If the
// weight needs another unit, all weights are scaled anew as by [ScaleWeights], and
// MaxError tells of any rounding. An error matches [ErrInvalid], and changes nothing.
func (a *Adapter) AddEdge(u, v Vertex, weight float64) (EdgeID, error) {
	g := a.graph()
	if !g.has(u) || !g.has(v) {
		return 0, invalidf("the edge joins the indices %d and %d, but there are %d vertices", u, v, g.Order())
	}
	number, err := decimal.FromFloat(weight)
	if err != nil {
		return 0, invalidf("the weight %v", err)
	}
	for id := len(a.given); id < len(g.Edges); id++ {
		a.given = append(a.given, g.Float(g.Edges[id].Weight))
	}
	a.given = append(a.given[:len(g.Edges)], weight)
	// Once there has been rounding, the unit is as fine as the limits allow.
	if units, change, fits := number.Units(g.Decimals); fits && (change == 0 || a.MaxError > 0) {
		a.MaxError = max(a.MaxError, change)
		return g.AddEdge(u, v, Weight(units)), nil
	}
	all := slices.Clone(a.given)
	for id := range g.Edges {
		all[id] = a.weight(EdgeID(id))
	}
	scaled, err := g.rescale(all)
	if err != nil {
		a.given = a.given[:len(g.Edges)]
		return 0, err
	}
	id := g.AddEdge(u, v, 0)
	a.given = all
	a.setWeights(scaled)
	return id, nil
}

// rescale is [ScaleWeights] for the weights of g's edges and of one more, which has the
// capacity 1. Each counts towards [MaxTotalWeight] as often as it can be used.
func (g *Graph) rescale(values []float64) (Scaled, error) {
	if !g.HasCapacities() {
		return ScaleWeights(values)
	}
	numbers, weights := make([]decimal.Number, len(values)), make([]Weight, len(values))
	for i, value := range values {
		var err error
		if numbers[i], err = decimal.FromFloat(value); err != nil {
			return Scaled{}, invalidf("edge %d: the weight %v", i, err)
		}
	}
	s, err := decimal.ScaleRepeated(len(values),
		func(i int) int64 { return int64(max(1, g.Usable(EdgeID(i)))) },
		func(i int) decimal.Number { return numbers[i] },
		func(i int, units int64) { weights[i] = Weight(units) })
	if err != nil {
		return Scaled{}, invalidf("%v", err)
	}
	return Scaled{Weights: weights, Decimals: s.Places, MaxError: s.MaxError}, nil
}

// graph returns nil for a nil adapter.
func (a *Adapter) graph() *Graph {
	if a == nil {
		return nil
	}
	return a.Graph
}

func (a *Adapter) hasEdge(id EdgeID) bool {
	return a.graph() != nil && uint(id) < uint(len(a.Graph.Edges))
}

// weight returns the weight that an edge was given, unless its weight in the graph
// has been set to another since.
func (a *Adapter) weight(id EdgeID) float64 {
	g, w := a.Graph, a.Graph.Edges[id].Weight
	if a.MaxError > 0 && int(id) < len(a.given) {
		number, _ := decimal.FromFloat(a.given[id]) // it was checked when it was given
		if units, _, _ := number.Units(g.Decimals); Weight(units) == w {
			return a.given[id]
		}
	}
	return g.Float(w)
}

// Node returns the node that v stands for. Vertices that did not come from gonum
// are numbered on from the highest ID, or from 0. A negative v gives nil.
func (a *Adapter) Node(v Vertex) gonum.Node {
	if a == nil || v < 0 {
		return nil
	}
	if int(v) < len(a.nodes) {
		return a.nodes[v]
	}
	return simple.Node(a.nextNode() + int64(int(v)-len(a.nodes)))
}

func (a *Adapter) nextNode() int64 {
	if len(a.nodes) == 0 {
		return 0
	}
	return a.nodes[len(a.nodes)-1].ID() + 1
}

// Vertex returns the vertex of the node with the given ID, if there is one.
func (a *Adapter) Vertex(id int64) (Vertex, bool) {
	if a == nil {
		return 0, false
	}
	if id >= 0 && id < int64(len(a.nodes)) && a.nodes[id].ID() == id {
		return Vertex(id), true
	}
	if v, ok := slices.BinarySearchFunc(a.nodes, id, func(n gonum.Node, id int64) int { return cmp.Compare(n.ID(), id) }); ok {
		return Vertex(v), true
	}
	if added := id - a.nextNode(); added >= 0 && added < int64(a.Graph.Order()-len(a.nodes)) {
		return Vertex(len(a.nodes) + int(added)), true
	}
	return 0, false
}

// Edge returns an edge of the graph in gonum's terms, with the weight that it had
// before any rounding, or nil if there is no such edge.
func (a *Adapter) Edge(id EdgeID) gonum.WeightedEdge {
	if !a.hasEdge(id) {
		return nil
	}
	e := a.Graph.Edges[id]
	return simple.WeightedEdge{F: a.Node(e.U), T: a.Node(e.V), W: a.weight(id)}
}

// Line is [Adapter.Edge] for a multigraph. The result has the ID of the line that
// the edge came from, if it did.
func (a *Adapter) Line(id EdgeID) gonum.WeightedLine {
	if !a.hasEdge(id) {
		return nil
	}
	e, uid := a.Graph.Edges[id], a.nextLine+int64(int(id)-len(a.lineIDs))
	if int(id) < len(a.lineIDs) {
		uid = a.lineIDs[id]
	}
	return multi.WeightedLine{F: a.Node(e.U), T: a.Node(e.V), W: a.weight(id), UID: uid}
}

// SourceEdge returns the caller's own value, with its type and its fields, that
// [FromGonum] copied an edge from. It asks the caller's graph, which must still hold
// the edge. It returns nil for an edge that was added later. For a multigraph, use
// [Adapter.SourceLine].
func (a *Adapter) SourceEdge(id EdgeID) gonum.Edge {
	if !a.hasEdge(id) || int(id) >= a.copied {
		return nil
	}
	return asStored(a, id, a.source.Edge)
}

// SourceLine is [Adapter.SourceEdge] for the lines of a multigraph.
func (a *Adapter) SourceLine(id EdgeID) gonum.Line {
	if !a.hasEdge(id) || int(id) >= len(a.lineIDs) {
		return nil
	}
	return asStored(a, id, func(from, to int64) gonum.Line {
		for _, line := range linesBetween(a.source, from, to) {
			if line.ID() == a.lineIDs[id] {
				return line
			}
		}
		return nil
	})
}

// asStored looks an edge up from both ends if need be. An undirected graph reverses
// an edge that is asked for from its far end, and a type that embeds one of gonum's
// then comes back as that alone.
func asStored[T any](a *Adapter, id EdgeID, lookUp func(from, to int64) T) T {
	from, to := a.Node(a.Graph.Edges[id].U).ID(), a.Node(a.Graph.Edges[id].V).ID()
	found := lookUp(from, to)
	switch any(found).(type) {
	case simple.Edge, simple.WeightedEdge, multi.Line, multi.WeightedLine:
		if !a.directed {
			return lookUp(to, from)
		}
	}
	return found
}
