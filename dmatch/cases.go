package dmatch

// Cases over the factor engine: the search for parts whose capacities are large, and proofs
// for those and for parts that are factor problems but for a few gaps. A derivation's prices
// cannot see odd sets, and must split on each; the factor engine's duals hold them all.

import (
	"context"

	"github.com/gfactor/gfactor/dmatch/internal/cases"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// As a rival to a derivation, cases give up at more than maxMisfits degrees in gaps, since
// their number can double with each, or after maxCasesWork, in rough nanoseconds.
const maxMisfits, maxCasesWork = 16, 10e9

// runCases is runSearch for a task whose capacities are too large for copies.
func (s *solver) runCases(ctx context.Context, t turn, threads int) error {
	opts := cases.Options{
		Factor: s.factorOptions(threads), Tiebreaks: s.inst.tiebreaksOf(t.Part, 1), MaxWork: t.work, Enough: t.enough,
	}
	if t.found {
		opts.Start = &t.chosen
	}
	if s.opts.Progress != nil {
		opts.Progress = func(found bool, gain, bound graph.Weight) { s.meter.update(t.task, score{found, gain, bound}) }
	}
	res, err := cases.Solve(ctx, t.Graph, opts)
	if err != nil {
		return err
	}
	defer t.record("cases", res.Work, t.score)
	t.nodes += res.Nodes
	t.spent += res.Work
	t.score, t.chosen, t.proved = score{res.Found, res.Gain, min(t.bound, res.Bound)}, res.Choice, res.Proved
	return nil
}

// proveByCases gives a part cases that show a claim. It leaves the part as it is if it fails.
func (s *solver) proveByCases(ctx context.Context, cl claim, misfits int, part *certifiedPart) error {
	opts := cases.Options{Factor: cl.factorOptions(), Tiebreaks: cl.Tiebreaks, MaxWork: cl.work}
	proof, err := cases.Prove(ctx, cl.Graph, opts,
		cases.ProofOptions{Gains: cl.gains, Memory: s.opts.MemoryLimit, MaxMisfits: misfits})
	if err != nil {
		return err
	}
	part.Derivation, part.Cases, part.Kept = nil, proof.Steps, nil
	if proof.Kept != nil {
		part.Kept = &proof.Kept
	}
	return nil
}

// firstCase gives a part the proof of its relaxation's bound, and returns that gain.
func (s *solver) firstCase(ctx context.Context, cl claim, part *certifiedPart) (graph.Weight, error) {
	res, err := cases.Solve(ctx, cl.Graph, cases.Options{Factor: cl.factorOptions(), MaxWork: 1})
	if err != nil {
		return 0, err
	}
	cl.gains = []graph.Weight{res.Bound}
	return res.Bound, s.proveByCases(ctx, cl, 0, part)
}

func (cl claim) factorOptions() factor.Options {
	return factor.Options{Minimize: cl.Minimize, Threads: cl.threads}
}
