package cut

import "slices"

// setting is what a task hands down to the tasks that it starts.
type setting struct {
	clock              *clock
	deadline           int64 // on the clock
	lanes              int
	serial             bool
	memory             int64 // for a tree's open nodes
	seed               uint64
	aimed, dived, deep bool
	nesting            int // how many heuristic searches enclose this one
}

// task is the search of one model. It may hand the whole or a part of its model,
// shrunken, to a child task, whose solutions and bounds come back as they are found.
type task struct {
	*model
	setting
	guide

	need  int64  // only solutions of this weight or more are wanted
	bound int64  // none of those weighs more
	best  []bool // the best found, if any

	parent   *task
	way      *reduction // from the parent's model
	excluded int64      // no wanted solution that only the parent has weighs more
	notify   func()     // called when need or bound has changed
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
	c.bound = min(c.bound, floorDiv(t.bound-c.way.offset, c.way.step))
	c.refresh()
	return c
}

// refresh takes over any rise in the parents' needs.
func (t *task) refresh() {
	if t.parent != nil {
		t.parent.refresh()
		t.need = max(t.need, ceilDiv(t.parent.need-t.way.offset, t.way.step))
	}
}

// teach hands pseudocosts up to the parents, for their later children.
func (t *task) teach(costs []pseudocost) {
	for ; t.parent != nil; t = t.parent {
		if t.parent.history == nil {
			return
		}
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

// offer takes a choice of columns, if it is a wanted solution.
func (t *task) offer(chosen []bool) {
	if chosen == nil {
		return
	}
	weight, ok := t.weigh(chosen)
	if t.clock.spend(int64(len(t.uses) + t.cols())); !ok || weight < t.need {
		return
	}
	t.best, t.hint, t.need = chosen, chosen, weight+1
	if t.parent != nil {
		t.parent.offer(t.way.lift(chosen))
	} else if t.notify != nil {
		t.notify()
	}
}

// lowerBound records that no wanted solution weighs more than bound.
func (t *task) lowerBound(bound int64) {
	t.bound = min(t.bound, max(bound, t.need-1))
	switch {
	case t.parent != nil && t.bound < t.need:
		t.parent.lowerBound(t.excluded)
	case t.parent != nil:
		t.parent.lowerBound(max(t.way.outer(t.bound), t.excluded))
	case t.notify != nil:
		t.notify()
	}
}

// descend presolves t's model with the given rows and fixings, which keep all
// wanted solutions heavier than excluded. It returns the task of the result, or
// nil if that has no solution.
func (t *task) descend(rows []row, fixed []literal, from guide, excluded int64) *task {
	way := t.presolve(rows, fixed)
	if way == nil {
		t.lowerBound(excluded)
		return nil
	}
	return t.adopt(t.newTask(way, from), excluded)
}

func (t *task) presolve(rows []row, fixed []literal) *reduction {
	way, work := presolve(t.model, rows, fixed)
	t.clock.spend(work)
	return way
}

// solve searches until t is finished or out of time.
func (t *task) solve() {
	for t != nil {
		t = t.advance()
	}
}

// solveFresh is solve for a model that has not been presolved.
func (t *task) solveFresh() { t.descend(slices.Clone(t.rows), nil, t.guide, -far).solve() }
