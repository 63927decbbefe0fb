package dmatch

// Proofs by cases, for parts that are factor problems but for a few gaps. A derivation's
// prices cannot see odd sets, and must split on each; the factor engine's duals hold them
// all. So this is a branch and bound on that engine, which splits on a vertex whose degree
// falls in a gap. Each case costs a solve and a whole dual.

import (
	"context"
	"errors"

	"github.com/gfactor/gfactor/dmatch/internal/prover"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

const (
	// maxMisfits is the most degrees in gaps at which cases are still worth trying. Their
	// number can double with each.
	maxMisfits = 16
	// caseWork and caseBytes are about what a case takes for each vertex and edge.
	caseWork, caseBytes = 500, 8
	// maxCasesWork is the most to spend on them, in rough nanoseconds.
	maxCasesWork = 10e9
)

// proveByCases shows that no solution of g gains more than most, or returns nil.
func (s *solver) proveByCases(ctx context.Context, g *graph.Graph, most graph.Weight, opts prover.Options, threads int) (cases []factorCase) {
	size, work := int64(g.Order()+len(g.Edges)), int64(maxCasesWork)
	if opts.Work > 0 {
		work = min(work, opts.Work)
	}
	t := newCaseTree(g)
	for range min(work/caseWork, opts.Memory/caseBytes) / size {
		res, err := factor.Solve(ctx, t.relaxed(*g), factor.Options{Minimize: s.inst.Minimize, Threads: threads})
		none, infeasible := errors.AsType[*factor.InfeasibleError](err)
		switch {
		case infeasible:
			cases = append(cases, factorCase{Proof: none.Certificate})
		case err != nil:
			return nil
		case s.sign*weigh(g, res.Edges) <= most:
			cases = append(cases, factorCase{Proof: res.Certificate, Edges: res.Edges})
		default:
			misfits := t.misfits(g, res.Edges)
			if len(misfits) == 0 || len(misfits) > maxMisfits {
				return nil
			}
			cases = append(cases, factorCase{Split: misfits[0]})
			t.split(misfits[0][0], misfits[0][1])
			continue
		}
		if !t.next() {
			return cases
		}
	}
	return nil
}

// misfits returns each vertex to which the edges give a degree in a gap, with that degree.
func (t *caseTree) misfits(g *graph.Graph, edges []graph.EdgeID) (misfits [][]int) {
	degrees := make([]int, g.Order())
	for _, id := range edges {
		degrees[g.Edges[id].U]++
		degrees[g.Edges[id].V]++
	}
	for v, degree := range degrees {
		if !t.domains[v].Contains(degree) {
			misfits = append(misfits, []int{v, degree})
		}
	}
	return misfits
}
