// Package search solves any instance exactly, by branch and bound on a
// Lagrangian relaxation. See docs/search.md.
//
// All that it does is paced by counted work, never by the clock, and is laid out
// for two lanes that meet at fixed points. A run that ends by itself therefore
// gives the same result on one thread as on many.
package search

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Options adjusts a search. The zero value asks for a proved optimum.
type Options struct {
	// Tiebreaks are further objectives by edge, maximised one after another.
	Tiebreaks [][]graph.Weight
	// Threads is 1 to keep to one core.
	Threads int
	Seed    uint64
	// Start is a known solution, or nil.
	Start []graph.EdgeID
	// MemoryLimit caps what the tree keeps, in bytes; 0 means a default.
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
}

// inlineEdges is the size up to which every step is short enough to wait for.
const inlineEdges = 100_000

// Solve finds the heaviest solution of a valid graph. If ctx ends first, it
// returns the best so far and a true bound at once. On a large graph, the step
// then under way runs out in the background, on the search's own copy.
func Solve(ctx context.Context, g *graph.Graph, opts Options) Result {
	p := program.FromGraph(g)
	r := &run{ctx: ctx, opts: opts, report: newReport(p, opts)}
	for _, weights := range opts.Tiebreaks {
		r.later = append(r.later, slices.Clone(weights))
	}
	if len(g.Edges) <= inlineEdges {
		r.solve(p)
		return r.report.close()
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		r.solve(p)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	return r.report.close()
}
