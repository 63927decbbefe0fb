package factor

// A bipartite graph with interval domains is a circulation: from the ground,
// through a left vertex's group if it has one, to that vertex, along an edge to
// a right vertex, and back the same way. A left node's price is the sum of the
// duals on it, and a right node's is that sum negated.

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/flow"
)

// network is the flow problem of a plan. Its nodes are the ground, the vertices
// and the groups, and its first arcs are the edges that it covers, in order.
type network struct {
	*plan
	arcs   []flow.Arc
	feeder []flow.Node // by vertex: its group, or the ground
}

func vertexNode(v graph.Vertex) flow.Node { return flow.Node(v + 1) }

func (n *network) groupNode(i int) flow.Node { return flow.Node(n.g.Order() + 1 + i) }

func (n *network) groupSide(i int) side {
	if members := n.g.Groups[i].Members; len(members) > 0 {
		return n.sides[members[0]]
	}
	return left
}

func (p *plan) newNetwork(each gain) *network {
	g := p.g
	n := &network{p, make([]flow.Arc, 0, len(g.Edges)+g.Order()+len(g.Groups)), make([]flow.Node, g.Order())}
	for _, e := range g.Edges {
		if s := p.sides[e.U]; s != neither {
			n.addArc(vertexNode(e.U), vertexNode(e.V), s, blossom.Range{Hi: 1}, each.of(e))
		}
	}
	for i, group := range g.Groups {
		n.addArc(flow.Ground, n.groupNode(i), n.groupSide(i), p.groupRanges[i], 0)
		for _, v := range group.Members {
			n.feeder[v] = n.groupNode(i)
		}
	}
	for v, s := range p.sides {
		if s != neither {
			n.addArc(n.feeder[v], vertexNode(graph.Vertex(v)), s, p.ranges[v], 0)
		}
	}
	return n
}

// addArc adds an arc from u to v on the left side, and from v to u on the right.
func (n *network) addArc(u, v flow.Node, s side, r blossom.Range, gain int64) {
	if s == right {
		u, v = v, u
	}
	n.arcs = append(n.arcs, flow.Arc{From: u, To: v, Lo: r.Lo, Hi: r.Hi, Gain: gain})
}

// solveFlow solves the part of the graph that has sides.
func (p *plan) solveFlow(ctx context.Context, each gain) ([]graph.EdgeID, *Dual, error) {
	n := p.newNetwork(each)
	solver := flow.New(int(n.groupNode(len(p.g.Groups))), n.arcs, nil)
	switch solver.Solve(ctx, flow.Any) {
	case flow.Cancelled:
		return nil, nil, ctx.Err()
	case flow.Infeasible:
		return nil, nil, infeasible(p.g, n.barrier(solver.Stuck()))
	}
	chosen, arc := []graph.EdgeID{}, flow.ArcID(0)
	for id, e := range p.g.Edges {
		if p.sides[e.U] != neither {
			if solver.Flow(arc) > 0 {
				chosen = append(chosen, graph.EdgeID(id))
			}
			arc++
		}
	}
	const maxPrice = 1 << 61 // so that a doubled difference of two fits
	for v := range n.groupNode(len(p.g.Groups)) {
		if price := solver.Price(v); price >= maxPrice || price <= -maxPrice {
			return nil, nil, ErrOverflow
		}
	}
	dual := &Dual{Bonus: each.bonus}
	dual.Vertices, dual.Groups = n.duals(func(v flow.Node) int64 { return 2 * solver.Price(v) })
	return chosen, dual, nil
}

// duals turns the prices of the nodes into the duals of the vertices and groups.
func (n *network) duals(price func(flow.Node) int64) (vertices, groups []int64) {
	vertices = make([]int64, len(n.sides))
	for v, s := range n.sides {
		vertices[v] = int64(s) * (price(vertexNode(graph.Vertex(v))) - price(n.feeder[v]))
	}
	for i := range n.g.Groups {
		groups = append(groups, int64(n.groupSide(i))*price(n.groupNode(i)))
	}
	return vertices, groups
}

// barrier turns a set of nodes that cannot be balanced into a Hall violator.
func (n *network) barrier(stuck []flow.Node, surplus bool) *Barrier {
	prices := make([]int64, n.groupNode(len(n.g.Groups)))
	for _, v := range stuck {
		if prices[v] = 1; surplus {
			prices[v] = -1
		}
	}
	vertices, groups := n.duals(func(v flow.Node) int64 { return prices[v] })
	b := new(Barrier)
	b.Short, b.Full = bySign[graph.Vertex](vertices)
	b.ShortGroups, b.FullGroups = bySign[int](groups)
	return b
}

func bySign[Index graph.Vertex | int](duals []int64) (negative, positive []Index) {
	for i, dual := range duals {
		if dual < 0 {
			negative = append(negative, Index(i))
		} else if dual > 0 {
			positive = append(positive, Index(i))
		}
	}
	return negative, positive
}
