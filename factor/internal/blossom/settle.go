package blossom

// This file puts right the edges inside blossoms, which augmentations pass over.
//
// A cycle has its two arcs on one side of the child that holds the base, and on
// opposite sides of every other child. When the base moves, one stretch of the cycle
// is flipped, and the blossoms along it get new bases in turn. Settling follows
// that down as far as anything has changed, and leaves the blossoms standing.

import "iter"

// children yields the vertices and blossoms on the cycle of a blossom.
func (e *engine) children(id nodeID) iter.Seq[nodeID] {
	return func(yield func(nodeID) bool) {
		first := e.blossom(id).child
		for child := first; yield(child) && e.seats[child].next != first; {
			child = e.seats[child].next
		}
	}
}

// settle puts right all the edges inside the node x, if it is a blossom. It must have a base.
func (e *engine) settle(x nodeID) {
	if !e.isBlossom(x) || e.blossom(e.part(x)).arranged == e.links[x].base {
		return
	}
	e.blossom(e.part(x)).base = e.links[x].base
	e.stale = append(e.stale[:0], e.part(x))
	for len(e.stale) > 0 {
		id := e.stale[len(e.stale)-1]
		e.stale = e.stale[:len(e.stale)-1]
		e.settleChain(id)
	}
}

// settleChain turns the cycles of a blossom and of all inside it that share its base.
// It adds their other children to e.stale, where those need it.
func (e *engine) settleChain(id nodeID) {
	base := e.blossom(id).base
	e.chain = e.chain[:0]
	for part := e.tail(base); part != id; part = e.seats[part].parent {
		e.chain = append(e.chain, part)
	}
	for i := len(e.chain) - 1; i >= 0 && e.blossom(id).arranged != base; i-- {
		b, holder := e.blossom(id), e.chain[i]
		e.turn(b.child, holder, base, e.arcs[base].taken())
		b.child, b.arranged = holder, base
		for child := range e.children(id) {
			if child != holder && e.isBlossom(child) && e.blossom(child).arranged != e.blossom(child).base {
				e.stale = append(e.stale, child)
			}
		}
		id = holder
	}
}

// turn moves the base of a cycle from the child first to the child holder, where it is
// an arc that is taken or not. It flips the stretch between them.
func (e *engine) turn(first, holder nodeID, base arcID, taken bool) {
	out := e.seats[holder].arc
	onward := e.arcs[out].taken() == taken
	if e.isBlossom(holder) {
		onward = e.blossom(holder).base == out
	}
	if onward {
		e.flipStretch(holder, first)
	} else if holder != first {
		e.flipStretch(first, holder)
	}
	if e.isBlossom(holder) {
		e.blossom(holder).base = base
	}
}

// flipStretch flips the arcs of a cycle from one child to another, or all the way round.
// At each blossom on the way, the stretch's arc that was not its base becomes so.
func (e *engine) flipStretch(from, to nodeID) {
	back := noArc // from the present child to the one before
	for child := from; back == noArc || child != to; child = e.seats[child].next {
		out := e.seats[child].arc
		e.flip(out)
		if e.isBlossom(child) {
			if b := e.blossom(child); back != noArc && b.base == out {
				b.base = back
			} else {
				b.base = out
			}
		}
		back = e.arcs[out].twin
	}
	if e.isBlossom(to) {
		e.blossom(to).base = back
	}
}
