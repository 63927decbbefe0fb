package prover

// The choice of a split: the one with the greatest product of its two losses of bound.
// Every node is written down and checked again, so more is spent on probing than the
// search would.
//
// Source: reliability branching; Achterberg, Koch and Martin, 2005.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/internal/algo/program"
)

type mean struct{ sum, count float64 }

// entered is a side of a split whose loss is not known yet.
type entered struct {
	name     program.Var
	branch   tree.Candidate
	side     tree.Side
	estimate float64 // before the split
}

// pseudocosts are the mean losses for each unit of share that a side moves.
type pseudocosts struct {
	of      map[program.Var][2]mean // by name, and then side
	overall mean
	last    *entered
}

func distance(c tree.Candidate, side tree.Side) float64 {
	if side == tree.Up {
		return max(1-c.Share, leastDistance)
	}
	return max(c.Share, leastDistance)
}

// arrive records the estimate of the side that was last entered, and returns its loss.
func (t *pseudocosts) arrive(estimate float64) (loss float64) {
	e := t.last
	t.last = nil
	if e == nil || !(e.estimate-estimate < maxMass) {
		return 0
	}
	loss = max(e.estimate-estimate, 0)
	rate, means := loss/distance(e.branch, e.side), t.of[e.name]
	means[e.side] = mean{means[e.side].sum + rate, means[e.side].count + 1}
	t.of[e.name], t.overall = means, mean{t.overall.sum + rate, t.overall.count + 1}
	return loss
}

// rated is a candidate with the losses expected of its sides.
type rated struct {
	tree.Candidate
	loss     [2]float64
	reliable bool
}

func (t *pseudocosts) predict(name program.Var, c tree.Candidate) rated {
	r := rated{Candidate: c, reliable: true}
	for side, m := range t.of[name] {
		r.reliable = r.reliable && m.count >= reliability
		if m.count == 0 {
			m = mean{t.overall.sum + leastLoss, t.overall.count + 1}
		}
		r.loss[side] = m.sum / m.count * distance(c, tree.Side(side))
	}
	return r
}

// candidates returns some splits of a case that has a free column.
func (p *prover) candidates() []tree.Candidate {
	list := p.relax.Candidates(nil, lagrange.Undecided)
	if len(list) == 0 {
		list = p.relax.FractionalColumns(nil, lagrange.Undecided)
	}
	if len(list) == 0 {
		list = p.relax.FractionalColumns(p.relax.Candidates(nil, lagrange.AllOpen), lagrange.AllOpen)
	}
	if len(list) == 0 { // a share that is no number makes no candidate
		list = append(list, tree.Candidate{Var: program.Col(slices.Index(p.partial.Values, program.Free)).Var()})
	}
	return list
}

// choose probes from a snapshot of the relaxation, and leaves it in that state.
func (p *prover) choose(estimate float64, start *lagrange.Snapshot) tree.Candidate {
	var list []rated
	for _, c := range p.candidates() {
		list = append(list, p.costs.predict(p.name(c.Var), c))
	}
	// A loss beyond the lead closes its side, and is worth no more for being greater.
	lead := max(estimate-float64(p.cutoff()), leastLoss)
	score := func(r rated) float64 {
		least := float64(scoreShare * lead)
		return (min(r.loss[tree.Down], leadsOfUse*lead) + least) * (min(r.loss[tree.Up], leadsOfUse*lead) + least)
	}
	slices.SortStableFunc(list, func(a, b rated) int {
		return cmp.Or(cmp.Compare(score(b), score(a)), cmp.Compare(b.Fractionality(), a.Fractionality()))
	})
	best, sinceBest := list[0], 0
	for i, r := range list {
		if !r.reliable && len(list) > 1 {
			for _, side := range [2]tree.Side{tree.Down, tree.Up} {
				r.loss[side] = p.probe(r.Candidate, side, estimate, start)
			}
		}
		sinceBest++
		if i == 0 || score(r) > score(best) {
			best, sinceBest = r, 0
		}
		if sinceBest >= lookahead || !p.running() {
			break
		}
	}
	return best.Candidate
}

// probe returns an estimate of what one side of a split loses.
func (p *prover) probe(c tree.Candidate, side tree.Side, estimate float64, start *lagrange.Snapshot) float64 {
	defer p.partial.Undo(p.partial.Mark())
	p.enter(c, side, estimate)
	if !p.feasible {
		return maxMass
	}
	defer p.relax.Restore(start)
	p.relax.Restrict()
	for range probeStrides - 1 {
		p.relax.Improve()
	}
	return p.costs.arrive(p.relax.Improve().Estimate)
}
