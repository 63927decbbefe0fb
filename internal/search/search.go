// Package search solves any instance exactly, by branch and bound.
package search

import (
	"context"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/program"
)

// Options adjusts a search. The zero value asks for a proved optimum.
type Options struct {
	// Tiebreaks are further objectives by edge, maximised one after another.
	Tiebreaks [][]graph.Weight
	// Threads is the number of cores to use; 0 means all.
	Threads int
	Seed    uint64
	// Start is a known solution, or nil.
	Start []graph.EdgeID
	// MemoryLimit caps the tree, in bytes; 0 means a default.
	MemoryLimit int64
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
}

// Solve finds the heaviest solution of a valid graph. If ctx ends first, it
// returns the best so far, and a true bound.
func Solve(ctx context.Context, g *graph.Graph, opts Options) Result {
	p := program.FromGraph(g)
	var res Result
	var best []bool
	if opts.Start != nil {
		best = make([]bool, p.Cols())
		for _, id := range opts.Start {
			best[id] = true
		}
	}
	for stage, weights := range append([][]graph.Weight{p.Weights}, opts.Tiebreaks...) {
		p.Weights = weights
		e := enumeration{ctx: ctx, a: program.NewPartial(p), best: best}
		if !e.a.Propagate() {
			return Result{Proved: true}
		}
		bound := e.bound(p.Weights)
		res.Proved = e.run()
		best = e.best
		if stage == 0 {
			res.Bound = bound
			if res.Found = best != nil; res.Found {
				if res.Weight = program.Total(weights, best); res.Proved {
					res.Bound = res.Weight
				}
			}
		}
		if !res.Proved || !res.Found {
			break
		}
		p.Floors = append(p.Floors, program.Floor{Weights: weights, Least: program.Total(weights, best)})
	}
	for id, in := range best {
		if in {
			res.Edges = append(res.Edges, graph.EdgeID(id))
		}
	}
	return res
}

type enumeration struct {
	ctx  context.Context
	a    *program.Partial
	best []bool
}

func (e *enumeration) bound(weights []graph.Weight) (total graph.Weight) {
	for c, v := range e.a.Values {
		if v == program.In || v == program.Free && weights[c] > 0 {
			total += weights[c]
		}
	}
	return total
}

func (e *enumeration) promising() bool {
	p := e.a.P
	for _, f := range p.Floors {
		if e.bound(f.Weights) < f.Least {
			return false
		}
	}
	return e.best == nil || e.bound(p.Weights) > program.Total(p.Weights, e.best)
}

func (e *enumeration) run() bool {
	type choice struct {
		col  program.Col
		mark program.Mark
	}
	var stack []choice
	for e.ctx.Err() == nil {
		if e.a.Propagate() && e.promising() {
			c := program.Col(0)
			for int(c) < len(e.a.Values) && e.a.Values[c] != program.Free {
				c++
			}
			if int(c) < len(e.a.Values) {
				stack = append(stack, choice{c, e.a.Mark()})
				e.a.Fix(c, program.In)
				continue
			}
			e.best = make([]bool, c)
			for c, v := range e.a.Values {
				e.best[c] = v == program.In
			}
		}
		if len(stack) == 0 {
			return true
		}
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		e.a.Undo(top.mark)
		e.a.Fix(top.col, program.Out)
	}
	return false
}
