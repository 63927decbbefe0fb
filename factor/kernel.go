package factor

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// kernel is a solver for the part of an instance that is in question. It measures each
// solution against the optimum that the part was cut from.
type kernel struct {
	*Solver
	part *face.Part
	best graph.Weight // the gain of the part in that optimum

	incidence graph.Incidence
	rewarded  []graph.EdgeID // the edges whose weights a probe has changed
}

// newKernel returns a kernel that has been solved once.
func newKernel(ctx context.Context, part *face.Part, threads int) (*kernel, error) {
	k := &kernel{Solver: newSolver(part.Graph(), Options{Threads: threads}), part: part}
	k.holdsGains, k.incidence = true, k.g.Incidence()
	for id, amount := range part.Amounts {
		k.setAmount(graph.EdgeID(id), amount)
		k.best += part.Edges[id].Weight * graph.Weight(amount)
	}
	_, err := k.solve(ctx)
	return k, err
}

// mobileEdges returns the edges that have a way to move.
func mobileEdges(moves face.Moves) (ids []graph.EdgeID) {
	for id, ways := range moves.Edges {
		if ways != 0 {
			ids = append(ids, graph.EdgeID(id))
		}
	}
	return ids
}

// differences returns the edges in which the last solution differs from the optimum.
func (k *kernel) differences() []graph.EdgeID {
	k.moved.Keep(func(id graph.EdgeID) bool { return k.amounts[id] != k.part.Amounts[id] })
	return k.moved.Members()
}

// budget is the losses that a probe is about. Without the probe's demand, the kernel's best
// solution loses least, and one that loses more than most is of no interest.
type budget struct{ least, most int64 }

// reward returns a gain that outweighs the budget, if the engine can hold one.
//
// Where there are only two choices, a probe offers that for the one it wants instead of
// demanding it. The answer is the same, but the search ends where the budget does, since
// doing without the reward is then the shortest way.
func (b budget) reward() (reward graph.Weight, ok bool) {
	return graph.Weight(b.most-b.least) + 1, b.most-b.least < problem.MaxBonus
}

// solveWithin solves the kernel as it is now confined, and reports whether there is a
// solution that loses no more than most. That then stands in k.amounts.
func (k *kernel) solveWithin(ctx context.Context, most int64) (loss int64, found bool, err error) {
	feasible, err := k.solve(ctx)
	// The sums may wrap round, but their difference is right as long as it fits.
	loss = int64(k.best - k.weight)
	for _, id := range k.rewarded {
		loss += int64(k.g.Edges[id].Weight-k.part.Edges[id].Weight) * int64(k.amounts[id])
	}
	if feasible && loss < 0 {
		return 0, false, ErrOverflow
	}
	return loss, feasible && loss <= most, err
}

// offer adds to the gain of some edges, until withdraw is called.
func (k *kernel) offer(reward graph.Weight, ids ...graph.EdgeID) {
	for _, id := range ids {
		if k.g.Edges[id].Weight == k.part.Edges[id].Weight {
			k.rewarded = append(k.rewarded, id)
		}
		k.g.Edges[id].Weight += reward
		k.staleEdges.Add(id)
	}
}

func (k *kernel) withdraw() {
	for _, id := range k.rewarded {
		k.g.Edges[id].Weight = k.part.Edges[id].Weight
		k.staleEdges.Add(id)
	}
	k.rewarded = k.rewarded[:0]
}

// probeEdge is solveWithin for the solutions that give an edge an amount in to, which is at
// one end of from, the amounts that it may have.
func (k *kernel) probeEdge(
	ctx context.Context, id graph.EdgeID, from, to span, b budget,
) (loss int64, found bool, err error) {
	defer k.confine(id, k.limits[id])
	if reward, ok := b.reward(); ok && from.most-from.least == 1 {
		defer k.withdraw()
		k.offer(reward*from.sign(to), id)
		k.confine(id, from)
	} else {
		k.confine(id, to)
	}
	loss, found, err = k.solveWithin(ctx, b.most)
	return loss, found && to.has(k.amounts[id]), err
}

// probeVertex is solveWithin for the solutions that give a vertex a degree in to.
func (k *kernel) probeVertex(ctx context.Context, v graph.Vertex, to span, b budget) (loss int64, found bool, err error) {
	from := k.degrees(v)
	if reward, ok := b.reward(); ok && from.most-from.least == 1 {
		defer k.withdraw()
		k.offer(reward*from.sign(to), k.incidence.At(v)...)
	} else {
		defer k.setDomain(v, k.g.Domains[v])
		k.setDomain(v, k.g.Domains[v].Within(int(to.least), int(to.most)))
	}
	loss, found, err = k.solveWithin(ctx, b.most)
	degree := int32(0)
	for _, id := range k.incidence.At(v) {
		degree += k.amounts[id]
	}
	return loss, found && to.has(degree), err
}

func (s span) has(amount int32) bool { return s.least <= amount && amount <= s.most }

// sign returns 1 if to holds the upper end of s, and otherwise -1.
func (s span) sign(to span) graph.Weight {
	if to.has(s.most) {
		return 1
	}
	return -1
}

// ways returns those in which an amount can move within a span.
func (s span) ways(amount int32) (ways face.Ways) {
	if amount < s.most {
		ways |= face.Rise
	}
	if amount > s.least {
		ways |= face.Fall
	}
	return ways
}

// toward returns the amounts of a span that lie in the given way from one of them.
func (s span) toward(way face.Ways, amount int32) span {
	if way == face.Rise {
		return span{amount + 1, s.most}
	}
	return span{s.least, amount - 1}
}

// degrees returns the least and the greatest that a vertex may have.
func (k *kernel) degrees(v graph.Vertex) span {
	return span{int32(k.g.Domains[v].Min()), int32(k.g.Domains[v].Max())}
}
