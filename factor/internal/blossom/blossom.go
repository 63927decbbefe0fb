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
// # Cost
//
// There is at most one augmentation for each unit of degree, and between two of
// them a polynomial number of events. In practice a solve scans each edge a
// small number of times: see schedule.go for how.
package blossom

import (
	"context"
	"errors"

	"github.com/gfactor/gfactor/graph"
)

// ErrOverflow reports duals too large for 64-bit arithmetic.
var ErrOverflow = errors.New("the weights are too large for exact 64-bit duals")

// MaxGain is the largest magnitude of an edge's gain.
const MaxGain = 1 << 56

// Range is the degrees from Lo to Hi, or every second one of them.
type Range struct {
	Lo, Hi int32
	ByTwos bool
}

// Problem asks for the edges of greatest total gain that give each vertex a
// degree in its range.
type Problem struct {
	Ranges []Range // by vertex; none is empty or passes its vertex's degree
	Edges  []graph.Edge
	// An edge gains Scale times its weight, plus Bonus.
	Scale, Bonus int64
	// Threads is how many goroutines may work at once. It changes no result.
	Threads int
}

func (p *Problem) cost(e graph.Edge) int64 { return -2 * (p.Scale*int64(e.Weight) + p.Bonus) }

// OddSet is a blossom with a positive dual.
type OddSet struct {
	Parent int32 // the smallest set that holds this one, which comes earlier, or -1
	Dual   int64 // doubled
}

// End is the end of Edge at Vertex.
type End struct {
	Edge   graph.EdgeID
	Vertex graph.Vertex
}

// Solution is an optimum with its duals, or else a barrier.
type Solution struct {
	Edges []graph.EdgeID // in increasing order
	Duals []int64        // by vertex, doubled
	Sets  []OddSet       // in preorder
	// Innermost gives each vertex's smallest set, or -1. It is nil without sets.
	Innermost []int32
	// Teeth are the ends that the sets around them count when the edge is left out.
	Teeth []End

	// Infeasible says that there is no solution, because the vertices in Short
	// need more edges than those in Full and the odd components between them give.
	Infeasible  bool
	Short, Full []graph.Vertex
}

// Solve returns an optimum or a barrier. It fails only with [ErrOverflow] or
// the context's error.
func Solve(ctx context.Context, p Problem) (*Solution, error) {
	e := newEngine(ctx, &p)
	e.guessDuals()
	e.takeEdges()
	if err := e.relax(); err != nil {
		return e.outcome(err)
	}
	return e.outcome(e.finish())
}

// errBarrier ends a search whose trees can grow no further.
var errBarrier = errors.New("no augmenting trail")

// outcome reads the answer off an engine whose search ended with err.
func (e *engine) outcome(err error) (*Solution, error) {
	Work = e.work
	switch err {
	case nil:
		return e.optimum(), nil
	case errBarrier:
		return e.barrier(), nil
	}
	return nil, err
}
