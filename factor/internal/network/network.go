// Package network solves bipartite problems with interval ranges, and disjoint
// groups, as a circulation.
//
// Flow goes from the ground, through a left vertex's group if it has one, to
// that vertex, along an edge to a right vertex, and back the same way. A left
// node's price is the sum of the duals on it, and a right node's is that sum
// negated.
//
// Package flow mends one unit of degree at a time, which is quickest when the
// starting duals are good and paths are short. Where they are not, or ties make
// each search long, it soon stalls. Cost scaling then takes over, or, for gains that
// are very small or very large, [SolveByTrees]. Edges with capacities go to [SolveAmounts].
package network

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/flow"
)

// Side says where a vertex stands.
type Side int8

// The sides. Each is the other negated.
const (
	Left    Side = 1
	Right   Side = -1
	Neither Side = 0 // the vertex has no edges here, and no range
)

// network has as its nodes the ground, the vertices and the groups. Its first
// arcs are the edges, in order.
type network struct {
	*problem.Problem
	sides  []Side
	arcs   []flow.Arc
	feeder []flow.Node // by vertex: its group, or the ground
}

// Solve returns an optimum of p, or a Hall violator. Each edge must join the two
// sides, and each group lie on one. The closer start is to optimal, the sooner
// it ends. It fails only with [problem.ErrOverflow] or the context's error.
func Solve(ctx context.Context, p *problem.Problem, sides []Side, start problem.Duals) (*problem.Solution, error) {
	n := newNetwork(p, sides)
	solver := flow.New(n.nodes(), n.arcs, n.prices(start))
	solver.Guarded = true
	outcome := solver.Try(ctx)
	if outcome == flow.Stalled {
		outcome = solver.Scale(ctx)
	}
	switch outcome {
	case flow.Cancelled:
		return nil, ctx.Err()
	case flow.Stalled, flow.Overflow:
		return SolveByTrees(ctx, p, sides, start)
	case flow.Infeasible:
		return n.barrier(solver.Stuck()), nil
	}
	prices := make([]int64, n.nodes())
	for v := range prices {
		prices[v] = solver.Price(flow.Node(v))
	}
	s, err := n.priced(prices)
	if err != nil {
		return nil, err
	}
	s.Edges = make([]graph.EdgeID, 0, len(p.Edges))
	for id := range p.Edges {
		if solver.Flow(flow.ArcID(id)) > 0 {
			s.Edges = append(s.Edges, graph.EdgeID(id))
		}
	}
	return s, nil
}

// priced returns a solution without edges, whose duals follow from the prices of the nodes.
func (n *network) priced(prices []int64) (*problem.Solution, error) {
	for v, price := range prices {
		if price > flow.MaxPrice || price < -flow.MaxPrice {
			return nil, problem.ErrOverflow
		}
		prices[v] = 2 * price
	}
	duals := n.duals(prices)
	return &problem.Solution{Duals: duals, Relaxed: duals}, nil
}

func vertexNode(v graph.Vertex) flow.Node { return flow.Node(v + 1) }

func (n *network) groupNode(i int) flow.Node { return flow.Node(len(n.Ranges) + 1 + i) }

func (n *network) nodes() int { return 1 + len(n.Ranges) + len(n.Groups) }

func (n *network) groupSide(i int) Side { return sideOf(n.Groups[i], n.sides) }

func sideOf(group problem.Group, sides []Side) Side {
	if len(group.Members) > 0 {
		return sides[group.Members[0]]
	}
	return Left
}

func newNetwork(p *problem.Problem, sides []Side) *network {
	n := &network{Problem: p, sides: sides, feeder: make([]flow.Node, len(sides))}
	arcs := make([]flow.Arc, len(p.Edges), len(p.Edges)+n.nodes())
	for id, e := range p.Edges {
		a := &arcs[id]
		a.From, a.To, a.Hi, a.Gain = vertexNode(e.U), vertexNode(e.V), 1, p.Gain.Of(e)
		if sides[e.U] == Right {
			a.From, a.To = a.To, a.From
		}
		if p.Capacities != nil {
			a.Hi = p.Capacities[id]
		}
	}
	n.arcs = arcs
	for i, group := range p.Groups {
		n.addArc(flow.Ground, n.groupNode(i), n.groupSide(i), group.Range)
		for _, v := range group.Members {
			n.feeder[v] = n.groupNode(i)
		}
	}
	for v, s := range sides {
		if s != Neither {
			n.addArc(n.feeder[v], vertexNode(graph.Vertex(v)), s, p.Ranges[v])
		}
	}
	return n
}

// addArc adds an arc from u to v on the left side, and from v to u on the right.
func (n *network) addArc(u, v flow.Node, s Side, r problem.Range) {
	if s == Right {
		u, v = v, u
	}
	n.arcs = append(n.arcs, flow.Arc{From: u, To: v, Lo: r.Lo, Hi: r.Hi})
}

// prices turns doubled duals into the prices of the nodes. Rounding down on both
// sides keeps tight the edges that were.
func (n *network) prices(duals problem.Duals) []int64 {
	prices := make([]int64, n.nodes())
	for i, y := range duals.Groups {
		prices[n.groupNode(i)] = int64(n.groupSide(i)) * y
	}
	for v, y := range duals.Vertices {
		prices[vertexNode(graph.Vertex(v))] = int64(n.sides[v])*y + prices[n.feeder[v]]
	}
	for v := range prices {
		prices[v] >>= 1
	}
	return prices
}

// duals turns the prices of the nodes into the duals of the vertices and groups.
func (n *network) duals(prices []int64) problem.Duals {
	duals := problem.Duals{Vertices: make([]int64, len(n.sides))}
	for v, s := range n.sides {
		duals.Vertices[v] = int64(s) * (prices[vertexNode(graph.Vertex(v))] - prices[n.feeder[v]])
	}
	for i := range n.Groups {
		duals.Groups = append(duals.Groups, int64(n.groupSide(i))*prices[n.groupNode(i)])
	}
	return duals
}

// barrier turns a set of nodes that cannot be balanced into a Hall violator.
func (n *network) barrier(stuck []flow.Node, surplus bool) *problem.Solution {
	prices := make([]int64, n.nodes())
	for _, v := range stuck {
		prices[v] = 1
		if surplus {
			prices[v] = -1
		}
	}
	return &problem.Solution{Infeasible: true, Duals: n.duals(prices)}
}
