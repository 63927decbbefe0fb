package blossom

// This file keeps the queue true. Every arc by which a trail could leave a tree
// has an event no later than the moment it becomes tight, or waits on the tree
// at its head, or leads back into its own tree on the side that gains slack.
// Ending a tree therefore costs its nodes and waits, and scans no edges.

// scan watches the arcs by which trails leave x, which has just joined tree t.
func (e *engine) scan(x nodeID, t treeID) {
	switch rate := e.nodes[x].rate; {
	case !e.isBlossom(x):
		e.scanVertex(x, rate == inner, t)
	case rate == outer:
		e.scanRim(x, t)
	default:
		if due := e.now + e.ownDual(x); due < e.horizon {
			e.queue.push(event{due, int32(^x), t})
		}
		base := e.links[x].base
		share, _ := e.share(e.tail(base), base, e.arcs[base].sign())
		e.watch(base, share, t, true)
	}
}

// ownDual returns the dual of the outermost blossom at the node x.
func (e *engine) ownDual(x nodeID) int64 {
	return e.dual(x) - e.blossom(e.blossom(x).outermost).floor
}

// scanVertex watches the taken arcs of v, or else the others.
func (e *engine) scanVertex(v nodeID, taken bool, t treeID) {
	l := &e.links[v]
	bit, sign := int64(0), int64(-1)
	if taken {
		bit, sign = 1, 1
	}
	share, _ := e.share(v, noArc-1, sign)
	top, base := e.nodes[v].top, noArc
	if top != v {
		base = e.links[top].base
	}
	first, end := l.first, l.end
	if taken && l.degree <= 1 {
		first, end = l.base, l.base+arcID(l.degree)
	}
	e.work += int(end - first)
	nodes, arcs := e.nodes, e.arcs[first:end]
	for i := range arcs {
		a, id := &arcs[i], first+arcID(i)
		if a.cost&1 != bit || id == base {
			continue
		}
		far := &nodes[a.head]
		if far.top == a.head && far.rate == idle && far.wants == 0 { // by far the commonest case
			if due := e.now + a.cost - bit + share + sign*far.lazyDual; due < e.horizon {
				e.queue.push(event{due, int32(id), t})
			}
		} else if far.top != top || top == v {
			e.watch(id, share, t, true)
			if e.horizon == e.now {
				return
			}
		}
	}
}

// scanRim watches every arc that leaves the outer blossom x but its base, and
// drops from its rim the vertices that have none.
func (e *engine) scanRim(x nodeID, t treeID) {
	b := e.blossom(x)
	for i := len(b.rim) - 1; i >= 0 && e.horizon != e.now; i-- {
		v := b.rim[i]
		onRim := e.scanMember(v, t)
		if !onRim {
			e.leaveRim(b, v)
		}
	}
}

// scanMember watches the arcs that leave an outer blossom at v, but its base,
// and reports whether any leaves.
func (e *engine) scanMember(v nodeID, t treeID) (onRim bool) {
	l, own, top := &e.links[v], e.nodes[v].lazyDual, e.nodes[v].top
	around, base := e.members[v].offset+e.dual(top), e.links[top].base
	e.work += int(l.end - l.first)
	nodes, first, arcs := e.nodes, l.first, e.arcs[l.first:l.end]
	for i := range arcs {
		a, id := &arcs[i], first+arcID(i)
		far := &nodes[a.head]
		if far.top == top {
			continue
		}
		onRim = true
		if id == base {
			continue
		}
		sign := a.sign()
		share := sign*own - around
		if far.top != a.head || far.rate != idle || far.wants != 0 {
			e.watch(id, share, t, true)
		} else if due := e.now + a.cost&^1 + share + sign*far.lazyDual; due < e.horizon {
			e.queue.push(event{due, int32(id), t})
		}
	}
	return onRim
}

// watch files the arc id, which leaves tree t and whose tail adds share to its
// slack. If mayEnd is set, the arc becomes the goal when it is sure to end t.
func (e *engine) watch(id arcID, share int64, t treeID, mayEnd bool) {
	a := &e.arcs[id]
	farShare, side := e.share(a.head, a.twin, a.sign())
	slack := a.cost&^1 + share + farShare
	y := e.nodes[a.head].top
	far := &e.nodes[y]
	var ends bool
	switch drift := side * int64(far.rate); {
	case drift == 0:
		ends = far.wants&sideSet(side) != 0
	case drift < 0:
		slack /= 2
		ends = e.fractional
		if e.links[y].tree != t {
			t, ends = anyTree, true
		}
	default:
		if other := e.links[y].tree; other != t {
			host := e.tree(other)
			host.waits = append(host.waits, wait{id, t})
		}
		return
	}
	switch due := e.now + slack; {
	case due >= e.horizon:
	case ends && mayEnd && (e.alone || slack == 0):
		e.goal, e.horizon = id, due
	default:
		e.queue.push(event{due, int32(id), t})
	}
}

func sideSet(side int64) sides { return sides(side+3) >> 1 }

// rewatch files the arc id again, if a trail can leave a tree by it.
func (e *engine) rewatch(id arcID) {
	a, u := &e.arcs[id], e.tail(id)
	x := e.nodes[u].top
	if e.nodes[x].rate == idle || x == e.nodes[a.head].top && e.isBlossom(x) {
		return
	}
	if share, side := e.share(u, id, a.sign()); side*int64(e.nodes[x].rate) < 0 {
		e.watch(id, share, e.links[x].tree, false)
	}
}

// rewatchInto files the arcs from trees into x, which has just left its tree.
func (e *engine) rewatchInto(x nodeID) {
	vertices := []nodeID{x}
	if e.isBlossom(x) {
		vertices = e.blossom(x).rim
	}
	for i := len(vertices) - 1; i >= 0; i-- {
		v, onRim := vertices[i], false
		l := &e.links[v]
		e.work += int(l.end - l.first)
		for _, a := range e.arcs[l.first:l.end] {
			if y := e.nodes[a.head].top; y != x {
				onRim = true
				if e.nodes[y].rate != idle {
					e.rewatch(a.twin)
				}
			}
		}
		if !onRim && v != x {
			e.leaveRim(e.blossom(x), v)
		}
	}
}
