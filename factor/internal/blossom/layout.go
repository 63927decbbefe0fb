package blossom

import "context"

// spare returns how many arcs to the ground, or halves of loops, make up r.
func (r Range) spare() arcID { return arcID(r.Hi - r.Lo) }

// newEngine lays out the arcs of p, with no edge taken and every dual zero.
func newEngine(ctx context.Context, p *Problem) *engine {
	n := len(p.Ranges)
	room := n + n/4 + 8
	e := &engine{
		ctx: ctx, problem: p, ground: nodeID(n), horizon: never,
		arcOf:   make([]arcID, len(p.Edges)),
		nodes:   make([]node, n+1, room),
		links:   make([]link, n+1, room),
		seats:   make([]seat, n+1, room),
		members: make([]member, n),
	}
	e.forest.reset()
	next := make([]arcID, n)
	for _, edge := range p.Edges {
		next[edge.U]++
		next[edge.V]++
	}
	total := arcID(0)
	for v, r := range p.Ranges {
		end := total + r.spare() + next[v]
		e.nodes[v].top = nodeID(v)
		e.links[v] = link{first: total, end: end, need: r.Hi}
		next[v], total = total+r.spare(), end
	}
	e.nodes[n] = node{top: e.ground, wants: lower | upper}
	e.arcs = make([]arc, total)
	for v, r := range p.Ranges {
		first := e.links[v].first
		for i := range r.spare() {
			if r.ByTwos {
				e.arcs[first+i] = arc{head: nodeID(v), twin: first + (i ^ 1)}
			} else {
				e.arcs[first+i] = arc{head: e.ground, twin: ^arcID(v)}
			}
		}
	}
	for id, edge := range p.Edges {
		a := next[edge.U]
		next[edge.U]++
		b := next[edge.V]
		next[edge.V]++
		cost := p.cost(edge)
		e.arcs[a] = arc{cost, nodeID(edge.V), b}
		e.arcs[b] = arc{cost, nodeID(edge.U), a}
		e.arcOf[id] = a
	}
	return e
}
