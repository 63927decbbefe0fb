package search

// One lane's depth-first walk through the tree.

import (
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	// maxNodeStrides ends the search for prices at a node.
	maxNodeStrides = 12
	// diveShare is the part of a walker's work that may go to dives.
	diveShare = 0.1
)

// node is an answer still to be tried, below the decisions up to mark.
type node struct {
	question lagrange.Question
	up       bool
	isRoot   bool
	mark     program.Mark
	bound    graph.Weight       // the parent's
	estimate float64            // the parent's
	parent   *lagrange.Snapshot // nil if memory was short, or for a first child
}

type walker struct {
	*lane
	busy  bool
	node  node   // the next to visit, if busy
	stack []node // the siblings of its ancestors, oldest first
	least graph.Weight

	costs *pseudocosts // read only between meetings
	index costIndex

	snapshots int // how many more may be made
	spare     []*lagrange.Snapshot
	diveWork  int64

	// For the next meeting.
	found   []bool
	lessons []lesson
	nodes   int64
}

// walk visits nodes until it has done so much work.
func (w *walker) walk(work int64) {
	for until := w.work() + work; w.busy && w.work() < until && w.ctx.Err() == nil; {
		if w.visit() {
			continue
		}
		w.busy = len(w.stack) > 0
		if w.busy {
			w.node, w.stack = w.stack[len(w.stack)-1], w.stack[:len(w.stack)-1]
		}
	}
}

// bound returns the most that a solution in the unvisited nodes may weigh.
func (w *walker) bound() graph.Weight {
	bound := w.node.bound
	for _, n := range w.stack {
		bound = max(bound, n.bound)
	}
	return bound
}

// takeFrom gives an idle walker the oldest node on another's stack.
func (w *walker) takeFrom(other *walker) {
	if w.busy || len(other.stack) == 0 {
		return
	}
	w.busy, w.node = true, other.stack[0]
	other.stack = slices.Delete(other.stack, 0, 1)
	w.partial.CopyFrom(other.partial)
}

// visit deals with the current node. If that leaves work below it, it makes a
// child the current node and reports true.
func (w *walker) visit() bool {
	n := w.node
	w.nodes++
	w.spent += 1000
	if n.parent != nil {
		w.relax.Restore(n.parent)
		w.spare = append(w.spare, n.parent)
	}
	strides := 0 // the root is settled already
	if !n.isRoot {
		w.partial.Undo(n.mark)
		strides = maxNodeStrides
		if n.bound < w.least || !w.decide(n.question, n.up) {
			return false
		}
	}
	v := w.settle(w.least, strides)
	if !n.isRoot {
		w.note(n.question, n.up, n.estimate-v.estimate)
	}
	if v.bound < w.least {
		return false
	}
	w.relax.Tighten(w.least)
	if !w.catchUp() {
		return false
	}
	parent := w.save()
	w.seekSolution(parent, v)
	q, up, ok := w.choose(parent, v)
	if !ok || v.bound < w.least {
		if parent != nil {
			w.spare = append(w.spare, parent)
		}
		return false
	}
	w.node = node{question: q, up: up, mark: w.partial.Mark(), bound: min(n.bound, v.bound), estimate: v.estimate}
	sibling := w.node
	sibling.up, sibling.parent = !up, parent
	w.stack = append(w.stack, sibling)
	return true
}

// save returns a snapshot of the relaxation, or nil if memory is short.
func (w *walker) save() (s *lagrange.Snapshot) {
	switch {
	case len(w.spare) > 0:
		s, w.spare = w.spare[len(w.spare)-1], w.spare[:len(w.spare)-1]
	case w.snapshots > 0:
		s = new(lagrange.Snapshot)
		w.snapshots--
	default:
		return nil
	}
	w.relax.Save(s)
	return s
}

// seekSolution rounds a relaxation that has no questions left, and dives from
// others when it can be afforded.
func (w *walker) seekSolution(saved *lagrange.Snapshot, v verdict) {
	before := w.work()
	affordable := float64(w.diveWork) <= diveShare*float64(before)
	switch {
	case len(w.ask(decided)) == 0:
		w.keep(w.round(w.least))
	case affordable && saved != nil && v.estimate > float64(w.least):
		w.keep(w.dive(w.least))
		w.relax.Restore(saved)
		w.diveWork += w.work() - before
	}
}

// keep records a choice of columns if it is a wanted solution.
func (w *walker) keep(chosen []bool) {
	if chosen == nil {
		return
	}
	if weight, ok := w.partial.P.Weigh(chosen); ok && weight >= w.least {
		w.found, w.least = chosen, weight+1
	}
}
