package graph

import (
	"math"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"
)

// EdgeIDs returns the IDs of all of g's edges, in order.
func (g *Graph) EdgeIDs() []EdgeID {
	if g == nil {
		return nil
	}
	ids := make([]EdgeID, len(g.Edges))
	for i := range ids {
		ids[i] = EdgeID(i)
	}
	return ids
}

// Simple returns a new gonum graph of all the nodes and the given edges, which
// are a solution's or [Graph.EdgeIDs]. An absent edge weighs +Inf there. A loop or
// a parallel edge among them is an error that matches [ErrInvalid]: see
// [Adapter.Multi]. An edge has its own weight, whatever its capacity.
func (a *Adapter) Simple(edges []EdgeID) (*simple.WeightedUndirectedGraph, error) {
	dst := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	if err := a.addNodes(dst, edges); err != nil {
		return nil, err
	}
	for _, id := range edges {
		e := a.Edge(id)
		if from, to := e.From().ID(), e.To().ID(); from == to || dst.HasEdgeBetween(from, to) {
			return nil, invalidf("edge %d, from node %d to node %d, is a loop or is parallel to another, and needs a multigraph", id, from, to)
		}
		dst.SetWeightedEdge(e)
	}
	return dst, nil
}

// Multi returns a new gonum multigraph of all the nodes and the given edges,
// which are a solution's or [Graph.EdgeIDs]. Lines are as [Adapter.Line] gives
// them, except that of two opposite arcs with one ID, the second gets a new one.
//
// An edge may be listed as often as its capacity allows, as for a solution that uses
// it several times. Each further listing is a parallel line with a new ID.
func (a *Adapter) Multi(edges []EdgeID) (*multi.WeightedUndirectedGraph, error) {
	dst := multi.NewWeightedUndirectedGraph()
	if err := a.addNodes(dst, edges); err != nil {
		return nil, err
	}
	type place struct {
		u, v Vertex
		id   int64
	}
	taken := make(map[place]bool, min(len(edges), len(a.lineIDs)))
	listed, repeatID := make([]bool, len(a.Graph.Edges)), a.nextLine+2*int64(len(a.Graph.Edges))
	for _, id := range edges {
		line := a.Line(id)
		if e := a.Graph.Edges[id]; listed[id] {
			line = multi.WeightedLine{F: line.From(), T: line.To(), W: line.Weight(), UID: repeatID}
			repeatID++
		} else if int(id) < len(a.lineIDs) {
			at := place{min(e.U, e.V), max(e.U, e.V), line.ID()}
			if taken[at] {
				line = multi.WeightedLine{F: line.From(), T: line.To(), W: line.Weight(), UID: a.nextLine + int64(len(a.Graph.Edges)) + int64(id)}
			}
			taken[at] = true
		}
		dst.SetWeightedLine(line)
		listed[id] = true
	}
	return dst, nil
}

// addNodes checks the graph and the edges, and gives dst all the nodes.
func (a *Adapter) addNodes(dst gonum.NodeAdder, edges []EdgeID) error {
	if err := a.graph().Validate(); err != nil {
		return err
	}
	times := make([]int32, len(a.Graph.Edges))
	for _, id := range edges {
		if uint(id) >= uint(len(times)) || int(times[id]) >= max(1, a.Graph.Capacity(id)) {
			return invalidf("edge %d is listed twice or beyond its capacity, or is not among the graph's %d",
				id, len(times))
		}
		times[id]++
	}
	for v := range Vertex(a.Graph.Order()) {
		dst.AddNode(a.Node(v))
	}
	return nil
}
