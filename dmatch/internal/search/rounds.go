package search

// Branch and bound on the Lagrangian relaxation, in the rounds of [tree.Targets]. Each
// round searches the core that its target leaves, depth first.

import (
	"math/rand/v2"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/primal"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const lagrangianTree = "lagrangian-tree"

// searchInRounds aims first at a part of the way down to the incumbent. Unless a dive
// found that, it says little of the optimum, and the step is kept to the weights' scale.
func (m *method) searchInRounds(dived bool) {
	targets := tree.Targets{Step: firstStepShare * float64(m.bound-m.weight)}
	if !dived {
		targets.Step = min(targets.Step, blindStepScale*m.s.root.Typical())
	}
	costs := new(tree.Pseudocosts)
	for m.unfinished() {
		start := m.clock.Now
		r := round{method: m, target: targets.Next(m.bound, m.cutoff)}
		r.search(costs)
		targets.Done(m.clock.Now - start)
	}
}

// round finds the best solution that reaches a target, or proves that there is none.
type round struct {
	*method
	target graph.Weight
	red    *program.Reduction // to the core

	// If the target ties with the relaxation: divers, their start, and the work owed to them.
	divers     []*primal.Diver
	diveStart  lagrange.Snapshot
	diveCredit int64
}

// sought returns the round's cutoff, in the core's weights.
func (r *round) sought() graph.Weight { return max(r.target, r.cutoff) - r.red.Offset }

func (r *round) unfinished() bool { return r.method.unfinished() && r.bound >= r.target }

func (r *round) search(costs *tree.Pseudocosts) {
	root := r.solveRoot()
	for i := 0; root != nil && r.divers != nil && i < firstTieDives && r.unfinished(); i++ {
		r.dive()
	}
	if root == nil || !r.unfinished() {
		return
	}
	s, start, names := r.s, root.Partial().Mark(), r.red.Names()
	used := false
	t := tree.New(s.ctx, tree.Options{
		Bound: r.bound - r.red.Offset, Pseudocosts: costs, Name: names, Unit: 1, DepthFirst: true,
		Memory: s.opts.MemoryLimit / 2, WorkerBytes: root.Bytes(), Stint: stintEffort * int64(r.red.Program.Size()), Team: s.team,
	}, func() tree.Relaxation[lagrange.Snapshot] {
		own := root
		if used {
			own = root.Clone(r.clock)
		}
		own.SetClock(r.clock.Fork())
		used = true
		return &node{Diver: primal.Diver{Relaxation: own, NoFlow: s.noFlow}, root: start}
	})
	for r.unfinished() {
		report := t.Step(r.sought(), r.clock.Alarm-r.clock.Now)
		r.clock.Spend(report.Work)
		r.clock.Nodes += report.Nodes
		r.offer(r.red.Lift(report.Solution))
		r.lower(report.Bound + r.red.Offset)
		r.diveCredit += int64(tieDiveShare * float64(report.Work))
		for r.divers != nil && r.diveCredit > 0 && r.unfinished() {
			r.diveCredit -= r.dive()
		}
	}
}

// solveRoot returns the solved relaxation of the core, or nil if that ends the round.
func (r *round) solveRoot() *lagrange.Relaxation {
	r.red, _ = r.core(r.target)
	if r.red == nil {
		return nil
	}
	a, cutoff := program.NewPartial(r.red.Program), r.sought()
	if a.Propagate() {
		relax := lagrange.New(r.clock, a)
		r.withRoot(func(root *lagrange.Relaxation) { relax.Inherit(root, r.red) })
		v := relax.Solve(cutoff, maxRootStrides)
		if v.Bound >= cutoff {
			relax.FixByReducedCost(cutoff)
		}
		if v.Bound >= cutoff && relax.Follow() {
			if v.Ties(cutoff) && relax.Bytes() <= maxCloneBytes && r.clock.Allows("tie-dives") {
				relax.Save(&r.diveStart)
				r.divers = []*primal.Diver{{Relaxation: relax.Clone(r.clock)}, {Relaxation: relax.Clone(r.clock)}}
			}
			return relax
		}
	}
	r.lower(cutoff - 1 + r.red.Offset)
	return nil
}

// dive makes a randomised dive with each diver, and returns their work.
func (r *round) dive() int64 {
	found, seed, start := make([][]bool, len(r.divers)), r.rng.Uint64(), r.clock.Now
	r.s.team.Each(len(r.divers), func(i int) {
		d := r.divers[i]
		d.SetClock(r.clock.Fork())
		d.Restore(&r.diveStart)
		found[i] = d.DiveAtRandom(rand.New(rand.NewPCG(seed, uint64(i))), r.sought())
	})
	for i, d := range r.divers {
		r.clock.Join(d.Clock())
		r.offer(r.red.Lift(found[i]))
	}
	return r.clock.Now - start
}
