package dmatch

// The proof of one part: the factor engine's if that engine applies, and otherwise a
// derivation or cases.

import (
	"cmp"
	"context"
	"errors"

	"github.com/gfactor/gfactor/dmatch/internal/cases"
	"github.com/gfactor/gfactor/dmatch/internal/prover"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

const (
	// A proof by cases is tried once a derivation has taken firstEffortShare times the
	// search's work, and firstWork more.
	firstEffortShare, firstWork = 2, 300e6
	// Each try at a lower bound than the root's may take boundEffort times the search's
	// work, and boundWork more. There are boundTries, each twice as far down as the last.
	boundEffort, boundWork, boundTries = 4, 500e6, 4
)

// claim is what to prove of a part, and with which means.
type claim struct {
	Instance
	// gains are those that no solution passes, or nil if there is no solution.
	gains   []graph.Weight
	work    int64
	threads int
}

func (s *solver) newClaim(t *task, threads int) claim {
	return claim{Instance: Instance{Graph: t.Graph, Minimize: s.inst.Minimize}, work: s.opts.WorkLimit,
		threads: threads}
}

// factorProof returns the factor engine's proof for a claim's instance, or nil if it gives none.
func (s *solver) factorProof(ctx context.Context, t *task, cl claim) *factor.Certificate {
	if t.proof != nil && (t.infeasible() || len(cl.Tiebreaks) == len(s.inst.Tiebreaks)) {
		return t.proof
	}
	res, err := factor.SolveInOrder(ctx, cl.Graph, cl.factorOptions(), cl.Tiebreaks...)
	if none, ok := errors.AsType[*factor.InfeasibleError](err); ok {
		return none.Certificate
	}
	if err != nil {
		return nil
	}
	return res.Certificate
}

// takesDerivation reports whether t has few enough copies for a derivation.
func (s *solver) takesDerivation(t *task) bool {
	return !s.needsCases(t.Graph) && copies.Count(t.Graph)-int64(t.size()) <= mostAddedCopies
}

// prove gives a part a derivation or cases. It leaves the part as it is if it fails.
func (s *solver) prove(ctx context.Context, t *task, cl claim, part *certifiedPart) error {
	if !s.takesDerivation(t) {
		return s.proveByCases(ctx, cl, 0, part)
	}
	byCases, rival := false, cl
	rival.work = min(cmp.Or(cl.work, maxCasesWork), maxCasesWork)
	opts := prover.Options{Work: cl.work, Memory: s.opts.MemoryLimit}
	if cases.KeepsGroups(t.Graph) {
		opts.RivalAfter = firstEffortShare*t.spent + firstWork
		opts.Rival = func() bool {
			byCases = s.proveByCases(ctx, rival, maxMisfits, part) == nil
			return byCases
		}
	}
	g, objectives := derivable(cl.Instance, cl.gains)
	steps, err := prover.Prove(ctx, g, objectives, opts)
	if byCases {
		return nil
	}
	if err == nil {
		part.Derivation, part.Cases, part.Kept = steps, nil, nil
	}
	return err
}

func (s *solver) certifyInfeasible(ctx context.Context, t *task, part *certifiedPart, threads int) error {
	cl := s.newClaim(t, threads)
	part.Proof = s.factorProof(ctx, t, cl)
	if part.Proof != nil {
		return nil
	}
	return s.prove(ctx, t, cl, part)
}

func (s *solver) certifyOptimum(ctx context.Context, t *task, part *certifiedPart, threads int) error {
	cl := s.newClaim(t, threads)
	cl.Tiebreaks = s.inst.allTiebreaksOf(t.Part)
	cl.gains = cl.Instance.gains(t.chosen)
	part.Proof = s.factorProof(ctx, t, cl)
	if part.Proof != nil {
		return nil
	}
	return s.prove(ctx, t, cl, part)
}

// certifyBound proves the task's bound, or one as near to it as it can afford.
func (s *solver) certifyBound(ctx context.Context, t *task, part *certifiedPart, threads int) error {
	cl := s.newClaim(t, threads)
	if t.proved {
		part.Proof = s.factorProof(ctx, t, cl)
	}
	if part.Proof != nil {
		part.Edges, part.Times = t.chosen.Edges, t.chosen.Times
		return nil
	}
	cl.work, cl.gains = cmp.Or(cl.work, boundEffort*t.spent+boundWork), []graph.Weight{t.bound}
	root, err := s.rootBound(ctx, t, cl, part)
	part.Bound = s.sign * root
	for halvings := boundTries - 1; halvings >= 0 && err == nil && ctx.Err() == nil; halvings-- {
		cl.gains[0] = root - (root-t.bound)>>halvings
		if cl.gains[0] < s.sign*part.Bound {
			err := s.prove(ctx, t, cl, part)
			if errors.Is(err, prover.ErrStopped) || errors.Is(err, cases.ErrStopped) {
				break
			}
			if err != nil {
				return err
			}
			part.Bound = s.sign * cl.gains[0]
		}
	}
	return err
}

// rootBound gives a part the proof of a bound that takes no split, and returns that gain.
func (s *solver) rootBound(ctx context.Context, t *task, cl claim, part *certifiedPart) (graph.Weight, error) {
	if !s.takesDerivation(t) {
		return s.firstCase(ctx, cl, part)
	}
	g, objectives := derivable(cl.Instance, cl.gains)
	root, steps, err := prover.RootBound(ctx, g, objectives[0],
		prover.Options{Work: cl.work, Memory: s.opts.MemoryLimit})
	part.Derivation = steps
	return graph.Weight(root), err
}
