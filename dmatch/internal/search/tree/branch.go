package tree

// Choosing the variable to branch on: the one with the greatest product of its two
// losses. A promising candidate is probed on both sides until it has pseudocosts.
//
// Source: reliability branching; Achterberg, Koch and Martin, 2005.

import (
	"cmp"
	"slices"
)

// rated is a candidate with the losses expected of its branches.
type rated struct {
	Candidate
	loss     [2]float64 // by side
	score    float64
	reliable bool
}

func (r *rated) rate(meanRate float64) {
	least := scoreFloor + float64(scoreShare*meanRate)
	r.score = (r.loss[Down] + least) * (r.loss[Up] + least)
}

// verdict is how the choice of a candidate ended.
type verdict int8

const (
	chosen    verdict = iota
	oneSided          // a probe has refuted the other side of the candidate
	postponed         // the deadline has come; what was probed is in the pseudocosts
)

// choose returns the best of an evaluation's candidates, and the side to take first.
func (w *worker[W]) choose(e *Evaluation, deadline int64) (best rated, first Side, v verdict) {
	if w.opts.Diving {
		return rated{Candidate: slices.MaxFunc(e.Candidates, func(a, b Candidate) int { return cmp.Compare(a.Share, b.Share) })}, Up, chosen
	}
	defer w.relax.EndProbes()
	meanRate := w.meanRate()
	w.rated = w.rated[:0]
	for _, c := range e.Candidates {
		w.rated = append(w.rated, w.predict(c, meanRate))
	}
	slices.SortFunc(w.rated, func(a, b rated) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.Var, b.Var), cmp.Compare(a.Cut, b.Cut))
	})
	w.spent += candidateWork * int64(len(w.rated))

	known, sinceBest := w.learnt.overall.count, 0
	for i, r := range w.rated {
		if !r.reliable && !e.Tied && len(w.rated) > 1 {
			if w.learnt.overall.count > known+1 && !w.running(deadline) {
				return r, Down, postponed
			}
			for _, s := range [2]Side{Up, Down} {
				loss, possible := w.relax.Probe(r.Fixing(s))
				w.observe(r.Candidate, s, loss)
				if !possible {
					return r, s.Other(), oneSided
				}
				r.loss[s] = max(loss, 0)
			}
			r.rate(meanRate)
		}
		sinceBest++
		if i == 0 || r.score > best.score {
			best, sinceBest = r, 0
		}
		if sinceBest >= lookahead {
			break
		}
	}
	return best, SideOf(best.loss[Up] <= best.loss[Down]), chosen
}
