package blossom

import "slices"

// step is one child of a cycle, as a node, with the arc from it to the next.
type step struct {
	node nodeID
	arc  arcID
}

// closeCycle handles the tight arc id from x to y, by which trails can leave
// both, in one tree.
func (e *engine) closeCycle(x, y nodeID, id arcID) {
	t := e.links[x].tree
	e.traceCycle(x, y, id)
	if first := e.cycle[0].node; e.links[first].parent == noArc && !e.isBlossom(first) {
		e.addNeed(first, -int32(e.nodes[first].rate)) // the blossom takes over one unit of it
	}
	needy := slices.IndexFunc(e.cycle, func(s step) bool { return !e.isBlossom(s.node) && e.nodes[s.node].wants != 0 })
	if needy < 0 && !e.fractional {
		e.shrink(t, true)
		return
	}
	// The search ends here: the unit that the root lacks moves into the cycle.
	v := e.cycle[max(needy, 0)].node
	b := e.shrink(t, false)
	e.retrace(b, noArc)
	e.nodes[b].wants = lower
	if needy >= 0 {
		// Round the cycle, a trail can reach v on whichever side it wants.
		surplus := e.links[v].need < 0
		e.open(b)
		e.rebase(v, noArc, surplus)
		for _, s := range e.cycle {
			if !e.isBlossom(s.node) {
				e.restoreNeed(s.node, s.node == v)
			}
		}
	}
	e.dissolve(t, anyTree)
}

// restoreNeed lets v ask again for what it needs, less one unit if it was served.
func (e *engine) restoreNeed(v nodeID, served bool) {
	change := int32(0)
	if served {
		change = -max(-1, min(1, e.links[v].need))
	}
	e.addNeed(v, change)
	if e.nodes[v].wants != 0 && !e.alone {
		e.sow(v)
	}
}

// traceCycle lists the cycle that the arc id from x to y closes, starting at the
// node nearest the root.
func (e *engine) traceCycle(x, y nodeID, id arcID) {
	ancestor := e.commonAncestor(x, y)
	e.cycle = append(e.cycle[:0], step{x, id})
	for x != ancestor {
		up := e.links[x].parent
		x = e.across(up)
		e.cycle = append(e.cycle, step{x, e.arcs[up].twin})
	}
	slices.Reverse(e.cycle)
	for y != ancestor {
		up := e.links[y].parent
		e.cycle = append(e.cycle, step{y, up})
		y = e.across(up)
	}
}

// commonAncestor climbs from x and y in turn, so it costs no more than twice the cycle.
func (e *engine) commonAncestor(x, y nodeID) nodeID {
	seen := e.cycle[:0]
	for ; x == noNode || !e.links[x].mark; x, y = y, x {
		if x == noNode {
			continue
		}
		l := &e.links[x]
		l.mark, seen = true, append(seen, step{node: x})
		x = noNode
		if l.parent != noArc {
			x = e.across(l.parent)
		}
	}
	for _, s := range seen {
		e.links[s.node].mark = false
	}
	e.cycle = seen
	return x
}

// shrink makes e.cycle an outer blossom of tree t, and returns its node. If
// rescan is set, it watches the arcs by which trails could not leave before.
func (e *engine) shrink(t treeID, rescan bool) nodeID {
	id, parent := e.newBlossom(), e.links[e.cycle[0].node].parent
	x, heavy := id, e.heaviestChild()
	if heavy != noNode {
		x = heavy
	}
	host := e.blossom(x)
	kept := len(host.rim)
	made := blossom{
		floor: e.dual(x), node: x, child: e.part(e.cycle[0].node),
		heavy: noNode, first: noNode, arranged: unarranged,
	}
	if heavy != noNode {
		made.heavy = host.outermost
	}
	e.pending = e.pending[:0]
	if e.nodes[x].rate == inner {
		e.pending = append(e.pending, rescanned{x, inner, 0, int32(kept)})
	}
	for i, s := range e.cycle {
		e.seats[e.part(s.node)] = seat{id, e.part(e.cycle[(i+1)%len(e.cycle)].node), s.arc}
	}
	for _, s := range e.cycle {
		from, rate := len(host.rim), e.nodes[s.node].rate
		e.absorb(&made, s.node)
		if s.node != x && (rate == inner || !e.isBlossom(s.node)) {
			e.pending = append(e.pending, rescanned{s.node, rate, int32(from), int32(len(host.rim))})
		}
	}
	b := e.blossom(id)
	made.rim = b.rim
	*b = made
	host.outermost = id
	e.links[x].base = parent
	e.nodes[x].wants = 0
	if parent == noArc {
		e.nodes[x].wants = lower
	}
	if heavy == noNode {
		e.label(x, parent, outer, t)
	} else {
		e.setRate(x, outer)
		e.links[x].parent = parent
	}
	if rescan {
		e.rescan(host, t)
	}
	return x
}

// rescanned is a child of a new blossom that has arcs to watch.
type rescanned struct {
	node     nodeID
	rate     int8  // before shrinking
	from, to int32 // its vertices in the new blossom's rim
}

func (e *engine) rescan(host *blossom, t treeID) {
	for _, child := range e.pending {
		if !e.isBlossom(child.node) {
			e.scanVertex(child.node, child.rate == outer, t)
			continue
		}
		for _, v := range host.rim[child.from:child.to] {
			e.scanMember(v, t)
		}
	}
}

// part returns the vertex or the outermost blossom that the node x stands for.
func (e *engine) part(x nodeID) nodeID {
	if e.isBlossom(x) {
		return e.blossom(x).outermost
	}
	return x
}

// heaviestChild returns the node of the largest blossom in e.cycle, or noNode.
func (e *engine) heaviestChild() nodeID {
	heavy, most := noNode, int32(0)
	for _, s := range e.cycle {
		if e.isBlossom(s.node) {
			if size := e.blossom(e.part(s.node)).size; size > most {
				heavy, most = s.node, size
			}
		}
	}
	return heavy
}

// absorb moves the vertices of the node x into the blossom being made.
func (e *engine) absorb(made *blossom, x nodeID) {
	host, first, last, size := e.blossom(made.node), x, x, int32(1)
	if x != made.node {
		e.setRate(x, idle)
		e.nodes[x].wants = 0
	}
	if !e.isBlossom(x) {
		e.nodes[x].top, e.members[x].offset = made.node, -made.floor
		e.joinRim(host, x)
	} else {
		child := e.blossom(e.part(x))
		first, last, size, child.base = child.first, child.last, child.size, e.links[x].base
		if x != made.node {
			e.moveVertices(child, made.node, e.dual(x)-made.floor)
			old := e.blossom(x)
			for _, v := range old.rim {
				e.joinRim(host, v)
			}
			e.dropRim(old)
		}
	}
	if made.first == noNode {
		made.first = first
	} else {
		e.members[made.last].next = first
	}
	made.last, made.size = last, made.size+size
}

// moveVertices puts the vertices of b under the node top, whose dual is less by
// shift than that of their node so far.
func (e *engine) moveVertices(b *blossom, top nodeID, shift int64) {
	e.work += int(b.size)
	for v, left := b.first, b.size; left > 0; v, left = e.members[v].next, left-1 {
		e.nodes[v].top = top
		e.members[v].offset += shift
	}
}

func (e *engine) newBlossom() nodeID {
	if last := len(e.unused) - 1; last >= 0 {
		id := e.unused[last]
		e.unused = e.unused[:last]
		return id
	}
	id := nodeID(len(e.nodes))
	e.nodes = append(e.nodes, node{top: id})
	e.links = append(e.links, link{})
	e.seats = append(e.seats, seat{})
	e.blossoms = append(e.blossoms, blossom{})
	return id
}
