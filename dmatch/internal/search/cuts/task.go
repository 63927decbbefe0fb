package cuts

// This file ties the search of a model to those of its reductions.
//
// A task keeps one invariant: no solution of its model weighs both need or more and
// more than bound. So it is finished once bound is below need. Needs flow down a
// chain of tasks, and solutions and bounds flow up, each in a loop over the chain.

import (
	"slices"

	"github.com/gfactor/gfactor/internal/algo/exact"
)

// setting is what a task hands down to the tasks that it starts.
type setting struct {
	clock        *clock
	deadline     int64 // on the clock
	serial       bool  // keep to one core
	memory       int64 // for a tree's open nodes
	rebasedAt    int64 // the span of the weights when they last caused a fresh start, or 0
	seed         uint64
	aimed, dived bool // an enclosing task has done so, and this one need not
	nearby       bool // this is part of a search near a solution, and starts no other
}

// task is the search of one model. It may hand the whole or a part of its model,
// shrunken, to a child task, whose solutions and bounds come back as they are found.
type task struct {
	*model
	setting
	guide

	need       int64  // only solutions of this weight or more are wanted
	bound      int64  // none of those weighs more
	best       []bool // the best found, if any
	bestWeight int64

	parent   *task
	way      *reduction // from the parent's model
	excluded int64      // no wanted solution that only the parent has weighs more
	notify   func()     // if there is no parent: called when need or bound has changed
}

// newTask returns a task of its own on a reduction of t's model.
func (t *task) newTask(way *reduction, from guide) *task {
	c := &task{model: way.model, setting: t.setting, guide: way.carry(from), way: way}
	if way.rebase(&c.guide) || way.step > 1 {
		c.perturb(t.seed)
	}
	c.need, c.bound = c.extremes()
	return c
}

// adopt makes c a child of t. It lacks no wanted solution heavier than excluded.
func (t *task) adopt(c *task, excluded int64) *task {
	c.parent, c.excluded = t, excluded
	c.bound = min(c.bound, exact.FloorDiv(t.bound-c.way.offset, c.way.step))
	c.refresh()
	return c
}

// refresh takes over any rise in the parents' needs.
func (t *task) refresh() {
	chain := make([]*task, 0, 16)
	for ; t.parent != nil; t = t.parent {
		chain = append(chain, t)
	}
	for _, c := range slices.Backward(chain) {
		c.need = max(c.need, c.way.inner(c.parent.need))
	}
}

// teach hands pseudocosts up to the parents, for their later children.
func (t *task) teach(costs []pseudocost) {
	for ; t.parent != nil && t.parent.history != nil; t = t.parent {
		for c, l := range t.way.image {
			if !l.constant() && costs[l].count+costs[l.not()].count > 0 {
				t.parent.history[2*c], t.parent.history[2*c+1] = costs[l].times(t.way.step), costs[l.not()].times(t.way.step)
			}
		}
		costs = t.parent.history
	}
}

// unfinished reports whether a wanted solution may remain, and there is time to look.
func (t *task) unfinished() bool {
	running := t.clock.running() && t.clock.now < t.deadline
	t.refresh()
	return running && t.bound >= t.need
}

// offer takes a choice of columns, if it is a wanted solution, and hands it up.
func (t *task) offer(chosen []bool) {
	for ; chosen != nil; t, chosen = t.parent, t.way.lift(chosen) {
		weight, ok := t.weigh(chosen)
		t.clock.spend(int64(len(t.uses) + t.cols()))
		if !ok || weight < t.need {
			return
		}
		t.best, t.bestWeight, t.hint, t.need = chosen, weight, chosen, weight+1
		if t.parent == nil {
			t.announce()
			return
		}
	}
}

// lowerBound records that no wanted solution weighs more than bound, and hands that up.
func (t *task) lowerBound(bound int64) {
	for ; ; t = t.parent {
		t.bound = min(t.bound, max(bound, t.need-1))
		if t.parent == nil {
			t.announce()
			return
		}
		bound = t.excluded
		if t.bound >= t.need {
			bound = max(bound, t.way.outer(t.bound))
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
func (t *task) descend(rows []row, fixed []literal, from guide, excluded int64) *task {
	way := presolve(t.clock, t.model, rows, fixed)
	if way == nil {
		t.lowerBound(excluded)
		return nil
	}
	return t.adopt(t.newTask(way, from), excluded)
}

// solve searches until t is finished or out of time.
func (t *task) solve() {
	for t != nil {
		t = t.advance()
	}
}
