package blossom

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// newEngine lays out the arcs of p, with no edge taken and every dual zero. A
// vertex's arcs to the ground, or its free loops, come before its edges.
func newEngine(ctx context.Context, p *problem.Problem) (*engine, error) {
	n := len(p.Ranges)
	room := n/2 + 8 // for blossoms; it costs nothing until it is touched
	e := &engine{
		ctx: ctx, problem: p, ground: nodeID(n), horizon: never,
		number:   clusterOrder(n, p.Edges),
		nodes:    make([]node, n+1, n+room),
		links:    make([]link, n+1, n+room),
		seats:    make([]seat, n+1, n+room),
		members:  make([]member, n),
		blossoms: make([]blossom, 0, room),
	}
	e.forgetTrees()
	if e.number == nil {
		e.number = make([]nodeID, n)
		for v := range e.number {
			e.number[v] = nodeID(v)
		}
	}
	next := make(cursors, n) // by the problem's vertex
	for _, edge := range p.Edges {
		next[edge.U]++
		next[edge.V]++
	}
	for v, r := range p.Ranges {
		e.links[e.number[v]] = link{end: next[v] + arcID(r.Hi-r.Lo), need: r.Hi}
	}
	total := arcID(0)
	for v := range e.ground {
		l := &e.links[v]
		l.first, l.end = total, total+l.end
		e.nodes[v].top, total = v, l.end
	}
	e.nodes[n] = node{top: e.ground, wants: lower | upper}
	arcs := make([]arc, total)
	for v, r := range p.Ranges {
		x := e.number[v]
		first, spare := e.links[x].first, arcID(r.Hi-r.Lo)
		for i := range spare {
			if r.ByTwos {
				arcs[first+i] = arc{head: x, twin: first + (i ^ 1)}
			} else {
				arcs[first+i] = arc{head: e.ground, twin: ^arcID(x)}
			}
		}
	}
	e.rewind(next)
	for id, edge := range p.Edges {
		if id%problem.PollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		a, b := next.place(edge)
		cost := -2 * p.Gain.Of(edge)
		arcs[a] = arc{cost, e.number[edge.V], b}
		arcs[b] = arc{cost, e.number[edge.U], a}
	}
	e.arcs = arcs
	return e, nil
}

// cursors gives out the arcs of the edges, which are asked for in order. Running
// through them again spares a table from edges to arcs.
type cursors []arcID

func (e *engine) rewind(next cursors) {
	for v, r := range e.problem.Ranges {
		next[v] = e.links[e.number[v]].first + arcID(r.Hi-r.Lo)
	}
}

// place returns the arcs of an edge at U and at V.
func (next cursors) place(edge graph.Edge) (a, b arcID) {
	a = next[edge.U]
	next[edge.U]++
	b = next[edge.V]
	next[edge.V]++
	return a, b
}
