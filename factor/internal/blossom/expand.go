package blossom

import "slices"

// expand replaces the inner blossom x, whose dual is zero, by the children on the
// trail from where its tree enters it to its base. The others become idle.
func (e *engine) expand(x nodeID) {
	entry, base, t := e.links[x].parent, e.links[x].base, e.links[x].tree
	e.open(x)
	at := e.rebase(e.tail(base), base, e.arcs[base].taken())
	from := e.indexOf(e.tail(entry))
	first, k := e.cycle[from].node, len(e.cycle)
	side := e.isUpper(first, entry)

	// If the entry and the base are on one side of one vertex, the only trail
	// between them is the whole cycle, which then becomes an outer blossom.
	around := from == at && side == e.isUpper(first, base)
	backward := from != at && side == e.isUpper(first, e.cycle[from].arc)
	stride, length := 1, (at-from+k)%k+1
	if backward {
		stride, length = k-1, (from-at+k)%k+1
	} else if around {
		length = k
	}
	child := func(i int) int { return (from + i*stride) % k }
	for i := length; i < k; i++ {
		e.rewatchInto(e.cycle[child(i)].node)
	}
	for i, up := 0, entry; i < length; i++ {
		s, rate := e.cycle[child(i)], inner
		if i > 0 && backward {
			up = s.arc
		}
		if e.isUpper(s.node, up) {
			rate = outer
		}
		e.label(s.node, up, rate, t)
		up = e.arcs[s.arc].twin
	}
	for i := range length {
		e.scan(e.cycle[child(i)].node, t)
	}
	if around {
		last := e.cycle[child(k-1)]
		e.closeCycle(last.node, first, last.arc)
	}
}

// open undoes the outermost blossom at the node x, and drops its own dual. It
// leaves the children, all idle, in e.cycle, for rebase to put right.
func (e *engine) open(x nodeID) {
	e.split(x)
	host := e.blossom(x)
	for _, s := range e.cycle {
		switch {
		case s.node == x:
		case e.isBlossom(s.node):
			b := e.blossom(e.part(s.node))
			for v, left := b.first, b.size; left > 0; v, left = e.members[v].next, left-1 {
				e.detach(host, x, v)
				e.joinRim(e.blossom(s.node), v)
			}
		default:
			e.detach(host, x, s.node)
		}
	}
	if host.outermost == noNode {
		e.dropRim(host)
	}
}

// detach updates the rim of the node x, which the vertex v has left.
func (e *engine) detach(host *blossom, x, v nodeID) {
	if host.outermost == noNode {
		return
	}
	if e.members[v].place >= 0 {
		e.leaveRim(host, v)
	}
	l := &e.links[v]
	e.work += int(l.end - l.first)
	for _, a := range e.arcs[l.first:l.end] {
		if e.nodes[a.head].top == x && e.members[a.head].place < 0 {
			e.joinRim(host, a.head)
		}
	}
}

// split is open without the upkeep of rims.
func (e *engine) split(x nodeID) {
	id := e.blossom(x).outermost
	b := e.blossom(id)
	e.nodes[x] = node{lazyDual: b.floor, top: x}
	e.blossom(x).outermost = b.heavy
	e.cycle = e.cycle[:0]
	for part := b.child; len(e.cycle) == 0 || part != b.child; part = e.seats[part].next {
		y := part
		if e.isBlossom(part) {
			child := e.blossom(part)
			y = child.node
			if y != x {
				e.moveVertices(child, y, b.floor-e.dual(y))
			}
		} else {
			e.nodes[y].top = y
		}
		e.cycle = append(e.cycle, step{y, e.seats[part].arc})
	}
	e.unused = append(e.unused, id)
}

// indexOf returns the place in e.cycle of the child that holds v.
func (e *engine) indexOf(v nodeID) int {
	return slices.IndexFunc(e.cycle, func(s step) bool { return s.node == e.nodes[v].top })
}

// rebase puts right the cycle of a blossom that has just been opened, given the base
// it has now: an arc at v, taken or not. Without an arc, v is left as if it had one.
// It returns the place in e.cycle of the child that holds v.
func (e *engine) rebase(v nodeID, base arcID, taken bool) int {
	at := e.indexOf(v)
	e.turn(e.part(e.cycle[0].node), e.part(e.cycle[at].node), base, taken)
	for _, s := range e.cycle {
		if e.isBlossom(s.node) {
			e.links[s.node].base = e.blossom(e.part(s.node)).base
		}
	}
	return at
}
