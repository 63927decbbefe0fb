package tree

// Choosing the variable to branch on: the one with the greatest product of its two
// losses. A promising candidate is probed on both sides until it has pseudocosts.
// Where nodes are dear beside probes, more candidates are probed, and more often.
//
// Source: reliability branching; Achterberg, Koch and Martin, 2005.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/program"
)

// Brancher chooses among candidates, and learns from what their branches lose.
type Brancher struct {
	// Shared is only read. Name and Unit are as in [Options].
	Shared *Pseudocosts
	Name   func(program.Var) program.Var
	Unit   float64

	thorough bool
	learnt   Pseudocosts
	rated    []rated // scratch
}

// Prober is [Relaxation.Probe].
type Prober func(program.Fixing) (loss float64, possible bool)

// rated is a candidate with the losses expected of its branches.
type rated struct {
	Candidate
	loss  [2]float64 // by side
	score float64
	seen  float64 // how often the rarer of its branches has been observed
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

// Choose returns the best of some candidates, or one of which a probe has refuted a side.
func (b *Brancher) Choose(candidates []Candidate, probe Prober, running func() bool) Candidate {
	best, _, _ := b.choose(candidates, probe, running)
	return best.Candidate
}

// choose also returns the side to take first. Without a prober it goes by the pseudocosts alone.
func (b *Brancher) choose(candidates []Candidate, probe Prober, running func() bool) (best rated, _ Side, _ verdict) {
	meanRate := b.meanRate()
	b.rated = b.rated[:0]
	for _, c := range candidates {
		b.rated = append(b.rated, b.predict(c, meanRate))
	}
	slices.SortFunc(b.rated, func(p, q rated) int {
		return cmp.Or(cmp.Compare(q.score, p.score), cmp.Compare(p.Var, q.Var), cmp.Compare(p.Cut, q.Cut))
	})

	known, sinceBest := b.learnt.overall.count, 0
	reliable, patience := 1.0, lookahead
	if b.thorough {
		reliable, patience = thoroughReliability, thoroughLookahead
	}
	for i, r := range b.rated {
		if r.seen < reliable && probe != nil && len(b.rated) > 1 {
			if b.learnt.overall.count > known+1 && !running() {
				return r, Down, postponed
			}
			for _, s := range [2]Side{Up, Down} {
				loss, possible := probe(r.Fixing(s))
				b.Observe(r.Candidate, s, loss)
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
		if sinceBest >= patience {
			break
		}
	}
	return best, SideOf(best.loss[Up] <= best.loss[Down]), chosen
}

// choose returns the best of an evaluation's candidates, and the side to take first.
func (w *worker[W]) choose(e *Evaluation, deadline int64) (best rated, first Side, v verdict) {
	if w.opts.Diving {
		byShare := func(a, b Candidate) int { return cmp.Compare(a.Share, b.Share) }
		return rated{Candidate: slices.MaxFunc(e.Candidates, byShare)}, Up, chosen
	}
	defer w.relax.EndProbes()
	w.spent += candidateWork * int64(len(e.Candidates))
	probe := w.relax.Probe
	if e.Tied {
		probe = nil
	}
	w.brancher.thorough = w.probeCredit > 0
	defer func(start int64) { w.probeCredit -= float64(w.work() - start) }(w.work())
	return w.brancher.choose(e.Candidates, probe, func() bool { return w.running(deadline) })
}
