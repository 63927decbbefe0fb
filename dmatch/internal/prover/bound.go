package prover

import (
	"context"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/graph"
)

// RootBound proves, without splitting, a total that no solution of g exceeds in an
// objective. It aims at the objective's own total, and returns none below that. When ctx
// ends, it makes do with the prices that it has.
func RootBound(ctx context.Context, g *graph.Graph, objective proof.Objective, opts Options) (total int64, steps []proof.Step, err error) {
	p := newProver(context.WithoutCancel(ctx), g, []proof.Objective{objective}, Options{Memory: opts.Memory})
	if p.feasible {
		p.take(proof.Improve)
		p.strict = true
	}
	total = objective.Total
	if p.feasible && p.restart() {
		r := p.relaxation()
		r.SetClock(newClock(ctx, opts))
		for i := 0; i < rootStrides && r.Clock().Running(); i++ {
			r.Improve()
		}
		// No step so far depends on the total. Each unit more takes the scale off the bound.
		if bound := p.sendPrices(); bound >= 0 && p.err == nil {
			total += min(bound/p.pricing.sent[0]+1, int64(graph.MaxTotalWeight)-total)
		}
	}
	if p.err != nil {
		return 0, nil, p.err
	}
	steps = append(p.steps, proof.Step{Rule: proof.Close})
	return total, steps, proof.Check(g, []proof.Objective{{Weights: objective.Weights, Total: total}}, steps)
}
