package factor

// This file optimises several criteria in order.
//
// Each criterion is solved on the optimal face that the duals of the one before leave.
// That is a smaller instance of the same kind, but for its odd sets, which a penalty on
// each further departure enforces. The penalty grows until the answer has no more
// departures than the last one had. It never has to outweigh earlier weights, which are
// gone, so the numbers stay as small after any number of criteria as after one.
//
// Each criterion costs a linear pass and, usually, one solve on the tight edges.

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// SolveInOrder is [Solve] with further criteria, each of which has a weight for every
// edge. Among the solutions that are best so far, each in turn is optimised exactly, in the
// direction of opts. They obey the same limits as the graph's weights, and there may be
// any number of them. [Solution.Check] confirms the certificate for all at once.
func SolveInOrder(ctx context.Context, g *graph.Graph, opts Options, tiebreaks ...[]graph.Weight) (_ Solution, err error) {
	defer parallel.Recover(&err)
	p, err := prepare(ctx, g, opts, tiebreaks)
	if err != nil {
		return Solution{}, err
	}
	return p.answer(ctx, opts, tiebreaks)
}

func validateTiebreaks(g *graph.Graph, tiebreaks [][]graph.Weight) error {
	if len(tiebreaks) == 0 {
		return nil
	}
	weighed := *g
	weighed.Edges = slices.Clone(g.Edges)
	for i, weights := range tiebreaks {
		if len(weights) != len(g.Edges) {
			return errkind.Errorf(graph.ErrInvalid, "tiebreak %d has %d weights for %d edges", i, len(weights), len(g.Edges))
		}
		for id, w := range weights {
			weighed.Edges[id].Weight = w
		}
		if err := weighed.Validate(); err != nil {
			return fmt.Errorf("tiebreak %d: %w", i, err)
		}
	}
	return nil
}

// criterion gives the gain of each edge of the caller's graph.
type criterion func(graph.EdgeID) int64

// stage is an instance that is left of the caller's after some criteria, with its optimum.
type stage struct {
	*plan
	gain problem.Gain
	best *problem.Solution

	// These are nil for the caller's own graph.
	origin     []graph.EdgeID // by edge: the caller's
	departures []int64        // by edge, from the odd sets of all earlier stages
	settled    []int32        // by the caller's edge: the amount that is no longer in question
}

// inOrder solves for the objective and the tiebreaks. It returns the last stage, and the
// certificate of all.
func (p *plan) inOrder(ctx context.Context, opts Options, tiebreaks [][]graph.Weight) (*stage, *Certificate, error) {
	s, proof := &stage{plan: p, gain: problem.Gain{Bonus: 1}}, new(Certificate)
	first := &proof.Size
	if opts.Objective == ByWeight {
		s.gain, first = problem.Gain{Scale: opts.sign()}, &proof.Weight
	}
	var later []criterion
	if opts.Objective == BySizeThenWeight {
		later = append(later, func(id graph.EdgeID) int64 { return opts.sign() * int64(p.g.Edges[id].Weight) })
	}
	for _, weights := range tiebreaks {
		later = append(later, func(id graph.EdgeID) int64 { return opts.sign() * int64(weights[id]) })
	}
	var err error
	s.best, err = p.solve(ctx, s.gain)
	if err != nil {
		return nil, nil, err
	}
	*first = dualOf(s.best, s.gain)
	for _, gains := range later {
		var penalty int64
		s, penalty, err = s.next(ctx, gains)
		if err != nil {
			return nil, nil, err
		}
		(*first).Ties = append((*first).Ties, Tie{Penalty: penalty, Dual: dualOf(s.best, s.gain)})
	}
	return s, proof, nil
}

func (s *stage) face() *face.Face { return face.New(s.problem(s.gain), s.best) }

// next returns the stage whose optimum is the best for gains among those of s, and the
// penalty that it took.
func (s *stage) next(ctx context.Context, gains criterion) (next *stage, penalty int64, err error) {
	const firstPenalty, penaltyGrowth = 4, 16 // the first is times the largest gain
	narrowed := s.face().Narrow()
	next, err = s.narrow(narrowed)
	if err != nil {
		return nil, 0, err
	}
	largest, steepest := int64(1), int64(0)
	for id, origin := range next.origin {
		largest = max(largest, gains(origin), -gains(origin))
		steepest = max(steepest, next.departures[id], -next.departures[id])
	}
	most := (problem.MaxBonus - largest) / max(1, steepest)
	for penalty = min(firstPenalty*largest, most); ; penalty = min(penaltyGrowth*penalty, most) {
		for id, origin := range next.origin {
			next.g.Edges[id].Weight = graph.Weight(gains(origin) - penalty*next.departures[id])
		}
		next.best, err = next.solve(ctx, next.gain)
		if err != nil || next.departsAsOften(narrowed.Amounts) {
			return next, penalty, err
		}
		if penalty == most {
			return nil, 0, ErrOverflow
		}
	}
}

// narrow returns the stage of the optimal face of s, as yet without weights or a solution.
func (s *stage) narrow(narrowed *face.Narrowed) (*stage, error) {
	p, err := newPlan(narrowed.Graph, s.threads)
	if err != nil {
		return nil, err
	}
	next := &stage{
		plan: p, gain: problem.Gain{Scale: 1},
		origin: narrowed.Origin, departures: narrowed.Departures, settled: narrowed.Settled,
	}
	if s.settled == nil {
		return next, nil
	}
	next.settled = slices.Clone(s.settled)
	for id, amount := range narrowed.Settled {
		next.settled[s.origin[id]] += amount
	}
	for id, wider := range narrowed.Origin {
		next.origin[id] = s.origin[wider]
		next.departures[id] += s.departures[wider]
	}
	return next, nil
}

// departsAsOften reports whether the optimum of s has as many departures as the given amounts.
func (s *stage) departsAsOften(amounts []int32) bool {
	own, excess := make([]int32, len(amounts)), int64(0)
	s.best.AddAmounts(own)
	for id, departures := range s.departures {
		excess += departures * int64(own[id]-amounts[id])
	}
	return excess == 0
}

// draw returns the stage whose optimum is one of those of s, picked by random gains.
func (s *stage) draw(ctx context.Context, seed uint64) (*stage, error) {
	const lotBits = 16
	next, _, err := s.next(ctx, func(id graph.EdgeID) int64 {
		var lot rand.PCG
		lot.Seed(seed, uint64(id)*problem.Golden)
		return int64(lot.Uint64()) >> (64 - lotBits)
	})
	return next, err
}

// solution returns the optimum of s in the caller's graph g.
func (s *stage) solution(g *graph.Graph) Solution {
	best := s.best
	if s.settled != nil {
		own, amounts := make([]int32, len(s.origin)), slices.Clone(s.settled)
		s.best.AddAmounts(own)
		for id, amount := range own {
			amounts[s.origin[id]] += amount
		}
		best = new(problem.Solution)
		best.SetAmounts(amounts)
	}
	r := Solution{Edges: best.Edges, Times: best.Times}
	r.Weight = r.weigh(g)
	return r
}
