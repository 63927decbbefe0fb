package graph

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Adapter links a [Graph] with gonum's nodes, edges and lines, in both
// directions. [FromGonum] makes one that keeps the caller's nodes and line IDs.
// For a graph from elsewhere, Adapter{Graph: g} uses its indices as IDs.
type Adapter struct {
	// Graph may be given domains, groups, and further vertices and edges.
	Graph *Graph
	// MaxError is the most that rounding changed a weight: 0 if all are exact.
	MaxError float64

	nodes    []gonum.Node // by vertex, in increasing order of ID
	lineIDs  []int64      // by edge, if they came from a multigraph
	nextLine int64        // above all of lineIDs
}

// FromGonum copies a gonum graph or multigraph. Vertices follow the order of the
// node IDs, are named by them, and have the domain [AtMostOne]. Edges follow the
// order of their ends' IDs, and weigh 1 if src has no weights. If src is
// directed, each arc becomes an edge of its own.
//
// Weights are scaled as by [ScaleWeights], so NaN and infinite ones are errors
// that match [ErrInvalid].
func FromGonum(src gonum.Graph) (*Adapter, error) {
	if src == nil {
		return nil, invalidf("the graph is nil")
	}
	nodes := sortedNodes(src.Nodes())
	a := &Adapter{Graph: New(len(nodes)), nodes: nodes}
	a.Graph.Names = make([]string, len(nodes))
	_, directed := src.(gonum.Directed)
	var weights []float64
	for u, from := range nodes {
		a.Graph.Names[u] = strconv.FormatInt(from.ID(), 10)
		for _, to := range sortedNodes(src.From(from.ID())) {
			if !directed && to.ID() < from.ID() {
				continue
			}
			v, ok := a.Vertex(to.ID())
			if !ok {
				return nil, invalidf("node %d has the neighbour %d, which is not in the graph", from.ID(), to.ID())
			}
			weights = a.appendWeights(weights, src, from.ID(), to.ID())
			for len(a.Graph.Edges) < len(weights) {
				a.Graph.AddEdge(Vertex(u), v, 0)
			}
		}
	}
	scaled, err := scale(len(weights),
		func(i int) (decimal.Number, error) { return decimal.FromFloat(weights[i]) },
		func(i int) string {
			e := a.Graph.Edges[i]
			return fmt.Sprintf("the edge from node %d to node %d", nodes[e.U].ID(), nodes[e.V].ID())
		})
	if err != nil {
		return nil, err
	}
	for id, w := range scaled.Weights {
		a.Graph.Edges[id].Weight = w
	}
	a.Graph.Decimals, a.MaxError = scaled.Decimals, scaled.MaxError
	return a, nil
}

func sortedNodes(it gonum.Nodes) []gonum.Node {
	nodes := slices.Clone(gonum.NodesOf(it)) // the iterator may share its graph's slice
	slices.SortFunc(nodes, func(x, y gonum.Node) int { return cmp.Compare(x.ID(), y.ID()) })
	return nodes
}

// appendWeights appends the weight of each edge between two nodes, and records
// the IDs of lines.
func (a *Adapter) appendWeights(weights []float64, src gonum.Graph, from, to int64) []float64 {
	var lines []gonum.Line
	switch src := src.(type) {
	case gonum.WeightedMultigraph:
		for it := src.WeightedLines(from, to); it.Next(); {
			lines = append(lines, it.WeightedLine())
		}
	case gonum.Multigraph:
		for it := src.Lines(from, to); it.Next(); {
			lines = append(lines, it.Line())
		}
	case gonum.Weighted:
		return append(weights, src.WeightedEdge(from, to).Weight())
	default:
		return append(weights, weightOf(src.Edge(from, to)))
	}
	slices.SortFunc(lines, func(x, y gonum.Line) int { return cmp.Compare(x.ID(), y.ID()) })
	for _, line := range lines {
		weights = append(weights, weightOf(line))
		a.lineIDs, a.nextLine = append(a.lineIDs, line.ID()), max(a.nextLine, line.ID()+1)
	}
	return weights
}

func weightOf(edgeOrLine interface{ From() gonum.Node }) float64 {
	if weighted, ok := edgeOrLine.(interface{ Weight() float64 }); ok {
		return weighted.Weight()
	}
	return 1
}

// Node returns the node that v stands for. Vertices that did not come from gonum
// are numbered on from the highest ID, or from 0.
func (a *Adapter) Node(v Vertex) gonum.Node {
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

// Edge returns an edge of the graph in gonum's terms.
func (a *Adapter) Edge(id EdgeID) gonum.WeightedEdge {
	e := a.Graph.Edges[id]
	return simple.WeightedEdge{F: a.Node(e.U), T: a.Node(e.V), W: a.Graph.Float(e.Weight)}
}

// Line returns an edge of the graph as a line of a multigraph. It has the ID of
// the line that it came from, if it did.
func (a *Adapter) Line(id EdgeID) gonum.WeightedLine {
	e, uid := a.Graph.Edges[id], a.nextLine+int64(int(id)-len(a.lineIDs))
	if int(id) < len(a.lineIDs) {
		uid = a.lineIDs[id]
	}
	return multi.WeightedLine{F: a.Node(e.U), T: a.Node(e.V), W: a.Graph.Float(e.Weight), UID: uid}
}
