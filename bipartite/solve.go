package bipartite

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch"
)

// Solve finds the best allocation and proves it, or proves that there is none and
// says why. Unless it is stopped, the result does not depend on the machine or the
// number of threads, nor, if their names differ, on the order of the applicants,
// posts and groups. [Solution.Draw] says whether it depends on the release.
//
// When ctx ends, Solve returns the best allocation so far, with a nil error: the
// status tells how far it got. The search leaves the last tenth of the time until a
// deadline for improving that allocation among the posts that run. A malformed problem matches [graph.ErrInvalid].
func Solve(ctx context.Context, p *Problem, opts Options) (Solution, error) {
	s, err := newSolver(p, opts)
	if err != nil {
		return Solution{}, err
	}
	s.certifies = opts.Certificate
	return s.solve(ctx, p)
}

// reservedShare divides the time until the context's deadline, to give the part that the
// search leaves to the draw's last step.
const reservedShare = 10

// A solver runs the queries of one call, under one limit.
type solver struct {
	opts       Options
	objectives []Objective
	deadline   time.Time       // of the search, or zero
	split      map[PostID]bool // posts whose teams did not pack
	before     []Placement     // an earlier allocation to stay close to, or nil
	asked      map[demand]bool // what a question adds to the rules
	certifies  bool            // the solution is to have a proof
	limits     drawLimits
	engine     func(context.Context, dmatch.Instance, dmatch.Options) (dmatch.Solution, error)
	algorithm  dmatch.Algorithm // the most general that the objectives needed
	err        error            // the first; every query after it finds nothing
}

func newSolver(p *Problem, opts Options) (*solver, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	objectives, err := objectivesFor(p, opts.Objectives)
	s := &solver{opts: opts, objectives: objectives, split: map[PostID]bool{}, limits: usualDrawLimits, engine: dmatch.Solve}
	if opts.SearchLimit > 0 {
		s.deadline = time.Now().Add(opts.SearchLimit)
	}
	return s, err
}

func (s *solver) solve(ctx context.Context, p *Problem) (Solution, error) {
	pl := newPlan(p, s.opts.Seed)
	if end, limited := ctx.Deadline(); limited {
		early := end.Add(-time.Until(end) / reservedShare)
		if s.deadline.IsZero() || early.Before(s.deadline) {
			s.deadline = early
		}
	}
	o := s.optimise(ctx, pl, nil)
	if s.before == nil || p.Fill {
		o.drawLots(ctx)
	}
	if p.Fill {
		o = s.fill(ctx, o)
	}
	r := Solution{Status: o.best.status, Objectives: s.objectives, Algorithm: s.algorithm, Bound: o.weightBound, Draw: o.draw}
	switch {
	case r.Status == dmatch.Infeasible:
		r.Bound, r.Conflict = 0, s.diagnose(ctx, o.whole, o.best.conflict)
	case r.Found():
		r.Placements = slices.SortedFunc(slices.Values(o.best.placements), func(a, b Placement) int {
			return cmp.Or(cmp.Compare(a.Applicant, b.Applicant), cmp.Compare(a.Post, b.Post))
		})
		r.Profile, r.Weight = profile(r.Placements), byWeight.total(r.Placements)
		r.Moved = p.moved(r.Placements)
		r.Values = pl.values(r)
		r.Unplaced, r.Closed = explain(pl, r)
		if r.Status == dmatch.Optimal || r.Bound < r.Weight {
			r.Bound = r.Weight
		}
	}
	if s.certifies && s.err == nil {
		r.Proof, s.err = s.certify(ctx, o)
	}
	if s.err != nil {
		return Solution{}, s.err
	}
	return r, nil
}
