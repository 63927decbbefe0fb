// Package tree is branch and bound, on any [Relaxation].
//
// It maximises, and looks only for solutions that reach a cutoff, which never falls.
// Every such solution lies in a node that is open or in a worker's hand, so the
// greatest of their bounds is the problem's. A node is given up only on an exact
// bound or a contradiction; estimates decide the order alone.
//
// The tree grows in steps. In each, the workers search their own nodes for the same
// counted work, and then meet: they pool solutions and pseudocosts, and deal out
// their best nodes anew. The number of workers follows from the work done and not from
// the number of threads, so the outcome is the same for any.
//
// Source: Land and Doig, 1960; Achterberg, "Constraint integer programming", 2007.
package tree

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Options describe a tree's problem and its means.
type Options struct {
	// Bound is a weight that no solution exceeds.
	Bound graph.Weight
	// Pseudocosts are read and added to. Name gives a variable's key in them, and
	// Unit is what one unit of weight is worth there.
	Pseudocosts *Pseudocosts
	Name        func(program.Var) program.Var
	Unit        float64
	// DepthFirst suits a relaxation whose warm starts are large.
	DepthFirst bool
	// Diving makes for a first solution instead of a proof: it goes depth first, up on the
	// candidate with the greatest share, and probes nothing.
	Diving bool
	// ProbeShare is the work, in that of the evaluations, up to which probing is thorough.
	ProbeShare float64
	// Memory is about the most bytes that the open nodes take, and also the most that
	// workers after the first take, at WorkerBytes each.
	Memory, WorkerBytes int64
	// Stint is the work below which a stint is not cut down to suit the caller, since
	// interrupting the relaxation would cost too much.
	Stint int64
	// Solo keeps to one worker, for a tree that runs beside many others.
	Solo bool
	Team *parallel.Team
}

// Tree is a search under way.
type Tree[W any] struct {
	ctx      context.Context
	opts     Options
	relax    func() Relaxation[W]
	workers  []*worker[W]
	bound    graph.Weight
	work     int64
	nodes    int64
	nextScan int64 // the work at which to look for the bound again
}

// New returns a tree of one node. It calls relax, between steps, for each worker.
func New[W any](ctx context.Context, opts Options, relax func() Relaxation[W]) *Tree[W] {
	t := &Tree[W]{ctx: ctx, opts: opts, relax: relax, bound: opts.Bound}
	t.addWorker()
	t.workers[0].open.push(&node[W]{bound: opts.Bound})
	return t
}

func (t *Tree[W]) addWorker() {
	brancher := Brancher{Shared: t.opts.Pseudocosts, Name: t.opts.Name, Unit: t.opts.Unit}
	t.workers = append(t.workers, &worker[W]{ctx: t.ctx, opts: &t.opts, relax: t.relax(), brancher: brancher})
}

// Report is the outcome of a step.
type Report struct {
	// Solution is the best that reached the cutoff, or nil. The next step's cutoff
	// must exceed its weight.
	Solution []bool
	// No solution that reaches the cutoff weighs more than Bound. The search is
	// over once that is below the cutoff, or equals the weight of Solution.
	Bound       graph.Weight
	Nodes, Work int64
}

// Step runs the workers up to their next meeting, which comes after about so much
// work in all or sooner, unless that is less than a stint.
func (t *Tree[W]) Step(cutoff graph.Weight, work int64) Report {
	busy := slices.DeleteFunc(slices.Clone(t.workers), (*worker[W]).idle)
	stint := max(minStint, int64(stintShare*float64(t.work)), stintNodes*t.work/max(1, t.nodes))
	stint = min(stint, max(t.opts.Stint, work/int64(max(1, len(busy)))+1))
	awaited := len(busy) < min(2, t.wantedWorkers())
	spare := t.opts.Memory
	for _, w := range busy {
		spare -= w.open.bytes
	}
	t.opts.Team.Each(len(busy), func(i int) {
		w := busy[i]
		w.cutoff, w.memory = cutoff, w.open.bytes+spare/int64(len(busy))
		w.run(stint, awaited)
	})

	var r Report
	for _, w := range busy {
		if w.cutoff > cutoff {
			r.Solution, cutoff = w.solution, w.cutoff
		}
		t.opts.Pseudocosts.absorb(&w.brancher.learnt)
		r.Nodes += w.nodes
		r.Work += w.work() - w.billed
		w.solution, w.nodes, w.billed = nil, 0, w.work()
	}
	t.work, t.nodes = t.work+r.Work, t.nodes+r.Nodes
	t.deal()
	t.updateBound(cutoff)
	r.Bound = t.bound
	return r
}

func (t *Tree[W]) wantedWorkers() int {
	if t.opts.Solo || t.work < soloWork {
		return 1
	}
	count := 2
	for work := int64(crowdWork); work < t.work && count < maxWorkers; work *= 4 {
		count *= 2
	}
	return int(min(int64(count), 1+t.opts.Memory/max(1, t.opts.WorkerBytes)))
}

// deal hands the workers' best nodes round, starting with a worker that has none.
func (t *Tree[W]) deal() {
	if t.wantedWorkers() == 1 {
		return
	}
	var best []*node[W]
	for _, w := range t.workers {
		for range min(dealtNodes, len(w.open.nodes)) {
			best = append(best, w.open.pop())
		}
	}
	if len(t.workers) < t.wantedWorkers() && len(best) >= len(t.workers) {
		t.addWorker()
	}
	slices.SortStableFunc(best, compareNodes)
	first := max(0, slices.IndexFunc(t.workers, (*worker[W]).idle))
	for i, n := range best {
		t.workers[(first+i)%len(t.workers)].open.push(n)
	}
}

// updateBound scans the nodes for their greatest bound, as often as that is cheap.
func (t *Tree[W]) updateBound(cutoff graph.Weight) {
	working := slices.ContainsFunc(t.workers, func(w *worker[W]) bool { return !w.idle() })
	if working && t.work < t.nextScan {
		return
	}
	bound := cutoff - 1
	t.nextScan = t.work
	for _, w := range t.workers {
		if w.inHand != nil {
			bound = max(bound, w.inHand.bound)
		}
		for _, n := range w.open.nodes {
			bound = max(bound, n.bound)
		}
		t.nextScan += scanInterval * int64(len(w.open.nodes))
	}
	t.bound = min(t.bound, bound)
}
