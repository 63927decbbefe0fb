package cuts

// This file solves the nodes of a tree. A lane solves a node between its turns, on a
// worker and a clock of its own, and meets the tree and the other lanes only in them.
// A node is given up only if it has no solution that meets the need, and the need
// never falls. Whatever the simplex does, each child has a column more fixed.

import (
	"container/heap"
	"slices"
)

const (
	// soloWork is how long a tree grows before it is worth waking the other lanes.
	soloWork = 200_000
	// lossShare is the share of its predicted loss by which a child is ranked.
	lossShare = 0.5
)

// lane is one goroutine's part in a tree.
type lane struct {
	*worker  // nil until the lane gets its first node
	tree     *tree
	id       int
	own      clock
	inbox    []lesson  // from the other lanes; touched only in turns
	fixed    []literal // its copy of tree.fixed
	found    []bool    // its best solution since its last turn
	onPath   int       // how much of the trail the current node's path covers
	rootSize int       // how much of the trail is the root's
}

// run solves nodes until the tree is over. It starts and ends within a turn.
func (l *lane) run() {
	tr := l.tree
	l.own = clock{ctx: tr.clock.ctx, now: tr.turns.times[l.id].Load(), resume: l.checkIn}
	l.own.publish = func(now int64) { tr.turns.publish(l.id, now) }
	for tr.review(); !tr.over; tr.review() {
		n := tr.pop()
		if n == nil {
			tr.review()
			if !tr.over {
				l.own.now = tr.turns.sleep(l.id)
			}
			continue
		}
		if l.worker == nil {
			l.start()
		}
		l.plunge(n)
	}
}

// checkIn takes a turn in the middle of a node, so that an instalment can end there.
// It reports whether the search goes on.
func (l *lane) checkIn() bool {
	tr := l.tree
	tr.turns.begin(l.id)
	defer tr.turns.end()
	tr.clock.spend(max(l.own.now-tr.clock.now, 0))
	running := tr.clock.running()
	l.own.alarm = tr.clock.alarm
	return running
}

func (l *lane) start() {
	tr := l.tree
	l.worker = newWorker(tr.model, &l.own, tr.deadline, tr.base.history.costs)
	l.assumeAll(tr.base.trail)
	l.rootSize = len(l.trail)
}

// plunge solves n and then one child after another. It starts and ends within a turn.
func (l *lane) plunge(n *node) {
	tr := l.tree
	for fresh := true; ; fresh = false {
		l.need, l.fixed, l.own.alarm = tr.need, tr.fixed, tr.clock.alarm
		for _, lesson := range l.inbox {
			l.history.learn(lesson)
		}
		l.inbox = l.inbox[:0]
		tr.turns.end()
		var next, other *node
		if l.enter(n, fresh) {
			next, other = l.expand(n)
		}
		l.charge()
		tr.turns.begin(l.id)
		l.report()
		if next == nil {
			tr.close(n)
			return
		}
		tr.push(other)
		plunging := next.bound >= tr.need && tr.worthPlunging(next.estimate)
		if plunging {
			heap.Push(&tr.live, next)
		} else {
			tr.push(next)
		}
		tr.close(n)
		if l.own.now-tr.started > soloWork {
			tr.turns.wake(l.own.now)
		}
		tr.review()
		if tr.over || !plunging {
			return
		}
		n = next
	}
}

// report hands the tree what the lane has learnt since its last turn.
func (l *lane) report() {
	tr := l.tree
	tr.clock.spend(max(l.own.now-tr.clock.now, 0))
	tr.clock.nodes++
	tr.offer(l.found)
	l.found = nil
	for _, other := range tr.lanes {
		if other != l {
			other.inbox = append(other.inbox, l.history.fresh...)
		}
	}
	l.history.fresh = l.history.fresh[:0]
}

// enter makes the fixings of a node, from the root if it is fresh and else from
// its parent. It reports false if they break a rule.
func (l *lane) enter(n *node, fresh bool) bool {
	if fresh {
		l.undo(l.rootSize)
		for p := n.path; p != nil; p = p.parent {
			if !l.assumeAll(p.literals) {
				return false
			}
		}
		if !l.assumeAll(l.fixed) {
			return false
		}
		if n.basis != nil {
			l.load(n.basis)
		} else {
			l.load(l.tree.rootBasis)
		}
	}
	l.onPath = len(l.trail)
	return n.decision == always || l.assume(n.decision)
}

// keep remembers a choice of columns if it is a solution that meets the need.
func (l *lane) keep(chosen []bool) {
	if weight, ok := l.m.weigh(chosen); ok && weight >= l.need {
		l.found, l.need = chosen, weight+1
	}
}

// expand solves the node that was entered, and returns its children, the more
// promising first, or nil if it has no solution that meets the need.
func (l *lane) expand(n *node) (next, other *node) {
	for first := true; ; first = false {
		verdict := l.solve()
		if first && n.decision != always {
			l.history.observe(n.decision, n.distance, n.parent-l.lp.Objective())
		}
		if verdict == refuted {
			return nil, nil
		}
		bound, list := min(n.bound, l.proof.bound()), l.gather()
		if len(list) == 0 {
			l.keep(l.rounded())
		}
		if bound < l.need || !l.fixByProof(&l.proof) {
			return nil, nil
		}
		count := len(list)
		list = slices.DeleteFunc(list, func(c candidate) bool { return !l.isFree(c.col) })
		if len(list) < count && l.running() {
			continue
		}
		if len(list) == 0 { // the values are whole or meaningless, yet prove nothing: any column will do
			col := slices.Index(l.value, free)
			if col < 0 {
				l.keep(l.rounded())
				return nil, nil
			}
			list = append(list, candidate{col: int32(col)})
		}
		best, forced := l.choose(list)
		if forced == always {
			return l.split(n, best, bound)
		}
		if !l.assume(forced) {
			return nil, nil
		}
	}
}

func (l *lane) split(n *node, c candidate, bound int64) (next, other *node) {
	p := &path{n.path, slices.Clone(l.trail[l.onPath:])}
	basis := l.lp.Save(nil)
	child := func(decision literal) *node {
		objective := l.lp.Objective()
		return &node{
			path: p, decision: decision, distance: c.distance(decision), basis: basis,
			parent: objective, estimate: objective - float64(lossShare*c.loss[decision&1]), bound: bound,
		}
	}
	first := literalOf(c.col, c.loss[0] <= c.loss[1])
	return child(first), child(first.not())
}
