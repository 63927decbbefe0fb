package factor

// This file lists the edges of an instance by their regret: the least that a solution loses
// against the optimum if it uses the edge more or less often.
//
// It works in rounds of growing loss. In each, the duals name the few edges that can move
// within that loss, and a solver for those alone finds their regrets. An edge whose regret
// is no more than is known of all the others comes out at once, so that a graph full of
// ties does not have to be gone through first.

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/graph"
)

// regret is an edge with the loss that moving it takes.
type regret struct {
	edge graph.EdgeID
	loss int64
}

// regrets finds the edges that can move at all, by rising regret.
type regrets struct {
	face    *face.Face
	threads int

	// least is a regret that no edge of this round or a later one is below, and most the
	// greatest of this round.
	least, most int64
	links       int // how many more links the next round lets move
	kernel      *kernel
	possible    face.Moves
	probed      int // the kernel's edges that have been looked at

	order []regret // those found so far
	known []bool   // by edge: whether it is in order
	later []regret // of this round, but above least
}

func newRegrets(f *face.Face, threads int) *regrets {
	const firstLinks = 16
	return &regrets{face: f, threads: threads, most: -1, links: firstLinks, known: make([]bool, len(f.Edges))}
}

// bound returns a regret that no edge from the given place on is below, and whether there may be any.
func (r *regrets) bound(from place) (loss int64, more bool) {
	if int(from) < len(r.order) {
		return r.order[from].loss, true
	}
	return r.least, r.kernel != nil || r.most != face.Unlimited
}

// step does a little of the work that lengthens the order or raises the bound.
func (r *regrets) step(ctx context.Context) error {
	switch {
	case r.kernel == nil:
		return r.beginRound(ctx)
	case r.probed == len(r.kernel.ids):
		r.endRound()
		return nil
	}
	r.probed++
	return r.probe(ctx, graph.EdgeID(r.probed-1))
}

func (r *regrets) beginRound(ctx context.Context) (err error) {
	if r.most < 0 {
		r.most = 0
	} else {
		r.most = r.face.NextLoss(r.most, r.links)
	}
	r.possible = r.face.Possible(r.most)
	ids := mobileEdges(r.possible)
	// A round costs a pass over the graph, so a kernel that is small beside that may grow faster.
	const smallShare = 256
	r.links *= 2
	if len(ids) < len(r.face.Edges)/smallShare {
		r.links *= 2
	}
	r.probed = 0
	r.kernel, err = newKernel(ctx, r.face, ids, r.threads)
	return err
}

func (r *regrets) endRound() {
	slices.SortStableFunc(r.later, func(a, b regret) int { return cmp.Compare(a.loss, b.loss) })
	for _, edge := range r.later {
		r.admit(edge)
	}
	r.kernel, r.later, r.least = nil, r.later[:0], min(r.most, face.Unlimited-1)+1
}

func (r *regrets) admit(edge regret) {
	if !r.known[edge.edge] {
		r.known[edge.edge], r.order = true, append(r.order, edge)
	}
}

// probe finds the regret of an edge of the kernel, if it is within this round.
func (r *regrets) probe(ctx context.Context, own graph.EdgeID) error {
	k := r.kernel
	id := k.ids[own]
	for way := range r.possible.Edges[id].Each {
		if r.known[id] {
			break
		}
		loss, feasible, err := k.probe(ctx, own, released.toward(way, k.optimal(own)))
		switch {
		case err != nil:
			return err
		case !feasible || loss > r.most || k.amounts[own] == k.optimal(own): // the last if the kernel has no room for it
		case loss > r.least:
			r.later = append(r.later, regret{id, loss})
		default:
			for _, other := range k.differences() {
				r.admit(regret{k.ids[other], loss})
			}
		}
	}
	return nil
}
