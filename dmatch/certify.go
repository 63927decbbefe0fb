package dmatch

// The certifying pass, which runs once the engines are done. It proves each part by itself.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch/internal/cases"
	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/dmatch/internal/prover"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// searchShare is how much of the time to a deadline the search gets, if a certificate is
// to follow.
const searchShare = 0.8

// Certify proves a solution optimal that was found elsewhere, without searching for a better
// one. It heeds the limits and the threads of opts, and returns nil and no error if one of them
// or ctx ends it first. If it finds that the edges are no optimal solution, the error matches
// [ErrRejected]. Each of the edges is used once; to prove a solution with times, give it to
// [Solve] as the start.
func Certify(ctx context.Context, inst Instance, edges []graph.EdgeID, opts Options) (_ *Certificate, err error) {
	defer parallel.Recover(&err)
	if err := inst.validate(); err != nil {
		return nil, err
	}
	return certify(ctx, inst, choice{Edges: edges}, opts)
}

// certify is Certify for a valid instance.
func certify(ctx context.Context, inst Instance, chosen choice, opts Options) (*Certificate, error) {
	opts = Options{
		SearchLimit: opts.SearchLimit, WorkLimit: opts.WorkLimit, MemoryLimit: opts.MemoryLimit, Threads: opts.Threads,
	}
	if _, err := verify(inst.Graph, chosen); err != nil {
		return nil, err
	}
	s, err := newSolver(inst.summed(inst.order(), inst.Tiebreaks, inst.worstGain(chosen)), opts)
	if err != nil {
		return nil, err
	}
	counts := chosen.Counts(inst.Graph)
	err = s.forEachTask(ctx, func(t *task, _ int) error {
		t.settle(shareOf(t.Part, counts), s.sign)
		return nil
	})
	if err != nil {
		return nil, err
	}
	c, err := s.certificate(ctx, Optimal)
	if err != nil {
		return nil, rejectf("%w", err)
	}
	if c == nil {
		return nil, nil
	}
	if slices.Contains(inst.Objectives, ByBottleneck) && len(chosen.Edges) > 0 {
		opts.Certificate = true
		rival, err := solveByWeight(ctx, inst.bettering(chosen), opts, false)
		if err != nil || rival.Certificate.Status() != Optimal {
			return nil, err
		}
		proved := rival.Certificate.file
		c.file.Bottleneck = &bottleneckProof{rival.Edges, rival.Times, proved.Steps, proved.Parts}
	}
	c.restate(inst)
	if err := c.check(inst, chosen); err != nil { // the factor engine's proofs are of its own optimum
		return nil, err
	}
	return c, nil
}

// restate turns a certificate for the sums of an instance into one for the instance itself.
func (c *Certificate) restate(inst Instance) {
	if c == nil {
		return
	}
	f := &c.file
	f.Minimize = inst.Minimize
	switch {
	case c.Status() == Optimal && !inst.isByWeight():
		f.Objectives, f.Tiebreaks = slices.Clone(inst.Objectives), len(inst.Tiebreaks)
	case c.Status() == Feasible && inst.order()[0] == BySize:
		f.Objectives = []Objective{BySize}
	}
	f.Version = f.neededVersion()
}

// attachCertificate gives sol its certificate, if that is asked for and can be finished.
func (s *solver) attachCertificate(ctx context.Context, sol *Solution) (err error) {
	if s.opts.Certificate {
		sol.Certificate, err = s.certificate(ctx, sol.Status)
	}
	if err != nil {
		return fmt.Errorf("internal error: the answer is called %v, but %w", sol.Status, err)
	}
	return nil
}

// searchDeadline returns when the search must stop, if at any time before ctx ends.
func searchDeadline(ctx context.Context, opts Options, started time.Time) (deadline time.Time, ok bool) {
	limit := opts.SearchLimit
	if end, ends := ctx.Deadline(); ends && opts.Certificate {
		share := max(1, time.Duration(searchShare*float64(end.Sub(started))))
		if limit <= 0 || share < limit {
			limit = share
		}
	}
	return started.Add(limit), limit > 0
}

// certificate returns the proof of a status, or nil if it could not be finished. An error
// says that the status is false.
func (s *solver) certificate(ctx context.Context, status Status) (*Certificate, error) {
	if s.opts.SearchLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.opts.SearchLimit)
		defer cancel()
	}
	file, tasks := certificateFile{Infeasible: status == Infeasible, Minimize: s.inst.Minimize, Steps: []int{}}, s.tasks
	file.Capacities = s.inst.Graph.HasCapacities()
	if s.residual != nil {
		for _, row := range s.residual.Steps {
			file.Steps = append(file.Steps, int(row))
		}
	}
	certify := s.certifyBound
	switch status {
	case Infeasible:
		certify, tasks = s.certifyInfeasible, s.refutedTask()
	case Optimal:
		certify, file.Tiebreaks = s.certifyOptimum, len(s.inst.Tiebreaks)
	default:
		if ctx.Err() != nil && len(s.inst.Graph.Edges) > instantEdges {
			return nil, nil
		}
		file.Bound = new(s.sign * s.forced)
	}
	file.Parts = make([]certifiedPart, len(tasks))
	err := inParallel(s.opts.Threads, len(tasks), func(i int) int { return tasks[i].size() }, func(i, threads int) error {
		file.Parts[i] = certifiedPart{Vertices: tasks[i].Vertices, Groups: tasks[i].Groups}
		return certify(ctx, tasks[i], &file.Parts[i], threads)
	})
	if errors.Is(err, prover.ErrFalse) || errors.Is(err, cases.ErrFalse) {
		return nil, err
	}
	if err != nil {
		return nil, nil //nolint:nilerr // the answer stands without its proof
	}
	if file.Bound != nil {
		for i, part := range file.Parts {
			*file.Bound += part.Bound + part.choice().Weigh(tasks[i].Graph)
		}
	}
	file.Version = file.neededVersion()
	return &Certificate{file}, nil
}

// refutedTask returns a task without a solution, if possible one that has a proof. It
// returns none if the simplification has found the contradiction.
func (s *solver) refutedTask() []*task {
	i := slices.IndexFunc(s.tasks, func(t *task) bool { return t.infeasible() && t.proof != nil })
	if i < 0 {
		i = slices.IndexFunc(s.tasks, (*task).infeasible)
	}
	if i < 0 || s.residual != nil && s.residual.Failed != presolve.NoRow {
		return nil
	}
	return s.tasks[i : i+1]
}
