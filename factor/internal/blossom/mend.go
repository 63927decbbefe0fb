package blossom

// This file restores the invariant after a change, while no tree is alive.
//
// Flipping an arc negates its slack, and leaves the degrees at its ends wrong. A blossom
// allows that only at its base, or if it has none. Any other must be dissolved first. That
// drops its dual, which adds to the slack of all its arcs but the base.
//
// Where it can, a blossom gives up its base before it is dissolved, and is turned towards
// the vertex that is wanted. The blossoms inside it round that vertex then have no base
// either, so that however deep the vertex lies, only two degrees go wrong.
//
// Source: Ball and Derigs, "An analysis of alternative strategies for implementing matching
// algorithms", expose a vertex by a search instead.

// mendSlacks flips each doubtful arc whose slack is negative.
func (l *Live) mendSlacks() {
	for len(l.doubtful) > 0 {
		last := len(l.doubtful) - 1
		a := l.doubtful[last]
		if !l.isViolated(a) {
			l.doubtful = l.doubtful[:last]
		} else if v := l.obstacleToFlip(a); v != noNode {
			l.dissolveAround(v)
		} else {
			l.flipAndDisturb(a)
		}
	}
}

// isViolated reports whether the slack of a, which is on no cycle, is negative.
func (l *Live) isViolated(a arcID) bool {
	slack, u, v := l.outerSlack(a), l.tail(a), l.arcs[a].head
	top := l.nodes[u].top
	if slack >= 0 || top == u || top != l.nodes[v].top {
		return slack < 0
	}
	_, _, between := l.meet(u, v)
	forth := &l.arcs[a]
	return forth.cost&^1+forth.sign()*(l.dual(u)+l.dual(v)) < between
}

// outerSlack returns the slack of a if it joins two nodes. For an arc inside a blossom it
// returns less, since it counts the blossoms that hold both ends.
func (l *Live) outerSlack(a arcID) int64 {
	forth := &l.arcs[a]
	near, _ := l.share(l.tail(a), a, forth.sign())
	far, _ := l.share(forth.head, forth.twin, forth.sign())
	return forth.cost&^1 + near + far
}

// meet returns the children that hold u and v in the smallest blossom round both, and the
// sum of the duals of the blossoms that hold just one of them. The two lie in one node.
func (l *Live) meet(u, v nodeID) (atU, atV nodeID, between int64) {
	size := func(id nodeID) int32 { return l.blossom(id).size }
	for l.seats[u].parent != l.seats[v].parent {
		// The smaller parent cannot hold the other.
		up, vp := l.seats[u].parent, l.seats[v].parent
		if size(up) < size(vp) {
			u, between = up, between+l.dualOf(up)
		} else {
			v, between = vp, between+l.dualOf(vp)
		}
	}
	return u, v, between
}

// onCycle reports whether a or its twin is on the cycle of a blossom, and so must stay tight.
func (l *Live) onCycle(a arcID) bool {
	u, v := l.tail(a), l.arcs[a].head
	top := l.nodes[u].top
	if top == u || top != l.nodes[v].top {
		return false
	}
	atU, atV, _ := l.meet(u, v)
	return l.seats[atU].arc == a || l.seats[atV].arc == l.arcs[a].twin
}

// obstacleToFlip returns an end of a whose blossom does not let a be flipped, or noNode.
func (l *Live) obstacleToFlip(a arcID) nodeID {
	u, v := l.tail(a), l.arcs[a].head
	switch top := l.nodes[u].top; {
	case top != u && top == l.nodes[v].top, !l.letsFlip(u, a):
		return u
	case !l.letsFlip(v, l.arcs[a].twin):
		return v
	}
	return noNode
}

func (l *Live) letsFlip(v nodeID, a arcID) bool {
	top := l.nodes[v].top
	return top == v || l.links[top].base == a || l.links[top].base == noArc
}

// flipAndDisturb flips a, which has no obstacle, and leaves the nodes at its ends to make up for it.
func (l *Live) flipAndDisturb(a arcID) {
	forth := &l.arcs[a]
	l.disturb(l.tail(a), a, int32(forth.sign()))
	if forth.head != l.ground {
		l.disturb(forth.head, forth.twin, int32(forth.sign()))
	}
	l.flip(a)
}

func (l *Live) disturb(v nodeID, a arcID, need int32) {
	switch top := l.nodes[v].top; {
	case top == v:
		l.addNeed(v, need)
	case l.links[top].base == a:
		l.links[top].base, l.nodes[top].wants = noArc, lower
	default:
		l.links[top].base, l.nodes[top].wants = a, 0
	}
	l.journal.disturbed.Add(v)
}

// dissolveAround opens the outermost blossom round the vertex v, whatever its dual. Its
// base may become doubtful.
func (l *Live) dissolveAround(v nodeID) {
	x := l.nodes[v].top
	base, priced := l.links[x].base, l.ownDual(x) > 0
	if base != noArc && priced && l.outerSlack(base) == 0 && l.obstacleToFlip(base) == noNode {
		l.flipAndDisturb(base)
		base = noArc
	}
	l.open(x)
	if base != noArc {
		l.rebase(l.tail(base), base, l.arcs[base].taken())
		if priced {
			l.doubtful = append(l.doubtful, base)
		}
		return
	}
	l.rebase(v, noArc, true)
	if top := l.nodes[v].top; top == v {
		l.addNeed(v, 1)
	} else {
		l.nodes[top].wants = lower
	}
	l.journal.disturbed.Add(v)
}
