package blossom

// This file holds the changes that a live engine takes. A change that the duals already
// allow for costs a constant, or a climb through the blossoms round an edge.

import (
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// SetGain changes the gain of an edge that is present.
func (l *Live) SetGain(id graph.EdgeID, gain int64) {
	a := l.arcOf[id]
	if l.arcs[a].cost == costOf(gain, l.arcs[a].taken()) {
		return
	}
	for l.onCycle(a) {
		l.dissolveAround(l.tail(a))
	}
	forth := &l.arcs[a]
	forth.cost = costOf(gain, forth.taken())
	l.arcs[forth.twin].cost = forth.cost
	l.doubtful = append(l.doubtful, a)
	l.mendSlacks()
}

// costOf returns an [arc]'s cost.
func costOf(gain int64, taken bool) int64 {
	if taken {
		return 2*gain + 1
	}
	return -2 * gain
}

// Insert adds an edge under a number that is absent or new. If it comes as taken, the
// ranges of its ends rise by one with it, so that a caller who had counted it as chosen
// disturbs nothing.
func (l *Live) Insert(id graph.EdgeID, u, v graph.Vertex, gain int64, taken bool) {
	for int(id) >= len(l.arcOf) {
		l.arcOf = append(l.arcOf, noArc)
	}
	a := l.attach(l.number[u], l.number[v], costOf(gain, taken), id)
	l.arcOf[id] = a
	if taken {
		l.shiftRanges(a, 1)
	}
	l.doubtful = append(l.doubtful, a)
	l.mendSlacks()
}

// Remove takes an edge away. If it goes as taken, the ranges of its ends fall by one with it.
func (l *Live) Remove(id graph.EdgeID, taken bool) {
	a := l.arcOf[id]
	for v := l.obstacleToRemoval(a, taken); v != noNode; v = l.obstacleToRemoval(a, taken) {
		l.dissolveAround(v)
		l.mendSlacks()
	}
	if l.arcs[a].taken() != taken {
		l.flipAndDisturb(a)
	}
	if taken {
		l.shiftRanges(a, -1)
	}
	l.detachArcs(a)
	l.arcOf[id] = noArc
}

// obstacleToRemoval returns an end of a whose blossom would not survive if a went in the
// given state, or noNode. An arc may leave a blossom only at rest: unflipped unless it is the base.
func (l *Live) obstacleToRemoval(a arcID, taken bool) nodeID {
	if l.onCycle(a) {
		return l.tail(a)
	}
	mustFlip := l.arcs[a].taken() != taken
	for _, half := range [...]arcID{a, l.arcs[a].twin} {
		v := l.tail(half)
		if top := l.nodes[v].top; top != v && (l.links[top].base == half) != mustFlip {
			return v
		}
	}
	return noNode
}

func (l *Live) shiftRanges(a arcID, change int32) {
	for _, v := range [...]nodeID{l.tail(a), l.arcs[a].head} {
		l.ranges[v].Lo += change
		l.ranges[v].Hi += change
	}
}

// SetRange changes the degrees that a vertex may have. The range is not empty.
func (l *Live) SetRange(vertex graph.Vertex, r problem.Range) {
	v := l.number[vertex]
	old := l.ranges[v]
	if r == old {
		return
	}
	for l.nodes[v].top != v {
		l.dissolveAround(v)
	}
	if r.Lo == 0 && old.Lo > 0 && l.dual(v) > 0 {
		l.withdrawSubsidy(v)
	}
	l.mendSlacks()
	l.ranges[v] = r
	l.addNeed(v, r.Hi-old.Hi)
	kept := min(old.Hi-old.Lo, r.Hi-r.Lo)
	if r.ByTwos != old.ByTwos {
		kept = 0
	}
	l.dropFreeArcs(v, old.Hi-old.Lo-kept)
	l.addFreeArcs(v, r.Hi-r.Lo-kept, r.ByTwos)
	l.journal.disturbed.Add(v)
}

// withdrawSubsidy sets to zero the dual by which the vertex v drew the edges that it no
// longer needs. A search would do so only in part, and what it left would slow later ones.
func (l *Live) withdrawSubsidy(v nodeID) {
	l.nodes[v].lazyDual = 0
	for a := l.links[v].first; a < l.links[v].end; a++ {
		if l.arcs[a].taken() && l.journal.edgeOf[a] != noEdge {
			l.doubtful = append(l.doubtful, a)
		}
	}
}

// useFreeArcs mends the degree of the vertex v as far as its free arcs can, if they are tight.
// That spares a tree, and the scan of all its edges.
func (l *Live) useFreeArcs(v nodeID) {
	at, halves := &l.links[v], int32(1)
	if l.ranges[v].ByTwos {
		halves = 2
	}
	if l.ranges[v].Lo == l.ranges[v].Hi || l.dual(v) != 0 {
		return
	}
	for a := at.first; a < at.end && max(at.need, -at.need) >= halves; a++ {
		if half := &l.arcs[a]; l.journal.edgeOf[a] == noEdge && half.taken() == (at.need < 0) {
			l.addNeed(v, halves*int32(half.sign()))
			l.flip(a)
		}
	}
}

// dropFreeArcs takes so many arcs to the ground, or halves of free loops, from the vertex
// v, which is in no blossom. It first drops those that leave v's degree least wrong.
func (l *Live) dropFreeArcs(v nodeID, count int32) {
	at := &l.links[v]
	for _, choosy := range [...]bool{true, false} {
		for a := at.end - 1; a >= at.first && count > 0; a = min(a, at.end) - 1 {
			taken := l.arcs[a].taken()
			if l.journal.edgeOf[a] != noEdge || (choosy && taken != (at.need < 0)) {
				continue
			}
			before := at.end
			l.detachArcs(a)
			halves := int32(before - at.end)
			count -= halves
			if taken {
				l.addNeed(v, halves)
			}
		}
	}
}

// addFreeArcs gives the vertex v, which is in no blossom, so many arcs to the ground or
// halves of free loops. It takes those that the dual calls for, or allows and v needs.
func (l *Live) addFreeArcs(v nodeID, count int32, loops bool) {
	head, halves := l.ground, int32(1)
	if loops {
		head, halves = v, 2
	}
	for dual := l.dual(v); count > 0; count -= halves {
		taken := dual > 0 || (dual == 0 && l.links[v].need >= halves)
		l.attach(v, head, costOf(0, taken), noEdge)
		if taken {
			l.addNeed(v, -halves)
		}
	}
}
