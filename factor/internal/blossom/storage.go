package blossom

// This file adds arcs to a live engine's vertices, and takes them away.
//
// A vertex's arcs stay side by side, so that scans are as quick as in a first solve. One
// that goes is replaced by the last. A vertex that outgrows its room moves to the end of
// the array, with twice as much, so the room left behind is less than that in use.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// attach joins the vertex u to v, which may be u or the ground, and returns the arc at u.
// No vertex's need changes.
func (l *Live) attach(u, v nodeID, cost int64, id graph.EdgeID) arcID {
	if v == l.ground {
		l.makeRoom(u, 1)
		return l.appendArc(u, arc{cost, v, ^arcID(u)}, id)
	}
	if u == v {
		l.makeRoom(u, 2)
	}
	l.makeRoom(u, 1)
	l.makeRoom(v, 1)
	a := l.appendArc(u, arc{cost: cost, head: v}, id)
	l.arcs[a].twin = l.appendArc(v, arc{cost, u, a}, id)
	return a
}

func (l *Live) appendArc(v nodeID, half arc, id graph.EdgeID) arcID {
	at := &l.links[v]
	a := at.end
	at.end++
	l.arcs[a], l.journal.edgeOf[a] = half, id
	if half.taken() {
		at.base ^= a
		at.degree++
	}
	if top := l.nodes[v].top; top != v && l.members[v].place < 0 {
		l.joinRim(l.blossom(top), v)
	}
	return a
}

// makeRoom sees to it that the vertex v can take so many more arcs.
func (l *Live) makeRoom(v nodeID, more arcID) {
	at := &l.links[v]
	count := at.end - at.first
	if at.end+more <= l.roomEnd[v] {
		return
	}
	first, room := arcID(len(l.arcs)), int(2*(count+more))
	l.arcs = slices.Grow(l.arcs, room)[:int(first)+room]
	l.journal.edgeOf = slices.Grow(l.journal.edgeOf, room)[:int(first)+room]
	for i := range count {
		l.moveArc(v, at.first+i, first+i)
	}
	l.renumber(v, at.first, count, first)
	at.first, at.end, l.roomEnd[v] = first, first+count, first+arcID(room)
}

// detachArcs takes away a and its twin, which are no blossom's base and on no cycle. No
// vertex's need changes.
func (l *Live) detachArcs(a arcID) {
	u, v, twin := l.tail(a), l.arcs[a].head, l.arcs[a].twin
	if u == v && twin > a { // taking the later half first leaves the earlier in its place
		a, twin = twin, a
	}
	l.dropArc(u, a)
	if v != l.ground {
		l.dropArc(v, twin)
	}
}

func (l *Live) dropArc(v nodeID, a arcID) {
	at := &l.links[v]
	if l.arcs[a].taken() {
		at.base ^= a
		at.degree--
	}
	at.end--
	l.renumber(v, a, 1, unarranged) // a blossom may remember a as a former base
	if a != at.end {
		l.moveArc(v, at.end, a)
		l.renumber(v, at.end, 1, a)
	}
}

// moveArc copies an arc of v to a new place, and tells its twin, its vertex and its edge.
func (l *Live) moveArc(v nodeID, from, to arcID) {
	half, id := l.arcs[from], l.journal.edgeOf[from]
	l.arcs[to], l.journal.edgeOf[to] = half, id
	if half.twin >= 0 {
		l.arcs[half.twin].twin = to
	}
	if half.taken() {
		l.links[v].base ^= from ^ to
	}
	if id != noEdge && l.arcOf[id] == from {
		l.arcOf[id] = to
	}
}

// renumber tells the blossoms round v that count of its arcs have moved.
func (l *Live) renumber(v nodeID, from, count, to arcID) {
	top := l.nodes[v].top
	if top == v {
		return
	}
	update := func(a *arcID) {
		if from <= *a && *a < from+count {
			*a += to - from
		}
	}
	update(&l.links[top].base)
	for part := v; part != l.part(top); part = l.seats[part].parent {
		update(&l.seats[part].arc)
		around := l.blossom(l.seats[part].parent)
		update(&around.base)
		update(&around.arranged)
	}
}
