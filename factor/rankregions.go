package factor

// This file lists the solutions of a part from the best down, by Lawler's partition.
//
// Any solution but the best has a last edge where it differs from that, and so falls into
// the region of that edge: later ones are fixed, and earlier ones free. The best of a region
// divides the rest of it in the same way. The edges that move most cheaply come first, so
// most of the regions that get listed have few free edges, and each of their parts is one
// short repair away.

import (
	"container/heap"
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/graph"
)

// place is an edge of the part that is being divided.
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

// divider lists the solutions of a kernel that lose no more than most.
type divider struct {
	kernel *kernel
	most   int64
	queue  regions
	made   int // regions

	// The kernel's edges before open are free as in the region focused, and the others are
	// fixed as in its best.
	focused *region
	open    place
	amounts []int32 // by place, in that best
	// By the kernel's vertex: its degree in that best, and the ways in which its free edges can move.
	degrees []int32
	movers  []face.Ways
}

func newDivider(ctx context.Context, part *face.Part, most int64, threads int) (*divider, error) {
	k, err := newKernel(ctx, part, threads)
	whole := &region{free: place(len(part.Edges)), listed: true}
	d := &divider{
		kernel: k, most: most, queue: regions{whole}, focused: whole,
		amounts: slices.Clone(part.Amounts), degrees: slices.Clone(part.Degrees), movers: make([]face.Ways, len(part.Ranges)),
	}
	for at, amount := range part.Amounts {
		d.fix(place(at), amount)
	}
	return d, err
}

// next returns the region whose best is the next solution but the optimum, or nil if there is none.
func (d *divider) next(ctx context.Context) (*region, error) {
	for len(d.queue) > 0 {
		switch top := d.queue[0]; {
		case !top.listed:
			top.listed = true
			heap.Fix(&d.queue, 0)
			return top, nil
		case top.divided == top.free:
			heap.Pop(&d.queue)
		default:
			if err := d.divide(ctx, top); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

// divide looks at the parts of a region for its next edge, and queues those that are good enough.
func (d *divider) divide(ctx context.Context, r *region) error {
	at := r.divided
	r.divided++
	d.focus(r, at)
	within := d.span(r, at)
	for way := range within.ways(d.amounts[at]).Each {
		if !d.canMakeUpFor(at, way) {
			continue
		}
		to := within.toward(way, d.amounts[at])
		loss, found, err := d.kernel.probeEdge(ctx, at, within, to, budget{r.loss, d.most})
		if err != nil {
			return err
		}
		if found {
			heap.Push(&d.queue, d.part(r, limit{at, to}, loss))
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
			d.fix(at, k.part.Amounts[at])
		}
		for _, c := range d.focused.changes {
			d.fix(c.place, k.part.Amounts[c.place])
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
		if room := d.kernel.degrees(v).ways(d.degrees[v]); room&way == 0 && d.movers[v]&^way == 0 {
			return false
		}
	}
	return true
}
