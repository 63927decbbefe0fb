package search

// One round's tree, on two lanes.
//
// Each lane searches depth first and keeps the siblings that it passes on a
// stack. The lanes work for the same counted time and then meet: they pool
// solutions and pseudocosts, and one that has run dry takes the other's oldest
// sibling. Memory grows only with the depth.

import (
	"cmp"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/program"
	"github.com/gfactor/gfactor/internal/relax"
)

const defaultMemory = 1 << 30

func (r *run) memory() int64 { return cmp.Or(r.opts.MemoryLimit, defaultMemory) }

// tree is the search of a core: what is left of the stage's program for a target.
type tree struct {
	*stage
	core    *program.Reduction
	target  graph.Weight
	walkers [2]*walker
}

// searchRound finds the best solution that reaches the target, or proves that
// there is none.
func (s *stage) searchRound(target graph.Weight, costs *pseudocosts) {
	t := &tree{stage: s, target: target}
	first := t.makeCore()
	if first == nil {
		s.lower(target - 1)
		return
	}
	logf("core %d x %d", t.core.Program.Cols(), t.core.Program.Rows())
	snapshots := int(s.memory() / 4 / (first.relax.Bytes() + 1))
	index := newCostIndex(s.p, t.core)
	for i, l := range [2]*lane{first, first.clone()} {
		t.walkers[i] = &walker{lane: l, costs: costs, index: index, snapshots: snapshots}
	}
	a, b := t.walkers[0], t.walkers[1]
	a.busy, a.node = true, node{bound: s.bound - t.core.Offset, isRoot: true}
	a.least, b.least = target-t.core.Offset, target-t.core.Offset
	stint := max(2_000_000, int64(T("stint", 3000))*int64(t.core.Program.Size()))
	for (a.busy || b.busy) && !s.over() && s.bound >= t.target {
		if a.busy && b.busy {
			s.together(func() { a.walk(stint) }, func() { b.walk(stint) })
		} else {
			a.walk(1)
			b.walk(1)
		}
		before := s.work
		t.meet(costs)
		s.grant(s.work - before)
		a.takeFrom(b)
		b.takeFrom(a)
	}
}

// coreFor returns what is left of the program for solutions that reach a target,
// and the lane that found that out. The core is nil if there are none.
func (s *stage) coreFor(target graph.Weight) (l *lane, core *program.Reduction) {
	if l = s.root.clone(); l.tighten(target) {
		core, _ = l.partial.Reduce()
	}
	s.work += l.bill() + 20*int64(s.p.Size())
	return l, core
}

// makeCore returns a lane on the core, or nil if that has no solution.
func (t *tree) makeCore() *lane {
	var outer *lane
	if outer, t.core = t.coreFor(t.target); t.core == nil {
		return nil
	}
	a := program.NewPartial(t.core.Program)
	if !a.Propagate() {
		return nil
	}
	first := &lane{ctx: t.ctx, partial: a, relax: relax.New(a)}
	first.relax.Inherit(outer.relax, t.core)
	return first
}

// meet pools what the walkers have found.
func (t *tree) meet(costs *pseudocosts) {
	for _, w := range t.walkers {
		if w.found != nil {
			t.offer(t.core.Lift(w.found))
		}
		costs.learn(w.lessons)
		t.work += w.bill()
		t.report.update(func(res *Result) { res.Nodes += w.nodes })
		w.found, w.lessons, w.nodes = nil, w.lessons[:0], 0
	}
	t.target = max(t.target, t.wanted())
	bound := t.target - 1
	for _, w := range t.walkers {
		w.least = t.target - t.core.Offset
		if w.busy {
			bound = max(bound, w.bound()+t.core.Offset)
		}
	}
	t.lower(bound)
}
