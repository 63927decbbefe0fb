package cuts

import (
	"container/heap"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// This file is the branch and bound. Each lane takes the open node with the best
// estimate and plunges from it while that stays good. Every wanted solution lies in
// a live node, so the greatest of their bounds is the task's. The tree adds a
// logarithm to the cost of a node.
//
// Once the open nodes fill most of their memory, new ones go on a stack, which makes
// the search depth-first. Once they fill it all, new ones drop their basis.

const (
	heapShare = 0.75 // the share of the memory that may be filled best-first
	// plungeShare is how far a child may lie below the best open node and still be
	// solved next, as a share of that node's lead over the need.
	plungeShare = 0.3
	// restartEffort is the work for each coefficient after which a tree is too dear
	// to give up for a smaller model.
	restartEffort = 20_000
)

// tree is what the lanes share. They touch it only in their turns.
type tree struct {
	*task
	turns     turns
	lanes     []*lane
	open      nodeHeap
	stack     []*node
	bytes     int64    // of the open and the stacked nodes
	live      nodeHeap // all nodes that are open, stacked or in hand
	base      *worker  // holds the root's fixings
	root      proof
	rootBasis []simplex.Place
	fixed     []literal // what the root's proof forces, beyond the root's fixings
	fixedFor  int64     // the need for which that was last worked out
	started   int64
	over      bool
}

// branchAndBound searches from the solved root in w. It stops early if a better
// solution makes the model worth shrinking first.
func (t *task) branchAndBound(w *worker) {
	tr := &tree{task: t, base: w, rootBasis: w.lp.Save(nil), live: nodeHeap{by: byBound}, fixedFor: w.need, started: t.clock.now}
	tr.root.derive(t.model, w.value, t.weights, w.lp.Duals(nil))
	tr.push(&node{decision: always, bound: t.bound})
	for id := range laneCount {
		tr.lanes = append(tr.lanes, &lane{tree: tr, id: id})
	}
	tr.turns.init(t.clock.now, t.serial)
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
	heap.Push(&tr.live, n)
	if tr.bytes+n.bytes() > tr.memory {
		n.basis = nil
	}
	tr.bytes += n.bytes()
	if float64(tr.bytes) > heapShare*float64(tr.memory) || len(tr.stack) > 0 {
		tr.stack = append(tr.stack, n)
	} else {
		heap.Push(&tr.open, n)
	}
}

// pop returns the next node worth solving, or nil.
func (tr *tree) pop() *node {
	for len(tr.stack)+tr.open.Len() > 0 {
		var n *node
		if len(tr.stack) > 0 {
			n = popLast(&tr.stack)
		} else {
			n = heap.Pop(&tr.open).(*node)
		}
		tr.bytes -= n.bytes()
		if n.bound >= tr.need {
			return n
		}
		tr.close(n)
	}
	return nil
}

// close notes that a node is refuted, or that its children stand for it.
func (tr *tree) close(n *node) {
	heap.Remove(&tr.live, n.slot[byBound])
	if tr.live.Len() == 0 {
		tr.lowerBound(-far)
	} else if best := tr.live.nodes[0].bound; best < tr.bound {
		tr.lowerBound(best)
	}
}

// review follows a rise in the need, and decides whether the search goes on.
func (tr *tree) review() {
	tr.over = tr.over || !tr.unfinished()
	if tr.over || tr.need == tr.fixedFor {
		return
	}
	tr.fixedFor = tr.need
	tr.fixed = tr.root.forced(nil, tr.base.value, tr.root.margin(tr.need))
	if float64(len(tr.fixed)) > shrinkShare*float64(tr.cols()-len(tr.base.trail)) && tr.clock.now-tr.started < restartEffort*int64(tr.size) {
		tr.over = true
	}
}

// worthPlunging reports whether a child with this estimate should be solved next.
func (tr *tree) worthPlunging(estimate float64) bool {
	if len(tr.stack) > 0 || tr.open.Len() == 0 {
		return true
	}
	best := tr.open.nodes[0].estimate
	return best-estimate <= plungeShare*(best-float64(tr.need))
}
