package factor

// This file divides the regions of Lawler's partition: see rank.go.

import (
	"container/heap"
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/graph"
)

// place is an edge's place in the order of regrets, and its number in the divider's kernel.
type place = graph.EdgeID

// region is a set of solutions, with its best. All the edges from free on are as in that one.
type region struct {
	loss    int64
	changes []change // where its best differs from the optimum
	free    place
	limits  []limit // on free edges that have a capacity
	// The parts of the region for the edges before divided have been looked at.
	divided place
	listed  bool
	age     int
}

type change struct {
	place  place
	amount int32
}

type limit struct {
	place place
	span  span
}

// regions is a heap with the least loss first. Among equals, one that can be listed at once
// goes first, and then the oldest.
type regions []*region

func (h regions) Len() int      { return len(h) }
func (h regions) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *regions) Push(x any)   { *h = append(*h, x.(*region)) }

func (h regions) Less(i, j int) bool {
	switch a, b := h[i], h[j]; {
	case a.loss != b.loss:
		return a.loss < b.loss
	case a.listed != b.listed:
		return b.listed
	default:
		return a.age < b.age
	}
}

func (h *regions) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// divider finds the best solutions of the parts of regions.
type divider struct {
	regrets *regrets
	made    int // regions

	// kernel has the edges that were in order when it was made. Those before open are free
	// as in the region focused, and the others are fixed as in its best.
	kernel  *kernel
	focused *region
	open    place
	amounts []int32 // by place, in that best
	// By the kernel's vertex: its degree in that best, and the ways in which its free edges can move.
	degrees []int32
	movers  []face.Ways
}

// divide looks at the parts of a region for its next edge, and adds those with a solution to the queue.
func (d *divider) divide(ctx context.Context, r *region, queue *regions) error {
	at := r.divided
	r.divided++
	if d.kernel == nil || int(at) >= len(d.kernel.ids) {
		if err := d.renew(ctx); err != nil {
			return err
		}
	}
	d.focus(r, at)
	k, within := d.kernel, d.span(r, at)
	for way := range within.ways(d.amounts[at]).Each {
		if !d.canMakeUpFor(at, way) {
			continue
		}
		to := within.toward(way, d.amounts[at])
		loss, feasible, err := k.probe(ctx, at, to)
		if err != nil {
			return err
		}
		if feasible {
			heap.Push(queue, d.part(r, limit{at, to}, loss))
		}
	}
	return nil
}

// part returns the region of the kernel's solution, which is r's with one more limit.
func (d *divider) part(r *region, last limit, loss int64) *region {
	d.made++
	part, differences := &region{loss: loss, free: last.place, age: d.made}, d.kernel.differences()
	part.changes = make([]change, len(differences))
	for i, at := range differences {
		part.changes[i] = change{at, d.kernel.amounts[at]}
	}
	for _, l := range r.limits {
		if l.place < last.place {
			part.limits = append(part.limits, l)
		}
	}
	if last.span.least < last.span.most {
		part.free, part.limits = last.place+1, append(part.limits, last)
	}
	return part
}

// renew makes a kernel of all the edges in order, and fixes them as in the optimum.
func (d *divider) renew(ctx context.Context) (err error) {
	ids := make([]graph.EdgeID, len(d.regrets.order))
	for at, edge := range d.regrets.order {
		ids[at] = edge.edge
	}
	d.kernel, err = newKernel(ctx, d.regrets.face, ids, d.regrets.threads)
	n := d.kernel.g.Order()
	d.focused, d.open = &region{}, 0
	d.amounts, d.degrees, d.movers = make([]int32, len(ids)), make([]int32, n), make([]face.Ways, n)
	for at := range place(len(ids)) {
		d.fix(at, d.kernel.optimal(at))
	}
	return err
}

func (d *divider) fix(at place, amount int32) {
	e := d.kernel.g.Edges[at]
	d.degrees[e.U] += amount - d.amounts[at]
	d.degrees[e.V] += amount - d.amounts[at]
	d.amounts[at], d.movers[e.U], d.movers[e.V] = amount, 0, 0
	d.kernel.confine(at, span{amount, amount})
}

// focus turns the kernel to a region, with the edges before open free.
func (d *divider) focus(r *region, open place) {
	k := d.kernel
	if d.focused != r {
		for at := range d.open {
			d.fix(at, k.optimal(at))
		}
		for _, c := range d.focused.changes {
			d.fix(c.place, k.optimal(c.place))
		}
		for _, c := range r.changes {
			d.fix(c.place, c.amount)
		}
		d.focused, d.open = r, 0
	}
	for ; d.open < open; d.open++ {
		e, within := k.g.Edges[d.open], d.span(r, d.open)
		k.confine(d.open, within)
		d.movers[e.U] |= within.ways(d.amounts[d.open])
		d.movers[e.V] |= within.ways(d.amounts[d.open])
	}
}

// span returns the amounts that a region allows one of its free edges.
func (d *divider) span(r *region, at place) span {
	if i := slices.IndexFunc(r.limits, func(l limit) bool { return l.place == at }); i >= 0 {
		return r.limits[i].span
	}
	return span{0, copiesOf(&d.kernel.g, at)}
}

// canMakeUpFor reports whether each end of an edge has room for it to move, or a free edge
// that can move the other way. Most parts are empty for want of that.
func (d *divider) canMakeUpFor(at place, way face.Ways) bool {
	e := d.kernel.g.Edges[at]
	for _, v := range [...]graph.Vertex{e.U, e.V} {
		domain := d.kernel.g.Domains[v]
		room := span{int32(domain.Min()), int32(domain.Max())}.ways(d.degrees[v])
		if room&way == 0 && d.movers[v]&^way == 0 {
			return false
		}
	}
	return true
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
