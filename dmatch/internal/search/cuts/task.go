package cuts

// This file ties the search of a model to those of its reductions.
//
// A task keeps one invariant: no solution of its model weighs both cutoff or more and
// more than bound. So it is finished once bound is below cutoff. Cutoffs flow down a
// chain of tasks, and solutions and bounds flow up, each in a loop over the chain.

import (
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/exact"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// setting is what a task hands down to the tasks that it starts.
type setting struct {
	clock       *clock.Clock
	deadline    int64 // on the clock
	solo        bool
	team        *parallel.Team
	memory      int64 // for a tree's open nodes
	pseudocosts *tree.Pseudocosts
	seed        uint64
	rebasedAt   int64 // the span of the weights when they last caused a fresh start, or 0
	dived       bool  // this task or an enclosing one has looked for a first solution
	targeted    bool  // this task or an enclosing one has searched in rounds
}

// task is the search of one model. It may hand the whole or a part of its model,
// shrunken, to a child task, whose solutions and bounds come back as they are found.
type task struct {
	*model
	setting
	warmStart

	cutoff     int64  // only solutions of this weight or more are wanted
	bound      int64  // none of those weighs more
	best       []bool // the best found, if any
	bestWeight int64

	parent     *task
	fromParent *reduction // from the parent's model
	excluded   int64      // no wanted solution that only the parent has weighs more

	// The top task's ties to the caller. Either may be nil.
	askCutoff func() graph.Weight
	notify    func()

	// Pseudocosts are kept in the terms of the top task.
	names []program.Var // by column: the top task's column; nil there
	unit  float64       // what a unit of weight is there
}

// newTask returns a task of its own on a reduction of t's model.
func (t *task) newTask(fromParent *reduction, from warmStart) *task {
	c := &task{model: fromParent.model, setting: t.setting, warmStart: fromParent.carry(from), fromParent: fromParent}
	if fromParent.rebase(&c.warmStart) || fromParent.step > 1 {
		c.perturb(t.seed)
	}
	c.cutoff, c.bound = c.extremes()
	c.names, c.unit = fromParent.carryNames(t.names), t.unit*float64(fromParent.step)
	return c
}

// adopt makes c a child of t. It lacks no wanted solution heavier than excluded.
func (t *task) adopt(c *task, excluded int64) *task {
	c.parent, c.excluded = t, excluded
	c.bound = min(c.bound, exact.FloorDiv(t.bound-c.fromParent.offset, c.fromParent.step))
	c.refresh()
	return c
}

// refresh takes over any rise in the parents' cutoffs.
func (t *task) refresh() {
	chain := make([]*task, 0, 16)
	for ; t.parent != nil; t = t.parent {
		chain = append(chain, t)
	}
	if t.askCutoff != nil {
		t.cutoff = max(t.cutoff, min(int64(t.askCutoff()), infinity))
	}
	for _, c := range slices.Backward(chain) {
		c.cutoff = max(c.cutoff, c.fromParent.inner(c.parent.cutoff))
	}
}

// unfinished reports whether a wanted solution may remain, and there is time to look.
func (t *task) unfinished() bool {
	running := t.clock.Running() && t.clock.Now < t.deadline
	t.refresh()
	return running && t.bound >= t.cutoff
}

// offer takes a choice of columns, if it is a wanted solution, and hands it up.
func (t *task) offer(chosen []bool) {
	for ; chosen != nil; t, chosen = t.parent, t.fromParent.lift(chosen) {
		weight, ok := t.weigh(chosen)
		t.clock.Spend(int64(len(t.uses) + t.cols()))
		if !ok || weight < t.cutoff {
			return
		}
		t.best, t.bestWeight, t.cutoff = chosen, weight, weight+1
		if t.parent == nil {
			t.announce()
			return
		}
	}
}

// lowerBound records that no wanted solution weighs more than bound, and hands that up.
func (t *task) lowerBound(bound int64) {
	for ; ; t = t.parent {
		t.bound = min(t.bound, max(bound, t.cutoff-1))
		if t.parent == nil {
			t.announce()
			return
		}
		bound = t.excluded
		if t.bound >= t.cutoff {
			bound = max(bound, t.fromParent.outer(t.bound))
		}
	}
}

func (t *task) announce() {
	if t.notify != nil {
		t.notify()
	}
}

// descend presolves t's model with the given rows and fixings, which keep all
// wanted solutions heavier than excluded. It returns the task of the result, or
// nil if that has no solution.
func (t *task) descend(rows []row, fixed []literal, from warmStart, excluded int64) *task {
	fromParent := presolve(t.clock, t.model, rows, fixed)
	if fromParent == nil {
		t.lowerBound(excluded)
		return nil
	}
	return t.adopt(t.newTask(fromParent, from), excluded)
}

// solve searches until t is finished or out of time.
func (t *task) solve() {
	for t != nil {
		t = t.advance()
	}
}
