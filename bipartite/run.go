package bipartite

// One question to the solver: a plan becomes a graph, and the answer an allocation.
//
// A post's sections are first modelled by their total alone. That is a relaxation, so
// its bounds and its infeasibility hold. Where teams or mixes then fail to pack, the post is
// split into its sections and the solver is asked again.

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// edgeWork is the work, as [dmatch.Counters.Work] counts it, that building, simplifying
// and checking a graph costs for each edge.
const edgeWork = 500

// A query is what to ask about a plan. The zero value asks for any allocation.
type query struct {
	terms
	stages   []stage
	start    []Placement // an allocation that the plan allows, or nil
	gap      float64
	work     int64 // the most to spend, or 0 for no limit
	untimed  bool  // the limit on work stands in for that on the search's time
	progress func(dmatch.Progress)
}

// An outcome is what one query, or a series of them, found. Its claims are about the
// plan that was asked about, and say nothing of a plan with more options.
type outcome struct {
	status     dmatch.Status
	placements []Placement  // not nil if found
	bound      graph.Weight // on the first stage
	conflict   []demand
	algorithm  dmatch.Algorithm
	work       int64
}

func (o outcome) found() bool { return o.status == dmatch.Feasible || o.status == dmatch.Optimal }

// unproved returns o without its claim to be the best.
func (o outcome) unproved() outcome {
	if o.status == dmatch.Optimal {
		o.status = dmatch.Feasible
	}
	return o
}

// stopped reports whether there is no point in another query.
func (s *solver) stopped(ctx context.Context) bool {
	return s.err != nil || ctx.Err() != nil || s.late()
}

// late reports whether the search's time is up.
func (s *solver) late() bool { return !s.deadline.IsZero() && time.Now().After(s.deadline) }

// run answers a query. The answer is never worse than the query's start.
func (s *solver) run(ctx context.Context, pl *plan, q query) outcome {
	var o outcome
	for s.err == nil {
		m := newModel(pl, q.terms, s.split)
		inst, offset := m.instance(q.stages)
		sol, err := s.engine(ctx, inst, s.dmatchOptions(m, q, o.work, offset))
		if err != nil {
			s.err = err
			break
		}
		o.status, o.bound, o.algorithm = sol.Status, sol.Bound+offset, max(o.algorithm, sol.Algorithm)
		o.work += sol.Counters.Work + edgeWork*int64(len(m.g.Edges))
		if sol.Status == dmatch.Infeasible {
			o.placements, o.conflict = nil, m.demandsIn(sol.Conflict)
			return o
		}
		o.placements = m.placements(sol.Edges)
		if q.bend == bendQuotas {
			return o
		}
		failed := pl.numberSections(o.placements)
		if sol.Found() && len(failed) == 0 {
			return o.orStart(q)
		}
		if !sol.Found() || s.stopped(ctx) || q.work > 0 && o.work >= q.work {
			return pl.salvage(o, failed).orStart(q)
		}
		s.splitPosts(failed)
	}
	return outcome{}
}

func (s *solver) dmatchOptions(m *model, q query, spent int64, offset graph.Weight) dmatch.Options {
	opts := dmatch.Options{
		Gap: q.gap, WorkLimit: max(0, q.work-spent), MemoryLimit: s.opts.MemoryLimit, Threads: s.opts.Threads,
		Seed: s.opts.Seed, FixedTies: true, Start: m.edges(q.start),
	}
	if q.progress != nil {
		opts.Progress = func(p dmatch.Progress) {
			q.progress(dmatch.Progress{Found: p.Found, Weight: p.Weight + offset*countIf(p.Found), Bound: p.Bound + offset})
		}
	}
	if !s.deadline.IsZero() && !q.untimed {
		opts.SearchLimit = max(time.Until(s.deadline), 1)
	}
	return opts
}

func (s *solver) splitPosts(posts []PostID) {
	for _, post := range posts {
		if s.split[post] {
			s.err = errors.New("internal error: the sections that the solver chose do not fit")
		}
		s.split[post] = true
	}
}

// salvage makes an allocation of an interrupted solve, if it can, by closing the posts
// whose teams did not pack.
func (pl *plan) salvage(o outcome, failed []PostID) outcome {
	o.status = dmatch.Feasible
	o.placements = slices.DeleteFunc(o.placements, func(p Placement) bool {
		_, closed := slices.BinarySearch(failed, p.Post)
		return closed
	})
	if len(pl.unmet(o.placements)) > 0 {
		o.status, o.placements = dmatch.Unknown, nil
	}
	return o
}

// orStart returns o, with the query's start in place of a worse allocation or none.
func (o outcome) orStart(q query) outcome {
	if q.start != nil && (!o.found() || compare(q.stages, q.start, o.placements) > 0) {
		o.status, o.placements = dmatch.Feasible, q.start
	}
	return o
}

// A budget is work that several queries share.
type budget int64

// runWithin is run, paid from a budget. It finds nothing once that is spent.
func (s *solver) runWithin(ctx context.Context, b *budget, pl *plan, q query) outcome {
	if *b <= 0 {
		return outcome{}
	}
	q.work = int64(*b)
	o := s.run(ctx, pl, q)
	*b -= budget(o.work)
	return o
}
