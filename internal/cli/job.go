package cli

// Reading and solving under a time limit.
//
// The engines watch the clock, but the linear passes before them (reading,
// checking, simplifying) do not, and on tens of millions of edges they take
// seconds. They therefore run on a goroutine that the command can leave behind.

import (
	"sync/atomic"
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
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
	Decomposition string // the path of a .td file, if any
	Minimize      bool
	Objective     factor.Objective
	Algorithm     dmatch.Algorithm
	Certificate   bool
}

// Solve reads and solves a job. If the time runs out before there is so much as a
// bound, the result has no graph.
func (s Solving) Solve(env *Env, job Job) (result.Result, error) {
	nothing := result.Result{Instance: dmatch.Instance{Minimize: job.Minimize}, Objective: job.Objective}
	var g *graph.Graph
	var decomposition *decomp.Decomposition
	reading := inBackground(func() (err error) {
		g, err = job.Read(env, int(s.Threads))
		if err == nil && job.Decomposition != "" {
			decomposition, err = job.readDecomposition(env, job.Decomposition, g)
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

	decimals := g.Decimals
	if job.Objective != factor.ByWeight {
		decimals = 0 // the live line counts edges
	}
	ctx, opts, done := s.Begin(env, len(g.Edges)+edgesPerVertex*g.Order(), decimals)
	defer done()
	opts.Algorithm, opts.Decomposition, opts.Certificate = job.Algorithm, decomposition, job.Certificate
	inst := nothing.Instance
	inst.Graph = g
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
	var solution dmatch.Solution
	solving := inBackground(func() (err error) {
		solution, err = solveFor(ctx, job.Objective, inst, opts)
		return job.Blame(err)
	})
	for {
		select {
		case err := <-solving:
			return result.Result{Instance: inst, Objective: job.Objective, Solution: solution}, err
		case <-late:
			if p := latest.Load(); p == nil {
				return nothing, nil
			} else if !p.Found {
				return result.Result{Instance: inst, Objective: job.Objective, Solution: dmatch.Solution{Bound: p.Bound, Algorithm: job.Algorithm}}, nil
			}
		}
	}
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
