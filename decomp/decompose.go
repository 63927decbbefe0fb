package decomp

import (
	"context"
	"time"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/elimination"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// Options steer the search for a decomposition. The zero value spends a fixed
// effort on all cores: up to about a second, and more on a very large graph.
type Options struct {
	// TimeLimit, if positive, has the search go on for so long instead, unless it
	// proves its width optimal sooner.
	TimeLimit time.Duration
	// Quick cuts the fixed effort to a small part, for a first look at a graph.
	Quick bool
	// Seed picks the random choices. A search that ends by itself gives the same
	// result for the same graph and options, whatever Threads is.
	Seed uint64
	// Threads is the most cores to use; 0 means all.
	Threads int
}

// Result is a decomposition, and how narrow one could be.
type Result struct {
	// Decomposition has sorted bags. Each of its links leads from a bag to a later
	// one, so bag 0 is a root.
	Decomposition
	// LowerBound is at most the treewidth.
	LowerBound int
}

// Optimal reports whether the width is proved to be the treewidth.
func (r Result) Optimal() bool { return r.Width() <= r.LowerBound }

// Decompose finds a narrow tree decomposition of g. Only the ends of the edges
// matter to it. It applies safe reductions, restarts the minimum-degree and
// minimum-fill heuristics, and then improves the widest parts by annealing.
//
// When ctx ends, Decompose returns the best result so far, which is valid, with a
// nil error. The only error is that of [graph.Graph.Validate].
func Decompose(ctx context.Context, g *graph.Graph, opts Options) (_ Result, err error) {
	defer parallel.Recover(&err)
	if err := g.Validate(); err != nil {
		return Result{}, err
	}
	if opts.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opts.TimeLimit)
		defer cancel()
	}
	ends := make([][2]graph.Vertex, len(g.Edges))
	for id, e := range g.Edges {
		ends[id] = [2]graph.Vertex{e.U, e.V}
	}
	simple := elimination.NewGraph(g.Order(), ends)
	first, further := opts.efforts(simple)
	known := elimination.Degeneracy(simple, elimination.NewMeter(ctx, elimination.Unlimited))
	start := elimination.MinDegree(simple, g.Order(), elimination.NewMeter(ctx, first))
	best, lower := elimination.Search(simple, start, known, opts.Seed, cores(opts.Threads), elimination.NewMeter(ctx, further))
	bags, links := elimination.Bags(simple, best)
	d := Decomposition{bags, links}
	return Result{d, min(lower, d.Width())}, nil // the empty graph has width -1
}

// efforts returns the limits for the first ordering, and for all that follows.
func (opts Options) efforts(g *elimination.Graph) (first, further int64) {
	size, order := int64(g.Size()), int64(min(g.Order(), 1000))
	switch {
	case opts.TimeLimit > 0:
		return elimination.Unlimited, elimination.Unlimited
	case opts.Quick:
		return 2e8 + 50*size, min(1e6+2e3*order*order, 1e8)
	}
	return 4e9 + 1000*size, min(1e7+5e4*order*order, 15e8) + 1000*size
}
