package search

// A bound on the number of open posts.
//
// With few large posts, the relaxation gains much from opening a part of one more than
// can be filled. A second relaxation, which only counts the open posts, proves how many
// there can be. Rounded down, that is a cut which no price on a single post can give. It
// becomes a row on closing columns, so that both bounds have it.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/exact"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// limitOpenPosts reports whether it has added the cut, and so the root must be made anew.
func (s *stage) limitOpenPosts() bool {
	if s.over() {
		return false
	}
	var rows []program.Row
	open, load, least := 0.0, 0.0, math.MaxInt
	for q := range s.root.Quotas() {
		rows, open, load, least = append(rows, q.Row), open+q.Open, load+q.Load, min(least, q.Least)
	}
	// It is worth trying only if those who are placed could not fill one more post.
	if len(rows) == 0 || !(open < mostOpenPosts) || (math.Floor(open)+1)*float64(least) < load {
		return false
	}
	closed, leastClosed := int(float64(len(rows))-open+countTolerance), 0
	s.await(s.start("open-posts", func(m *method) {
		counting := program.AddClosers(s.p, rows, 0).Program
		counting.ObjectiveConstraints = nil
		clear(counting.Weights)
		// A post counts its least size, so that the prices of its applicants are about 1.
		for i := range rows {
			counting.Weights[s.p.Cols()+i] = -graph.Weight(least)
		}
		m.clock.Spend(program.ReduceWork * int64(s.p.Size()))
		if a := program.NewPartial(counting); a.Propagate() {
			bound := lagrange.New(m.clock, a).Solve(-graph.Weight(closed*least), countingStrides).Bound
			leastClosed = int(exact.CeilDiv(-int64(max(bound, -graph.Weight(len(rows)*least))), int64(least)))
		}
	}))
	if leastClosed <= closed || s.over() {
		return false
	}

	s.stopMethods()
	next := program.AddClosers(s.p, rows, leastClosed)
	if s.best != nil {
		best := slices.Clone(s.best)
		for _, r := range rows {
			best = append(best, s.p.Sum(r, s.best) == 0)
		}
		s.best = best
	}
	s.p, s.red, s.partial = next.Program, s.red.Then(next), program.NewPartial(next.Program)
	s.root, s.shares = nil, nil
	if !s.partial.Propagate() {
		s.lower(s.weight)
	}
	return true
}
