package tree

// One worker's stint. It takes its best open node, and plunges from it while the
// children stay good. It reads nothing that another worker writes.
//
// Once its nodes fill most of its memory, it takes the new ones depth first. Once
// they fill it all, new ones go without a warm start.

import (
	"context"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

type worker[W any] struct {
	ctx    context.Context
	opts   *Options
	relax  Relaxation[W]
	cutoff graph.Weight
	memory int64

	inHand *node[W] // the node at which relax stands, or nil
	open   queue[W]
	// Probing is thorough while this work is positive.
	probeCredit float64

	// For the next meeting.
	solution []bool // weighs cutoff-1
	brancher Brancher
	nodes    int64
	spent    int64 // the work outside relax
	billed   int64

	fixings []program.Fixing // scratch
}

func (w *worker[W]) work() int64 { return w.spent + w.relax.Work() }

func (w *worker[W]) running(deadline int64) bool { return w.work() < deadline && w.ctx.Err() == nil }

func (w *worker[W]) idle() bool { return w.inHand == nil && len(w.open.nodes) == 0 }

// run solves nodes for so much work or, if another worker waits for one, until it
// has one to spare.
func (w *worker[W]) run(work int64, awaited bool) {
	deadline := w.work() + work
	for !w.idle() && w.running(deadline) {
		if w.inHand == nil {
			w.enter(w.open.pop())
			continue
		}
		w.expand(deadline)
		if awaited && len(w.open.nodes) > 0 {
			return
		}
	}
}

// enter takes a node in hand, unless it is refuted at once.
func (w *worker[W]) enter(n *node[W]) {
	if n.bound < w.cutoff {
		return
	}
	w.fixings = w.fixings[:0]
	for p := n.path; p != nil; p = p.above {
		w.fixings = append(w.fixings, p.fixings...)
	}
	if w.relax.Jump(w.fixings, n.start) {
		w.descend(n)
	}
}

// descend goes from a node's parent to the node.
func (w *worker[W]) descend(n *node[W]) {
	w.nodes++
	w.spent += nodeWork
	if n.path == nil || w.relax.Fix(n.branch.Fixing(n.side)) {
		w.inHand = n
	}
}

// expand works on the node in hand, until that is refuted, split, or narrowed by a
// probe, or the deadline comes.
func (w *worker[W]) expand(deadline int64) {
	n := w.inHand
	start := w.work()
	e := w.relax.Evaluate(w.cutoff, deadline-w.spent)
	w.probeCredit += float64(w.opts.ProbeShare * float64(w.work()-start))
	if e.Interrupted {
		return
	}
	if n.path != nil && !n.observed {
		w.brancher.Observe(n.branch, n.side, n.parent-e.Estimate)
		n.observed = true
	}
	if e.Solution != nil {
		w.solution, w.cutoff = e.Solution, e.Weight+1
	}
	n.bound = min(n.bound, e.Bound)
	if len(e.Candidates) == 0 || n.bound < w.cutoff {
		w.inHand = nil
		return
	}
	switch best, first, v := w.choose(&e, deadline); v {
	case chosen:
		w.split(best, first, e.Estimate)
	case oneSided:
		if !w.relax.Fix(best.Fixing(first)) {
			w.inHand = nil
		}
	case postponed:
	}
}

// split puts its two children in the place of the node in hand.
func (w *worker[W]) split(r rated, first Side, estimate float64) {
	n := w.inHand
	w.inHand = nil
	p := &path{above: n.path, fixings: w.relax.Trail(), depth: 1}
	if n.path != nil {
		p.depth += n.path.depth
	}
	child := func(s Side) *node[W] {
		return &node[W]{
			path: p, branch: r.Candidate, side: s, bound: n.bound,
			parent: estimate, estimate: estimate - float64(lossShare*r.loss[s]),
		}
	}
	w.store(child(first.Other()))
	if next := child(first); w.worthPlunging(next) {
		w.descend(next)
	} else {
		w.store(next)
	}
}

// store puts a child of the present node among the open ones.
func (w *worker[W]) store(n *node[W]) {
	if w.open.bytes < w.memory {
		n.start, n.bytes = w.relax.Save()
	}
	n.bytes += nodeBytes + fixingBytes*int64(len(n.path.fixings))
	crowded := float64(w.open.bytes+n.bytes) > bestFirstShare*float64(w.memory)
	if w.opts.DepthFirst || w.opts.Diving || crowded || len(w.open.nodes) > 0 && w.open.nodes[0].stacked > 0 {
		n.stacked = n.path.depth
	}
	w.open.push(n)
}

func (w *worker[W]) worthPlunging(n *node[W]) bool {
	best := w.open.nodes[0]
	return best.stacked > 0 || best.estimate-n.estimate <= plungeShare*(best.estimate-float64(w.cutoff))
}
