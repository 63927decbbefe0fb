package cli

// Reading and solving under a time limit.
//
// The engines watch the clock, but the linear passes before them (reading,
// checking, simplifying) do not, and on tens of millions of edges they take
// seconds. They therefore run on a goroutine that the command can leave behind.

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/cli/result"
)

const (
	// readingGrace is how far reading may overrun a time limit before it is given
	// up. It lets even the shortest limit get an answer to a small instance.
	readingGrace = 150 * time.Millisecond
	// solvingGrace is the same for a solve that has found no solution. One that has
	// is always waited for.
	solvingGrace = 300 * time.Millisecond
	// promptEdges is the size up to which a solve always stops in time by itself.
	promptEdges = 1_000_000
	// A vertex of the answer takes as long to check and write as so many edges of the input.
	edgesPerVertex = 12
)

// Job is what gfactor solve is asked to do.
type Job struct {
	Input
	Tiebreaks     TiebreakNames
	Decomposition string // the path of a .td file, if any
	Minimize      bool
	Objectives    []dmatch.Objective
	Algorithm     dmatch.Algorithm
	Certificate   bool
	Best          int // how many solutions to rank, or 0 for no ranking
	Structure     bool
}

// Solve reads and solves a job. If the time runs out before there is so much as a
// bound, the result has no graph.
func (s Solving) Solve(env *Env, job Job) (result.Result, error) {
	nothing := result.Result{Instance: dmatch.Instance{Minimize: job.Minimize, Objectives: job.Objectives}}
	if job.Best > 0 {
		nothing.Next = &result.Next{Stopped: job.Best > 1}
	}
	var read graphio.Instance
	var decomposition *decomp.Decomposition
	reading := inBackground(func() (err error) {
		read, err = job.ReadInstance(env, int(s.Threads), job.Tiebreaks)
		if err == nil && job.Decomposition != "" {
			decomposition, err = job.readDecomposition(env, job.Decomposition, read.Graph)
		}
		return err
	})
	select {
	case err := <-reading:
		if err != nil {
			return nothing, err
		}
	case <-s.overrun(env, readingGrace):
		return nothing, nil
	}

	g := read.Graph
	decimals := g.Decimals
	if slices.Index(job.Objectives, dmatch.BySize) == 0 {
		decimals = 0 // the live line counts edges
	}
	ctx, opts, done := s.Begin(env, len(g.Edges)+edgesPerVertex*g.Order(), decimals)
	defer done()
	opts.Algorithm, opts.Decomposition, opts.Certificate = job.Algorithm, decomposition, job.Certificate
	unsolved := nothing
	unsolved.Instance.Graph, unsolved.Instance.Tiebreaks = g, read.Tiebreaks
	var late <-chan time.Time
	var latest atomic.Pointer[dmatch.Progress]
	if show := opts.Progress; len(g.Edges) > promptEdges {
		late = s.overrun(env, solvingGrace)
		opts.Progress = func(p dmatch.Progress) {
			latest.Store(&p)
			if show != nil {
				show(p)
			}
		}
	}
	solved := unsolved
	solving := inBackground(func() error {
		return job.Blame(job.answer(ctx, opts, &solved))
	})
	for {
		select {
		case err := <-solving:
			return solved, err
		case <-late:
			if p := latest.Load(); p == nil {
				return nothing, nil
			} else if !p.Found {
				unsolved.Solution = dmatch.Solution{Bound: p.Bound, Algorithm: job.Algorithm}
				return unsolved, nil
			}
		}
	}
}

// answer fills in the solution of a result's instance, and what else the job asks for.
func (job Job) answer(ctx context.Context, opts dmatch.Options, res *result.Result) (err error) {
	started := time.Now()
	switch {
	case job.Best > 0:
		err = job.rank(ctx, opts, res)
	case !job.Structure:
		res.Solution, err = dmatch.Solve(ctx, res.Instance, opts)
	}
	if err != nil || !job.Structure {
		return err
	}
	if job.Best > 0 {
		opts.Start, opts.StartTimes, opts.Certificate, opts.Progress = res.Solution.Edges, res.Solution.Times, false, nil
		if opts.SearchLimit > 0 {
			opts.SearchLimit = max(1, opts.SearchLimit-time.Since(started))
		}
	}
	structure, err := dmatch.StructureOf(ctx, res.Instance, opts)
	res.Structure = &structure
	if job.Best == 0 {
		res.Solution = structure.Solution
	}
	return err
}

// rank fills in the best solution, and the runners-up whose places are proved.
func (job Job) rank(ctx context.Context, opts dmatch.Options, res *result.Result) error {
	res.Next = &result.Next{}
	count := 0
	for sol, err := range dmatch.Rank(ctx, res.Instance, opts) {
		if err != nil {
			return err
		}
		res.Next.Stopped = job.Best > 1 && (sol.Status == dmatch.Feasible || sol.Status == dmatch.Unknown)
		if count == 0 {
			res.Solution = sol
		} else if !res.Next.Stopped {
			res.Next.Solutions = append(res.Next.Solutions, sol)
		}
		count++
		if count == job.Best {
			return nil
		}
	}
	res.Next.Exhausted = !res.Next.Stopped
	return nil
}

// inBackground starts work that the caller need not wait for. A panic arrives as its error.
func inBackground(work func() error) <-chan error {
	guarded := func() (err error) {
		defer parallel.Recover(&err)
		return work()
	}
	done := make(chan error, 1)
	new(parallel.Group).Go(func() { done <- guarded() })
	return done
}

// overrun returns a channel that fires once the time limit has passed by grace,
// or nil if there is no limit.
func (s Solving) overrun(env *Env, grace time.Duration) <-chan time.Time {
	if s.TimeLimit == nil || *s.TimeLimit == 0 {
		return nil
	}
	return time.After(time.Until(env.Started.Add(time.Duration(*s.TimeLimit)).Add(grace)))
}
