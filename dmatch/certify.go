package dmatch

// The certifying pass, which runs once the engines are done. Each part gets the factor
// engine's proof if that engine applies, and otherwise a derivation or a proof by cases.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/dmatch/internal/prover"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

const (
	// searchShare is how much of the time to a deadline the search gets, if a certificate
	// is to follow.
	searchShare = 0.8
	// A proof by cases is tried once a derivation has taken firstEffortShare times the
	// search's work, and firstWork more.
	firstEffortShare, firstWork = 2, 300e6
	// Each try at a lower bound than the root's may take boundEffort times the search's
	// work, and boundWork more. There are boundTries, each twice as far down as the last.
	boundEffort, boundWork, boundTries = 4, 500e6, 4
)

// Certify proves a solution optimal that was found elsewhere, without searching for a better
// one. It heeds the limits and the threads of opts, and returns nil and no error if one of them
// or ctx ends it first. If it finds that the edges are no optimal solution, the error matches
// [ErrRejected].
func Certify(ctx context.Context, inst Instance, edges []graph.EdgeID, opts Options) (_ *Certificate, err error) {
	defer parallel.Recover(&err)
	opts.Algorithm, opts.Decomposition = Auto, nil
	s, err := newSolver(inst, opts)
	if err != nil {
		return nil, err
	}
	if _, err := verify(inst.Graph, edges); err != nil {
		return nil, err
	}
	chosen := byEdge(inst.Graph, edges)
	err = s.forEachTask(ctx, func(t *task, _ int) error {
		t.settle(t.restrict(chosen), s.sign)
		return nil
	})
	if err != nil {
		return nil, err
	}
	c, err := s.certificate(ctx, Optimal)
	if err != nil {
		return nil, rejectf("%w", err)
	}
	if c != nil {
		err = c.CheckInstance(inst, edges) // the factor engine's proofs are of its own optimum
	}
	if err != nil {
		return nil, err
	}
	return c, nil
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
func (s *solver) searchDeadline(ctx context.Context) (deadline time.Time, ok bool) {
	limit := s.opts.SearchLimit
	if end, ends := ctx.Deadline(); ends && s.opts.Certificate {
		share := max(1, time.Duration(searchShare*float64(end.Sub(s.started))))
		if limit <= 0 || share < limit {
			limit = share
		}
	}
	return s.started.Add(limit), limit > 0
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
	if errors.Is(err, prover.ErrFalse) {
		return nil, err
	}
	if err != nil {
		return nil, nil //nolint:nilerr // the answer stands without its proof
	}
	if file.Bound != nil {
		for i, part := range file.Parts {
			*file.Bound += part.Bound + weigh(tasks[i].Graph, part.Edges)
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

func (s *solver) proverOptions() prover.Options {
	return prover.Options{Work: s.opts.WorkLimit, Memory: s.opts.MemoryLimit}
}

// factorProof returns the factor engine's proof for g, or nil if it gives none.
func (s *solver) factorProof(ctx context.Context, g *graph.Graph, threads int) *factor.Certificate {
	res, err := factor.Solve(ctx, g, factor.Options{Minimize: s.inst.Minimize, Threads: threads})
	if none, ok := errors.AsType[*factor.InfeasibleError](err); ok {
		return none.Certificate
	}
	if err != nil {
		return nil
	}
	return res.Certificate
}

// weightProof is factorProof for a task's own weights, which the engine may have made already.
func (s *solver) weightProof(ctx context.Context, t *task, threads int) *factor.Certificate {
	if t.proof != nil && (t.infeasible() || t.folded == t.Graph) {
		return t.proof
	}
	return s.factorProof(ctx, t.Graph, threads)
}

// prove gives a part a derivation or cases. It leaves the part as it is if it fails.
func (s *solver) prove(ctx context.Context, t *task, objectives []proof.Objective, opts prover.Options, part *certifiedPart, threads int) error {
	var cases []factorCase
	if len(objectives) == 1 {
		most := graph.Weight(objectives[0].Total)
		if t.infeasible() {
			most = math.MinInt64
		}
		opts.RivalAfter = firstEffortShare*t.spent + firstWork
		opts.Rival = func() bool {
			cases = s.proveByCases(ctx, t.Graph, most, opts, threads)
			return cases != nil
		}
	}
	steps, err := prover.Prove(ctx, t.Graph, objectives, opts)
	switch {
	case cases != nil:
		part.Derivation, part.Cases = nil, cases
	case err == nil:
		part.Derivation, part.Cases = steps, nil
	default:
		return err
	}
	return nil
}

func (s *solver) certifyInfeasible(ctx context.Context, t *task, part *certifiedPart, threads int) (err error) {
	part.Proof = s.weightProof(ctx, t, threads)
	if part.Proof == nil {
		err = s.prove(ctx, t, []proof.Objective{anySolution(t.Graph)}, s.proverOptions(), part, threads)
	}
	return err
}

func (s *solver) certifyOptimum(ctx context.Context, t *task, part *certifiedPart, threads int) (err error) {
	var tiebreaks [][]graph.Weight
	for _, all := range s.inst.Tiebreaks {
		tiebreaks = append(tiebreaks, onPart(t.Part, all, 1))
	}
	part.Proof = s.weightProof(ctx, t, threads)
	for g := t.Graph; part.Proof != nil && len(part.Ties) < len(tiebreaks); {
		var tie tieProof
		g, tie.Scale = foldIn(g, tiebreaks[len(part.Ties)])
		if g != nil {
			tie.Proof = s.factorProof(ctx, g, threads)
		}
		part.Ties = append(part.Ties, tie)
		if tie.Proof == nil {
			part.Proof, part.Ties = nil, nil
		}
	}
	if part.Proof == nil {
		err = s.prove(ctx, t, objectivesOf(t.Graph, tiebreaks, s.sign, t.edges), s.proverOptions(), part, threads)
	}
	return err
}

// certifyBound proves the task's bound, or one as near to it as it can afford.
func (s *solver) certifyBound(ctx context.Context, t *task, part *certifiedPart, threads int) error {
	if t.proved {
		part.Proof = s.weightProof(ctx, t, threads)
	}
	if part.Proof != nil {
		part.Edges = t.edges
		return nil
	}
	opts, objectives := s.proverOptions(), objectivesOf(t.Graph, nil, s.sign, nil)
	if opts.Work == 0 {
		opts.Work = boundEffort*t.spent + boundWork
	}
	objectives[0].Total = int64(t.bound)
	root, steps, err := prover.RootBound(ctx, t.Graph, objectives[0], opts)
	part.Bound, part.Derivation = s.sign*graph.Weight(root), steps
	for halvings := boundTries - 1; halvings >= 0 && err == nil && ctx.Err() == nil; halvings-- {
		objectives[0].Total = root - (root-int64(t.bound))>>halvings
		if bound := s.sign * graph.Weight(objectives[0].Total); bound != part.Bound {
			err := s.prove(ctx, t, objectives, opts, part, threads)
			if errors.Is(err, prover.ErrStopped) {
				break
			}
			if err != nil {
				return err
			}
			part.Bound = bound
		}
	}
	return err
}
