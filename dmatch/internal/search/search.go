// Package search solves any instance exactly. See docs/search.md.
//
// The instance becomes a 0-1 program. Each objective in turn is a stage, which runs
// these steps until its best solution meets its bound:
//
//  1. Warm-up. ADMM sweeps find prices for the Lagrangian relaxation, and so a bound.
//     With few large posts, a limit on their number is proved and added.
//  2. The first dive looks for a solution, while more sweeps lower the bound. Most
//     allocations end here.
//  3. The proof. Two exact methods run side by side, and the one with the lower bound
//     gets most of the work:
//     - branch and bound on the Lagrangian relaxation, in rounds that aim ever lower;
//     - branch and cut on the linear relaxation, which sees odd cycles and parity.
//
// Beside all of these, once a run has lasted a while, heuristics get work in proportion to
// what they gain: rounding and large neighbourhood search, and later randomised dives.
//
// Each of these is a method, which runs in turns (method.go). In an epoch, the methods
// take their turns at once and see the same best solution and bound; then their results
// are merged in a fixed order. Turns are measured in counted work, never in time, so a
// run that ends by itself gives the same result on any number of threads. No step
// between two turns is longer than a few passes over the program, one flow or one
// factoring.
//
// The packages below hold the parts: lagrange and cuts are the two bounds, tree is the
// branch and bound that takes either, and primal is the heuristics.
package search

import (
	"cmp"
	"context"
	"runtime"

	"github.com/gfactor/gfactor/dmatch/internal/stats"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Options adjusts a search. The zero value asks for a proved optimum.
type Options struct {
	// Minimize negates the edges' weights. All other weights, here and in the result,
	// are still the more the better.
	Minimize bool
	// Tiebreaks are further objectives by edge, maximised one after another.
	Tiebreaks [][]graph.Weight
	// Threads is the number of cores to use, or 0 for all.
	Threads int
	Seed    uint64
	// Start is a known solution, or nil.
	Start []graph.EdgeID
	// KnownBound, if set, is a bound that the caller has. No method is credited with it.
	KnownBound *graph.Weight
	// MemoryLimit caps what the trees keep, in bytes; 0 means a default.
	MemoryLimit int64
	// MaxWork ends the search after about so many nanoseconds, counted alike on
	// every run; 0 means never.
	MaxWork int64
	// Enough is asked at points that do not depend on timing whether a weight
	// and a bound are close enough to stop.
	Enough func(weight, bound graph.Weight) bool
	// Progress is told when the weight or the bound improves.
	Progress func(found bool, weight, bound graph.Weight)
}

// Result is the outcome of a search.
type Result struct {
	Found bool
	Edges []graph.EdgeID // in increasing order
	// Weight is that of Edges. No solution weighs more than Bound.
	Weight, Bound graph.Weight
	// Proved says that Edges is best in every objective, or, without Found,
	// that there is no solution.
	Proved bool
	Nodes  int64
	Work   int64 // as MaxWork counts it
	// Methods divides Work among the methods, and says what each has gained.
	Methods stats.Table
}

// run is one call of Solve.
type run struct {
	ctx     context.Context
	opts    Options
	team    *parallel.Team
	weights []graph.Weight   // the first objective, by edge
	later   [][]graph.Weight // those still to come
	chosen  []bool           // by edge, if result.Found
	result  Result
	// credited is the bound that the records of the methods account for.
	credited graph.Weight
}

// Solve finds the heaviest solution of a valid graph. If ctx ends first, it returns
// the best so far and a true bound, once the steps under way have ended.
func Solve(ctx context.Context, g *graph.Graph, opts Options) Result {
	p := program.FromGraph(g)
	for c := 0; opts.Minimize && c < p.Cols(); c++ {
		p.Weights[c] = -p.Weights[c]
	}
	r := newRun(ctx, p, opts)
	r.solve(p)
	for id, in := range r.chosen {
		if in {
			r.result.Edges = append(r.result.Edges, graph.EdgeID(id))
		}
	}
	return r.result
}

func newRun(ctx context.Context, p *program.Program, opts Options) *run {
	opts.MemoryLimit = cmp.Or(opts.MemoryLimit, defaultMemory)
	r := &run{ctx: ctx, opts: opts, weights: p.Weights, later: opts.Tiebreaks}
	if p.Size() >= minParallelSize {
		r.team = parallel.NewTeam(cmp.Or(opts.Threads, runtime.GOMAXPROCS(0)))
	}
	for _, w := range p.Weights {
		r.result.Bound += max(w, 0)
	}
	r.credited = *cmp.Or(opts.KnownBound, &r.result.Bound)
	if opts.Start != nil {
		chosen := program.Choice(p.Cols(), opts.Start)
		if weight, ok := p.Weigh(chosen); ok {
			r.chosen, r.result.Found, r.result.Weight = chosen, true, weight
		}
	}
	return r
}

// halted reports whether the time or the work has run out.
func (r *run) halted() bool {
	return r.ctx.Err() != nil || r.opts.MaxWork > 0 && r.result.Work >= r.opts.MaxWork
}

// report takes a solution by edge, unless that is nil, and a bound on the first objective.
func (r *run) report(chosen []bool, bound graph.Weight) {
	was, now := r.result, &r.result
	if chosen != nil {
		r.chosen, now.Found, now.Weight = chosen, true, program.Total(r.weights, chosen)
	}
	now.Bound = min(now.Bound, bound)
	if r.opts.Progress != nil && (now.Found != was.Found || now.Weight != was.Weight || now.Bound != was.Bound) {
		r.opts.Progress(now.Found, now.Weight, now.Bound)
	}
}
