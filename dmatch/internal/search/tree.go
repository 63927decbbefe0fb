package search

// One round's tree, on two lanes.
//
// Each lane searches depth first and keeps the siblings that it passes on a
// stack. The lanes work for the same counted time and then meet: they pool
// solutions and pseudocosts, and one that has run dry takes the other's oldest
// sibling. Memory grows only with the depth.

import (
	"cmp"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	defaultMemory = 1 << 30
	// A stint is the work between meetings: that of a few nodes.
	minStint, stintPerCoefficient = 2_000_000, 3000
)

func (r *run) memory() int64 { return cmp.Or(r.opts.MemoryLimit, defaultMemory) }

// tree is the search of a core: what is left of the stage's program for a target.
type tree struct {
	*stage
	core    *program.Reduction
	target  graph.Weight
	walkers [2]*walker
	hunter  *hunter // nil unless the target ties with the relaxation
}

// least returns the weight that is still sought, in the core's terms.
func (t *tree) least() graph.Weight { return max(t.target, t.wanted()) - t.core.Offset }

func (t *tree) done() bool { return t.over() || t.bound < t.target }

func (t *tree) offerFromCore(chosen []bool) {
	if chosen != nil {
		t.offer(t.core.Lift(chosen))
	}
}

// searchRound finds the best solution that reaches the target, or proves that
// there is none.
func (s *stage) searchRound(target graph.Weight, costs *pseudocosts) {
	t := &tree{stage: s, target: target}
	root := t.makeRoot()
	if root == nil {
		s.lower(t.target - 1)
		return
	}
	for i := 0; t.hunter != nil && i < firstHunts && !t.done(); i++ {
		t.hunt()
	}
	if !t.done() {
		t.walk(root, costs)
	}
}

// coreFor returns what is left of the program for solutions that reach a target,
// or nil if there are none.
func (s *stage) coreFor(target graph.Weight) (core *program.Reduction) {
	defer s.root.partial.Undo(s.root.partial.Mark())
	if s.root.tighten(target) {
		core = s.root.reduce()
	}
	s.work += s.root.bill()
	return core
}

// makeRoot returns a settled lane on the core, or nil if that has no solution.
func (t *tree) makeRoot() *lane {
	t.core = t.coreFor(t.target)
	if t.core == nil {
		return nil
	}
	a := program.NewPartial(t.core.Program)
	if !a.Propagate() {
		return nil
	}
	root := &lane{ctx: t.ctx, partial: a, relax: lagrange.New(a), odd: t.root.odd}
	defer func() { t.work += root.bill() }()
	root.relax.Inherit(t.root.relax, t.core)
	// The weight sought leaps when the caller collects the report, so it is read
	// once: Tighten must get the one that the bound was checked against.
	least := t.least()
	t.target = least + t.core.Offset
	v := root.settle(least, maxRootStrides)
	if v.bound < least {
		return nil
	}
	root.relax.Tighten(least)
	if !root.catchUp() {
		return nil
	}
	if v.isTie(least) {
		t.hunter = newHunter(root)
	}
	return root
}

// walk searches the tree below a root, and gives the other methods their turns.
func (t *tree) walk(root *lane, costs *pseudocosts) {
	snapshots := int(t.memory() / 4 / (root.relax.Bytes() + 1))
	index := newCostIndex(t.p, t.core)
	for i, l := range [2]*lane{root, root.clone()} {
		t.walkers[i] = &walker{lane: l, costs: costs, index: index, snapshots: snapshots}
	}
	a, b := t.walkers[0], t.walkers[1]
	a.busy, a.node = true, node{bound: t.bound - t.core.Offset, isRoot: true}
	stint := max(minStint, stintPerCoefficient*int64(t.core.Program.Size()))
	for (a.busy || b.busy) && !t.done() {
		least, before := t.least(), t.work
		a.least, b.least = least, least
		if a.busy && b.busy {
			t.inPairs(func(i int) { t.walkers[i].walk(stint) })
		} else {
			a.walk(1)
			b.walk(1)
		}
		t.meet(costs, least)
		work := t.work - before
		t.huntBeside(work)
		t.grant(work)
		t.roam(t.work - before)
		a.takeFrom(b)
		b.takeFrom(a)
	}
}

// meet pools what the walkers have found in their search for least or more.
func (t *tree) meet(costs *pseudocosts, least graph.Weight) {
	bound := least - 1
	for _, w := range t.walkers {
		t.offerFromCore(w.found)
		costs.learn(w.lessons)
		t.work += w.bill()
		t.report.update(func(res *Result) { res.Nodes += w.nodes })
		w.found, w.lessons, w.nodes = nil, w.lessons[:0], 0
		if w.busy {
			bound = max(bound, w.bound())
		}
	}
	t.target = max(t.target, least+t.core.Offset)
	t.lower(bound + t.core.Offset)
}
