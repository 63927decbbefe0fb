package factor

// This file lists solutions from the best down.
//
// The solutions that lose little differ from the optimum in a small part of the graph, and
// its duals say where. So the list is made in rounds of growing loss. Each finds that part
// (rankround.go), lists its solutions (rankregions.go), and skips those of earlier rounds.
// The rounds grow fast enough for that to cost a constant factor, and however large the
// graph, a solution then takes a few repairs in a small solver.
//
// Where there are many ties the part is large. A round then does not wait to have all of
// it, but lists the ties in what it has so far, whenever that has doubled.
//
// Source: Lawler, "A procedure for computing the K best solutions to discrete optimization
// problems"; Chegireddy and Hamacher, "Algorithms for finding K-best perfect matchings".

import (
	"cmp"
	"context"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/exact"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// Rank yields every solution of g once, from the best down in the objective of opts. So to
// list all optima, stop at the first that is worse. None is looked for before it is wanted.
// The second costs a few solves, and later ones usually a small part of one. Only the first
// has a certificate.
//
// An error is the last thing yielded, and is one of those of [Solve]. The graph must not
// change until the loop is over.
func Rank(ctx context.Context, g *graph.Graph, opts Options) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		r := &ranking{g: g, opts: opts}
		for {
			next, ok, err := r.next(ctx)
			if err != nil {
				yield(Solution{}, err)
			}
			if !ok || err != nil || !yield(next, nil) {
				return
			}
		}
	}
}

// ranking is the state of one loop over [Rank].
type ranking struct {
	g    *graph.Graph
	opts Options

	plan  *plan
	first Solution
	best  *problem.Solution // the duals of the first, if they rank the others
	face  *face.Face        // nil until the second solution is wanted
	unit  int64             // divides every loss

	// All solutions that lose less than least have been listed, and those in tied that lose as much.
	least int64
	tied  map[string]bool

	round   *round
	divider *divider
	// ties is how many more the round looks for before they are listed, and links how many
	// more the duals let move in the next round, unless this one is fruitful.
	ties, links     int
	listed, earlier int // solutions so far, and before this round
}

func (r *ranking) next(ctx context.Context) (_ Solution, ok bool, err error) {
	defer parallel.Recover(&err)
	if r.plan == nil {
		if err := r.begin(ctx); err != nil {
			return Solution{}, false, err
		}
		first := r.first
		first.Edges, first.Times = slices.Clone(first.Edges), slices.Clone(first.Times)
		r.first.Certificate = nil
		return first, true, nil
	}
	if r.face == nil {
		err = r.prepare(ctx)
	}
	for err == nil && ctx.Err() == nil {
		var next *region
		if r.divider != nil {
			next, err = r.divider.next(ctx)
		}
		switch {
		case err != nil:
		case next == nil && r.round.isOver() && r.round.most == face.Unlimited && r.divider != nil:
			return Solution{}, false, nil
		case next == nil:
			err = r.widen(ctx)
		case next.loss >= r.least:
			if changes := r.expand(next); r.isNew(next.loss, changes) {
				r.listed++
				return r.solution(changes), true, nil
			}
		}
	}
	return Solution{}, false, cmp.Or(err, ctx.Err())
}

// widen makes a divider for more solutions than the last one had.
func (r *ranking) widen(ctx context.Context) (err error) {
	if r.round.isOver() && r.divider != nil {
		r.least, r.tied, r.ties = (r.round.most/r.unit+1)*r.unit, map[string]bool{}, firstTies
		r.round, err = newRound(ctx, r.face, r.nextLoss(), r.plan.threads)
		if err != nil {
			return err
		}
	}
	if err := r.round.advance(ctx, r.least, r.ties); err != nil {
		return err
	}
	r.ties *= 2
	most := r.least
	if r.round.isOver() {
		most = r.round.most
	}
	r.divider, err = newDivider(ctx, r.round.found(), most, r.plan.threads)
	return err
}

const (
	firstTies, firstLinks = 16, 16
	// A round is fruitful if it has doubled the list, to at least fewSolutions. Their number
	// grows much faster than the loss, so the next then adds only one part in lossGrowth to that.
	fewSolutions, lossGrowth = 8, 3
	// A round costs a pass over the graph. One whose part is less than one edge in smallShare
	// is followed by a longer step.
	smallShare = 256
)

// nextLoss returns the greatest loss of the round after the one that is over.
func (r *ranking) nextLoss() int64 {
	isFruitful, most := r.listed >= max(fewSolutions, 2*r.earlier), r.round.most
	r.earlier = r.listed
	if isFruitful && most < face.Unlimited/2 {
		return max(r.least, most+most/lossGrowth)
	}
	r.links = min(2*r.links, graph.MaxSize)
	if len(r.round.part.Edges) < len(r.g.Edges)/smallShare && r.listed < fewSolutions {
		r.links *= 2
	}
	return max(r.least, r.face.NextLoss(most, r.links))
}

// expand returns the changes of a region in the edges of the graph, in order.
func (r *ranking) expand(of *region) (changes []change) {
	for _, c := range of.changes {
		chain := r.divider.kernel.part.Chains[c.place]
		for _, id := range chain {
			if len(chain) > 1 {
				c.amount = 1 - r.face.Amounts[id]
			}
			changes = append(changes, change{id, c.amount})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.place, b.place) })
	return changes
}

// isNew reports whether a solution, which loses at least r.least, is yet to be listed.
func (r *ranking) isNew(loss int64, changes []change) bool {
	isLastDivider := r.round.isOver()
	if loss > r.least || (isLastDivider && len(r.tied) == 0) {
		return true
	}
	var key []byte
	for _, c := range changes {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(c.place)), uint64(c.amount))
	}
	if r.tied[string(key)] {
		return false
	}
	if !isLastDivider {
		r.tied[string(key)] = true
	}
	return true
}

// begin finds the optimum.
func (r *ranking) begin(ctx context.Context) error {
	p, err := prepare(ctx, r.g, r.opts, nil)
	if err != nil {
		return err
	}
	r.first, err = p.answer(ctx, r.opts, nil)
	r.plan = p
	if err == nil && r.opts.Objective != BySizeThenWeight {
		r.best = cmp.Or(r.first.Certificate.Weight, r.first.Certificate.Size).solution()
	}
	return err
}

// prepare gets the duals of one gain that ranks solutions as the objective does.
func (r *ranking) prepare(ctx context.Context) error {
	gain, err := r.plan.rankingGain(r.opts)
	if err == nil && r.best == nil {
		r.best, err = r.plan.solve(ctx, gain)
	}
	if err != nil {
		return err
	}
	r.best.Edges, r.best.Times = r.first.Edges, r.first.Times // the duals hold for every optimum
	r.face = face.New(r.plan.problem(gain), r.best)
	for _, e := range r.g.Edges {
		if r.unit != 1 {
			r.unit = exact.GCD(r.unit, gain.Of(e))
		}
	}
	r.unit, r.tied, r.ties, r.links = max(1, r.unit), map[string]bool{}, firstTies, firstLinks
	r.round, err = newRound(ctx, r.face, 0, r.plan.threads)
	return err
}

// rankingGain returns the gain for an objective. With size first, its bonus outweighs any
// difference in weight, which is at most the degrees times the heaviest edge at each vertex.
func (p *plan) rankingGain(opts Options) (problem.Gain, error) {
	switch opts.Objective {
	case ByWeight:
		return problem.Gain{Scale: opts.sign()}, nil
	case BySize:
		return problem.Gain{Bonus: 1}, nil
	}
	heaviest, bonus := make([]int64, p.g.Order()), int64(1)
	for _, e := range p.g.Edges {
		w := int64(max(e.Weight, -e.Weight))
		heaviest[e.U], heaviest[e.V] = max(heaviest[e.U], w), max(heaviest[e.V], w)
	}
	for v, w := range heaviest {
		degree := int64(p.ranges[v].Hi)
		if w > 0 && degree > (problem.MaxBonus-bonus)/w {
			return problem.Gain{}, ErrOverflow
		}
		bonus += degree * w
	}
	return problem.Gain{Scale: opts.sign(), Bonus: bonus}, nil
}

// solution returns the optimum with the given changes, at the cost of copying it.
func (r *ranking) solution(changes []change) Solution {
	s := Solution{Edges: make([]graph.EdgeID, 0, len(r.first.Edges)+len(changes)), Weight: r.first.Weight}
	rest := r.first.Edges
	for _, c := range changes {
		id := c.place
		before, chosen := slices.BinarySearch(rest, id)
		s.Edges, rest = append(s.Edges, rest[:before]...), rest[before:]
		if chosen {
			rest = rest[1:]
		}
		if c.amount > 0 {
			s.Edges = append(s.Edges, id)
		}
		s.Weight += r.g.Edges[id].Weight * graph.Weight(c.amount-r.face.Amounts[id])
	}
	s.Edges = append(s.Edges, rest...)
	if r.face.Capacities == nil {
		return s
	}
	times := make([]int, len(s.Edges))
	for i, id := range s.Edges {
		times[i] = int(r.face.Amounts[id])
	}
	for _, c := range changes {
		if i, chosen := slices.BinarySearch(s.Edges, c.place); chosen {
			times[i] = int(c.amount)
		}
	}
	if slices.ContainsFunc(times, func(k int) bool { return k > 1 }) {
		s.Times = times
	}
	return s
}
