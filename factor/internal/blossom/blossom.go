// Package blossom is a primal-dual engine for weighted degree-constrained
// subgraphs of general multigraphs.
//
// # Problem
//
// Each vertex must reach an exact degree, its upper bound. A range of degrees is
// made up by free edges to the ground, a vertex with no bound and no dual. A
// range in steps of two is made up by free loops. There are at most as many of
// either as the vertex has edges, so memory stays linear.
//
// # Method
//
// The engine grows alternating trees and shrinks blossoms directly on the
// graph, after Gabow, "Data structures for weighted matching and extensions to
// b-matching and f-factors" (arXiv 1611.07541). It departs from the paper in
// pricing a blossom's cut, not its inside, which lets a blossom act as a vertex:
//
//   - A node is a vertex or a blossom that lies in no other blossom.
//   - Each end of an edge is on one of its node's two sides. At a vertex the
//     upper side holds the taken edges. At a blossom it holds one edge, the base.
//     An alternating trail enters a node on one side and leaves on the other.
//   - A node's dual adds to the slack of the edges on its upper side, and takes
//     from the slack of the rest.
//   - In a tree, an outer node was entered on its upper side, and its dual rises
//     with the clock. An inner node was entered on its lower side, and its dual
//     falls. Either way, the edges by which a trail can leave lose slack.
//
// The invariant is that no slack and no blossom's dual is negative. Only the
// degrees are wrong, and each augmentation mends one or two units of them.
// Costs are negated, doubled weights, which keeps every dual an integer.
//
// The invariant holds between any two events, so the graph may change and the solve
// go on from where it stood: see [Live].
//
// # Cost
//
// There is at most one augmentation for each unit of degree, and between two of
// them a polynomial number of events. In practice a solve scans each edge a
// small number of times: see schedule.go for how, and scaling.go for when it does not.
package blossom

import (
	"context"
	"errors"

	"github.com/gfactor/gfactor/factor/internal/problem"
)

// Solve returns an optimum of p, or a barrier. It starts from the doubled vertex
// duals that start returns, which it calls once the graph is laid out. It fails
// only with [problem.ErrOverflow] or the context's error.
func Solve(ctx context.Context, p *problem.Problem, start func() (problem.Duals, error)) (*problem.Solution, error) {
	_, s, err := Start(ctx, p, start)
	return s, err
}

// Start is [Solve], and also returns the engine, to solve again. It returns none with
// an error, or with a barrier that it found while the gains were scaled.
func Start(ctx context.Context, p *problem.Problem, start func() (problem.Duals, error)) (*Live, *problem.Solution, error) {
	e, err := newEngine(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	duals, err := start()
	if err != nil {
		return nil, nil, err
	}
	e.begin(duals.Vertices)
	if err := e.relaxOrScale(); err != nil {
		return e.handOver(p, problem.Duals{}, err)
	}
	relaxed := e.vertexDuals()
	return e.handOver(p, relaxed, e.finish())
}

// handOver returns what [Start] does, after a search that ended with err.
func (e *engine) handOver(p *problem.Problem, relaxed problem.Duals, err error) (*Live, *problem.Solution, error) {
	s, err := e.conclude(err)
	if err != nil {
		return nil, nil, err
	}
	s.Relaxed = relaxed
	if s.Infeasible && e.problem != p {
		return nil, s, nil
	}
	return &Live{engine: e}, s, nil
}

// conclude returns the answer of a search that ended with err.
func (e *engine) conclude(err error) (*problem.Solution, error) {
	switch {
	case err == nil:
		return e.optimum(), nil
	case errors.Is(err, errBarrier):
		return e.barrier(), nil
	}
	return nil, err
}

// errBarrier ends a search whose trees can grow no further.
var errBarrier = errors.New("no augmenting trail")
