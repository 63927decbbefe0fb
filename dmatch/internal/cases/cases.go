// Package cases solves any instance exactly by branch and bound over the factor engine, at a
// cost for each case that does not grow with the capacities.
//
// A case confines the sums of some rows, which are the vertices and then the groups. It is
// relaxed until the factor engine applies (relax.go), and that engine's optimum bounds it. If
// the optimum breaks a rule that was relaxed, the case is split in two on one row. Each split
// shrinks a range, so the tree is finite, and the cases that are open always cover every
// solution that beats the best one known.
//
// The search plunges from the open case with the best bound. The number of cases can double
// with each gap, and a group that the relaxation leaves out is only met by halving its
// members' ranges, which is slower still. The splitting on gaps is Land and Doig's method,
// with the factor engine in place of a linear program.
package cases

import (
	"context"
	"errors"
	"slices"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

const (
	// A case takes about so many nanoseconds, and its proof so many bytes, for each vertex and edge.
	caseWork, proofBytes = 500, 8
	// mostSorted is the most open cases that are kept in order. Further ones are taken depth
	// first, so memory stays small however long the search runs.
	mostSorted = 1 << 16
)

// Options adjusts a search. A gain is a weight, negated if Factor.Minimize is set.
type Options struct {
	Factor    factor.Options
	Tiebreaks [][]graph.Weight
	// Start is a known solution, or nil.
	Start *copies.Choice
	// MaxWork ends the search after about so many nanoseconds, counted alike on every run, but
	// not before the first case. 0 means never.
	MaxWork int64
	// Enough is asked whether a gain and a bound are close enough to stop.
	Enough func(gain, bound graph.Weight) bool
	// Progress is told the gain and the bound from time to time.
	Progress func(found bool, gain, bound graph.Weight)
}

// Result is the outcome of a search.
type Result struct {
	Found bool
	copies.Choice
	// Gain is that of the choice. No solution gains more than Bound.
	Gain, Bound graph.Weight
	// Proved says that the choice is best in every objective, or, without Found, that there
	// is no solution.
	Proved      bool
	Nodes, Work int64
}

// node is a case: its parent's, with one more row confined.
type node struct {
	parent *node
	row    int
	lo, hi int
	// distance is how far the row's sum in the parent's optimum lay from that range, if in a gap.
	distance int
	// bound is the gains in each objective that no solution of the case passes. It is nil at the root.
	bound []graph.Weight

	// These are kept only for a proof.
	step     Step
	children []*node
}

type search struct {
	relaxation
	opts Options
	sign graph.Weight
	// cutoff is the gains that a solution has to pass, or nil if any will do.
	cutoff []graph.Weight
	sorted []*node // open cases, the one with the best bound last
	stack  []*node // open cases that come before those
	costs  pseudocosts
	result Result
	proof  *ProofOptions // nil unless a proof is being made
}

func newSearch(g *graph.Graph, opts Options) *search {
	s := &search{relaxation: newRelaxation(g), opts: opts, sign: 1, stack: []*node{{}}}
	s.costs.byRow = make([][2]mean, len(s.root))
	if opts.Factor.Minimize {
		s.sign = -1
	}
	return s
}

// Solve finds the best solution of a valid graph. If ctx ends first, it returns the best so
// far and a true bound. An error comes from the factor engine.
func Solve(ctx context.Context, g *graph.Graph, opts Options) (Result, error) {
	s := newSearch(g, opts)
	if opts.Start != nil {
		s.keep(*opts.Start, s.gains(*opts.Start))
	}
	err := s.run(ctx)
	s.result.Bound, s.result.Proved = s.bound(), len(s.stack)+len(s.sorted) == 0
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil
	}
	return s.result, err
}

// run closes cases until none is open, or a limit is reached.
func (s *search) run(ctx context.Context) error {
	for len(s.stack)+len(s.sorted) > 0 && !s.hasDoneEnough() {
		if len(s.stack) == 0 {
			last := len(s.sorted) - 1
			s.stack, s.sorted = append(s.stack, s.sorted[last]), s.sorted[:last]
		}
		n := s.stack[len(s.stack)-1]
		children, err := s.visit(ctx, n)
		if err != nil {
			return err
		}
		s.stack = s.stack[:len(s.stack)-1]
		if len(children) > 0 && len(s.sorted) < mostSorted && s.proof == nil {
			at, _ := slices.BinarySearchFunc(s.sorted, children[0], placeLast)
			s.sorted, children = slices.Insert(s.sorted, at, children[0]), children[1:]
		}
		s.stack = append(s.stack, children...)
	}
	return nil
}

// placeLast orders cases by their bounds, and puts a new one after its equals.
func placeLast(open, added *node) int {
	if slices.Compare(open.bound, added.bound) <= 0 {
		return -1
	}
	return 1
}

func (s *search) hasDoneEnough() bool {
	r, bound := s.result, s.bound()
	if s.opts.Progress != nil {
		s.opts.Progress(r.Found, r.Gain, bound)
	}
	outOfWork := s.opts.MaxWork > 0 && r.Work >= s.opts.MaxWork
	return outOfWork || (r.Found && s.opts.Enough != nil && s.opts.Enough(r.Gain, bound))
}

// bound returns the most that a solution can gain.
func (s *search) bound() graph.Weight {
	bound := -graph.MaxTotalWeight
	if s.result.Found {
		bound = s.result.Gain
	}
	// No case on the stack has a better bound than the one at its bottom.
	for _, n := range slices.Concat(s.stack[:min(1, len(s.stack))], s.sorted[max(0, len(s.sorted)-1):]) {
		if n.bound == nil {
			return graph.MaxTotalWeight
		}
		bound = max(bound, n.bound[0])
	}
	return bound
}

func (s *search) isCutOff(gains []graph.Weight) bool {
	return gains != nil && s.cutoff != nil && slices.Compare(gains, s.cutoff) <= 0
}

// visit closes a case, or returns its two halves, the more promising one last.
func (s *search) visit(ctx context.Context, n *node) ([]*node, error) {
	if s.isCutOff(n.bound) {
		return nil, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.result.Nodes++
	s.result.Work += caseWork * s.size()
	s.enter(n)
	if group, unmet := s.unmetGroup(); unmet {
		s.record(n, Step{Unmet: &group})
		return nil, nil
	}
	best, err := factor.SolveInOrder(ctx, s.relaxed(), s.opts.Factor, s.opts.Tiebreaks...)
	if none, ok := errors.AsType[*factor.InfeasibleError](err); ok {
		s.record(n, Step{Proof: none.Certificate})
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	choice := copies.Choice{Edges: best.Edges, Times: best.Times}
	gains := s.gains(choice)
	s.costs.learn(n, gains[0])
	if s.isCutOff(gains) {
		s.record(n, Step{Proof: best.Certificate, Edges: best.Edges, Times: best.Times})
		return nil, nil
	}
	cut, misfits := s.chooseSplit(choice.Degrees(s.g), &s.costs)
	if s.proof != nil && misfits == 0 {
		return nil, ErrFalse
	}
	if s.proof != nil && s.proof.MaxMisfits > 0 && misfits > s.proof.MaxMisfits {
		return nil, ErrStopped
	}
	if misfits == 0 {
		s.keep(choice, gains)
		return nil, nil
	}
	below := &node{parent: n, row: cut.row, hi: cut.most, distance: cut.distances[0], bound: gains}
	above := &node{
		parent: n, row: cut.row, lo: cut.most + 1, hi: graph.Unbounded, distance: cut.distances[1], bound: gains,
	}
	s.record(n, Step{Split: []int{cut.row, cut.most}}, below, above)
	if cut.upFirst {
		return []*node{below, above}, nil
	}
	return []*node{above, below}, nil
}

func (s *search) size() int64 {
	return int64(s.g.Order()+len(s.g.Edges)) * int64(1+len(s.opts.Tiebreaks))
}

func (s *search) gains(c copies.Choice) []graph.Weight {
	gains := []graph.Weight{s.sign * c.Weigh(s.g)}
	for _, weights := range s.opts.Tiebreaks {
		gains = append(gains, s.sign*c.Total(weights))
	}
	return gains
}

func (s *search) keep(c copies.Choice, gains []graph.Weight) {
	s.result.Found, s.result.Choice, s.result.Gain, s.cutoff = true, c, gains[0], gains
}
