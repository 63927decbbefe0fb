package blossom

import "github.com/gfactor/gfactor/factor/internal/problem"

// run handles events until no tree is left or the work passes limit. It returns
// errBarrier if trees are left that nothing more can happen to.
func (e *engine) run(limit int) error {
	for e.work <= limit && (e.alive > 0 || !e.alone) {
		e.work++
		if e.work >= e.check {
			e.check = e.work + problem.PollEvery
			if err := e.ctx.Err(); err != nil {
				return err
			}
			if e.queue.chunks > e.purgeAt {
				e.queue.purge(&e.forest)
				e.purgeAt = e.queue.chunks*3/2 + fewChunks
			}
		}
		ev, ok := e.nextEvent()
		if !ok {
			if e.alive > 0 {
				return errBarrier
			}
			return nil
		}
		if ev.time != e.now {
			if err := e.advance(ev.time); err != nil {
				return err
			}
		}
		switch x := nodeID(^ev.what); {
		case ev.what >= 0:
			e.follow(arcID(ev.what), ev.owner)
		case ev.owner == anyTree:
			e.plantInStep(x)
		case e.nodes[x].rate == inner && e.isBlossom(x) && e.ownDual(x) == 0:
			e.expand(x)
		}
	}
	return nil
}

func (e *engine) nextEvent() (event, bool) {
	if e.horizon > e.now {
		ev, ok := e.queue.pop(&e.forest, e.horizon)
		if ok {
			return ev, true
		}
	}
	goal := event{e.horizon, int32(e.goal), anyTree}
	e.horizon = never
	return goal, goal.time != never
}

// maxReach bounds the duals and the clock, so that the clock plus a slack, which
// is a cost and two vertices' shares, fits in 63 bits.
const maxReach = 1 << 61

// advance moves the clock, unless a dual could then pass maxReach.
func (e *engine) advance(to int64) error {
	step := to - e.now
	if step > maxReach-e.reach {
		e.measureReach()
		if step > maxReach-maxReach/8-e.reach {
			return problem.ErrOverflow
		}
	}
	if to > maxReach {
		return problem.ErrOverflow
	}
	e.now, e.reach = to, e.reach+step
	return nil
}

func (e *engine) measureReach() {
	e.reach = 0
	for v := range e.ground {
		dual := e.dual(v)
		reach := max(dual, -dual)
		if top := e.nodes[v].top; top != v {
			reach += e.members[v].offset + e.dual(top)
		}
		e.reach = max(e.reach, reach)
	}
}

// follow acts on the arc id if it is tight, and otherwise files it again.
func (e *engine) follow(id arcID, owner treeID) {
	a, u := &e.arcs[id], e.tail(id)
	x, y := e.nodes[u].top, e.nodes[a.head].top
	if x == y && e.isBlossom(x) {
		return
	}
	near, nearSide := e.share(u, id, a.sign())
	far, farSide := e.share(a.head, a.twin, a.sign())
	drift := farSide * int64(e.nodes[y].rate)
	if nearSide*int64(e.nodes[x].rate) >= 0 {
		if owner == anyTree && drift < 0 { // only the tree at the head is left
			e.rewatch(a.twin)
		}
		return
	}
	switch t := e.links[x].tree; {
	case drift > 0 || a.cost&^1+near+far > 0:
		e.watch(id, near, t, true)
	case drift == 0 && e.nodes[y].wants&sideSet(farSide) == 0:
		e.label(y, a.twin, int8(farSide), t)
		e.scan(y, t)
	case drift < 0 && e.links[y].tree == t:
		e.closeCycle(x, y, id)
	default:
		e.augment(x, y, id)
	}
}

// label adds x to tree t.
func (e *engine) label(x nodeID, parent arcID, rate int8, t treeID) {
	e.setRate(x, rate)
	e.links[x].parent, e.links[x].tree = parent, t
	host := e.tree(t)
	host.nodes = append(host.nodes, x)
}

// isRoot reports whether x is an idle node of the wrong degree.
func (e *engine) isRoot(x nodeID) bool {
	n := &e.nodes[x]
	return n.wants != 0 && n.rate == idle && x != e.ground && (!e.fractional || !e.isBlossom(x))
}

// plant starts a tree at the root x.
func (e *engine) plant(x nodeID) treeID {
	t, rate := e.newTree(), outer
	if e.nodes[x].wants == upper {
		rate = inner
	}
	e.label(x, noArc, rate, t)
	e.scan(x, t)
	return t
}

// sow asks for a tree at x, among others.
func (e *engine) sow(x nodeID) { e.queue.push(event{e.now, int32(^x), anyTree}) }

// plantInStep plants x, if it still needs it, when its duals have the parity of
// the clock. All trees then share one parity, so two of them meet on a whole tick.
func (e *engine) plantInStep(x nodeID) {
	if !e.isRoot(x) {
		return
	}
	v := x
	if e.isBlossom(x) {
		v = e.blossom(x).first
	}
	if share, _ := e.share(v, noArc, 1); (share^e.now)&1 != 0 {
		e.queue.push(event{e.now + 1, int32(^x), anyTree})
		return
	}
	e.plant(x)
}

// augment flips the trail through the tight arc id, from the root above x to y,
// and on to y's own root if it has one.
func (e *engine) augment(x, y nodeID, id arcID) {
	a := &e.arcs[id]
	t, other := e.links[x].tree, anyTree
	e.retrace(x, id)
	switch {
	case e.nodes[y].rate != idle:
		other = e.links[y].tree
		e.retrace(y, a.twin)
	case e.isBlossom(y):
		e.links[y].base, e.nodes[y].wants = a.twin, 0
	case y != e.ground:
		e.addNeed(y, int32(a.sign()))
	}
	e.flip(id)
	if e.fractional && e.isBlossom(y) { // an odd cycle at one half becomes whole
		e.open(y)
		e.rebase(a.head, a.twin, a.taken())
	}
	e.dissolve(t, other)
}

// retrace flips the tree's trail from x to its root. The caller flips via, by
// which the trail leaves x.
func (e *engine) retrace(x nodeID, via arcID) {
	for {
		l, n := &e.links[x], &e.nodes[x]
		switch {
		case !e.isBlossom(x):
			if l.parent == noArc {
				e.addNeed(x, -int32(n.rate))
			}
		case n.rate == outer:
			l.base, n.wants = via, 0
		default:
			l.base = l.parent
		}
		if l.parent == noArc {
			return
		}
		e.flip(l.parent)
		x, via = e.across(l.parent), e.arcs[l.parent].twin
	}
}

// dissolve ends the tree t, and other too unless it is anyTree. Duals and
// blossoms stay as they are.
func (e *engine) dissolve(t, other treeID) {
	var more []wait
	waits := e.uproot(t)
	if other != anyTree {
		more = e.uproot(other)
	}
	for _, list := range [...][]wait{waits, more} {
		for _, w := range list {
			if e.isAlive(w.owner) {
				e.rewatch(w.arc)
			}
		}
	}
}

// uproot makes the nodes of t idle, and returns the arcs that waited on it.
func (e *engine) uproot(t treeID) []wait {
	gone := e.remove(t)
	for _, x := range gone.nodes {
		if e.nodes[x].rate != idle && (e.alone || e.links[x].tree == t) {
			e.setRate(x, idle)
			if e.nodes[x].wants != 0 && !e.alone {
				e.sow(x)
			}
		}
	}
	return gone.waits
}
