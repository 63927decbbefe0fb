package cut

import (
	"container/heap"

	"github.com/gfactor/gfactor/internal/simplex"
)

// This file is the branch and bound. Each lane takes the open node with the best
// bound and plunges from it while its bound stays good. Once the open nodes fill
// their memory, new ones go on a stack, which makes the search depth-first.

// path is the fixings that lead to a node, the latest first.
type path struct {
	parent   *path
	literals []literal
}

// node is an open branch.
type node struct {
	path     *path
	decision literal // always at the root
	distance float64 // how far the decision moves its column
	parent   float64 // the parent's objective
	estimate float64 // what its own objective should be
	bound    int64
	basis    []simplex.Place
}

func (n *node) bytes() int64 { return int64(len(n.basis)) + 400 }

type nodeHeap []*node

func (h nodeHeap) Len() int           { return len(h) }
func (h nodeHeap) Less(i, j int) bool { return h[i].estimate > h[j].estimate }
func (h nodeHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *nodeHeap) Push(n any)        { *h = append(*h, n.(*node)) }

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}

// tree is what the lanes share. They touch it only in their turns.
type tree struct {
	*task
	turns    turns
	lanes    []*lane
	open     nodeHeap
	stack    []*node
	bytes    int64
	bounds   map[int64]int // how many nodes, open or in hand, have each bound
	base     *worker       // holds the root's fixings
	root     proof
	fixed    []literal // what the root's proof forces, beyond the root's fixings
	fixedFor int64     // the need for which that was last worked out
	started  int64
	over     bool
}

// branchAndBound searches from the solved root in w. It stops early if a better
// solution makes the model worth shrinking first.
func (t *task) branchAndBound(w *worker) {
	tr := &tree{task: t, base: w, bounds: map[int64]int{}, fixedFor: w.need, started: t.clock.now}
	tr.root.derive(t.model, w.value, t.weights, w.lp.Duals(nil))
	tr.push(&node{decision: always, bound: t.bound, basis: w.lp.Save(nil)})
	for id := range t.lanes {
		tr.lanes = append(tr.lanes, &lane{tree: tr, id: id})
	}
	tr.turns.init(t.lanes, t.clock.now, t.serial)
	tr.turns.run(func(id int) { tr.lanes[id].run() })
	for _, l := range tr.lanes {
		if l.worker != nil {
			if l.id == 0 {
				w.history.reset(l.history.costs)
				t.teach(l.history.costs)
			}
			l.release()
		}
	}
}

func (tr *tree) push(n *node) {
	tr.bounds[n.bound]++
	if tr.bytes += n.bytes(); tr.bytes > tr.memory || len(tr.stack) > 0 {
		tr.stack = append(tr.stack, n)
	} else {
		heap.Push(&tr.open, n)
	}
}

// pop returns the next node worth solving, or nil.
func (tr *tree) pop() *node {
	for len(tr.stack)+len(tr.open) > 0 {
		var n *node
		if last := len(tr.stack) - 1; last >= 0 {
			n, tr.stack = tr.stack[last], tr.stack[:last]
		} else {
			n = heap.Pop(&tr.open).(*node)
		}
		if tr.bytes -= n.bytes(); n.bound >= tr.need {
			return n
		}
		tr.close(n)
	}
	return nil
}

// close notes that a node is refuted, or that its children stand for it.
func (tr *tree) close(n *node) {
	if tr.bounds[n.bound]--; tr.bounds[n.bound] > 0 {
		return
	}
	if delete(tr.bounds, n.bound); n.bound >= tr.bound {
		best := int64(-far)
		for bound := range tr.bounds {
			best = max(best, bound)
		}
		tr.lowerBound(best)
	}
}

// review follows a rise in the need, and decides whether the search goes on.
func (tr *tree) review() {
	if tr.over = tr.over || !tr.unfinished(); tr.over || tr.need == tr.fixedFor {
		return
	}
	tr.fixedFor = tr.need
	tr.fixed = tr.root.forced(nil, tr.base.value, tr.root.margin(tr.need))
	if float64(len(tr.fixed)) > par[5]*float64(tr.cols()-len(tr.base.trail)) && tr.clock.now-tr.started < int64(par[6])*int64(tr.size) {
		tr.over = true
	}
}

// worthPlunging reports whether a child with this estimate should be solved next.
func (tr *tree) worthPlunging(estimate float64) bool {
	if len(tr.stack) > 0 || len(tr.open) == 0 {
		return true
	}
	best := tr.open[0].estimate
	return best-estimate <= par[7]*(best-float64(tr.need))
}
