// Package cuts solves a program exactly, by branch and cut on its linear relaxation.
//
// Floating point only guides. Each bound that prunes or fixes is recomputed in
// integers, each cut is derived in integers, and each solution is checked, so a
// numerical failure costs time and never truth.
//
// Every decision rests on counted work, so the outcome is the same on every run and
// for any number of threads.
// See docs/branch-and-cut.md.
package cuts

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Options steer a search. The zero value searches to the end, on one thread.
type Options struct {
	// Cutoff, if set, returns the least weight that is wanted. It is asked again as
	// the search goes on, and only a rise counts.
	Cutoff func() graph.Weight
	// Progress, if set, is told when there is a better solution or a lower bound.
	Progress func(Result)
	// Prices are near-optimal dual prices, by row and then by objective constraint: a
	// column's reduced cost is its weight less the sum of coefficient times price.
	Prices []float64
	// Work limits the search; 0 means no limit. It may be passed by a few passes over
	// the program, or by one factoring of a basis.
	Work int64
	// Solo suits a search that runs beside many others: its tree has one worker.
	Solo bool
	Team *parallel.Team
	Seed uint64
	// MemoryLimit is about the most bytes that a tree's open nodes take. 0 means 512 MB.
	MemoryLimit int64
}

// Result is the state of a search.
type Result struct {
	// Found says that Chosen is a solution, of the given Weight, that was wanted
	// when it was found.
	Found  bool
	Chosen []bool
	// No solution weighs more than Bound, which is never below the cutoff less one.
	Weight, Bound graph.Weight
	// Proved says that no wanted solution is better than Chosen, or, if none was
	// found, that there is none.
	Proved bool
}

// Solve returns the heaviest solution of p, or the best that it finds before its
// work is used up or the clock halts.
func Solve(c *clock.Clock, p *program.Program, opts Options) Result {
	f := formulate(p)
	t := &task{model: f.model, unit: 1, setting: setting{
		clock: c, deadline: c.Now + cmp.Or(opts.Work, clock.Never), memory: cmp.Or(opts.MemoryLimit, defaultMemory),
		solo: opts.Solo, team: opts.Team, seed: opts.Seed, pseudocosts: new(tree.Pseudocosts),
	}}
	c.Spend(formulateWork * int64(p.Size()))
	t.cutoff, t.bound = t.extremes()
	t.askCutoff = opts.Cutoff
	if opts.Progress != nil {
		t.notify = func() { opts.Progress(t.result(p.Cols())) }
	}
	t.perturb(t.seed)
	if opts.Prices != nil {
		t.prices = f.prices(opts.Prices)
	}
	if t.unfinished() {
		t.descend(slices.Clone(t.rows), nil, t.warmStart, -infinity).solve()
	}
	return t.result(p.Cols())
}

// result returns the state of the top task, whose first columns are the program's.
func (t *task) result(cols int) Result {
	r := Result{Bound: graph.Weight(max(t.bound, t.cutoff-1)), Proved: t.bound < t.cutoff}
	if t.best != nil {
		r.Found, r.Chosen, r.Weight = true, t.best[:cols], graph.Weight(t.bestWeight)
	}
	return r
}
