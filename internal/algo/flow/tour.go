package flow

// The prices of a spanning tree, kept so that a whole subtree can move at once.
//
// An Euler tour lists each node once, and each arc of the tree twice: as a dart on the way
// out and one on the way back. Without an arc's darts it falls into the tours of the two
// parts, and those can be joined again at any two nodes, whatever their roots.
//
// The tour is a ring of segments of one array. A node's price is its own base plus the
// offset of its segment, so shifting a part costs only its number of segments. Each
// exchange adds a few, and once there are some multiple of √n the array is rewritten in
// order. An exchange so takes about √n steps on average, where a walk over the part would
// take up to n. Prices matter only by their differences, and may wrap around.

import "math"

// segmentsPerRoot times √n segments balance the cost of shifting them with that of rewriting.
const segmentsPerRoot = 16

// stopID is a node, or else a dart. Those of slot k are n+2k and n+2k+1, for n nodes.
type stopID uint32

type segmentID int32

type stop struct {
	base    int64
	segment segmentID
	place   uint32 // in tour.order
}

type segment struct {
	from, to   uint32 // its places are from <= place < to
	prev, next segmentID
}

type tour struct {
	nodes        int
	stops        []stop
	order, spare []stopID
	segments     []segment
	offsets      []int64 // by segment
	crowded      int     // the number of segments at which the array is rewritten
}

// newTour returns the tour of a star, in which the arc from the Ground to v has the slot v-1.
func newTour(prices []int64) tour {
	n := len(prices)
	t := tour{
		nodes: n, stops: make([]stop, 3*n-2), order: make([]stopID, 1, 3*n-2), spare: make([]stopID, 0, 3*n-2),
		crowded: segmentsPerRoot * (1 + int(math.Sqrt(float64(n)))),
	}
	for v := 1; v < n; v++ {
		t.stops[v].base = prices[v]
		t.order = append(t.order, t.dart(int32(v-1)), stopID(v), t.dart(int32(v-1))+1)
	}
	t.segments, t.offsets = []segment{{to: uint32(len(t.order))}}, []int64{0}
	t.rewrite()
	return t
}

func (t *tour) dart(slot int32) stopID { return stopID(t.nodes) + 2*stopID(slot) }

func (t *tour) price(v Node) int64 { return t.stops[v].base + t.offsets[t.stops[v].segment] }

// rewrite makes the tour a single segment.
func (t *tour) rewrite() {
	order := t.spare[:0]
	for id := segmentID(0); len(order) < len(t.order); id = t.segments[id].next {
		offset := t.offsets[id]
		for _, s := range t.order[t.segments[id].from:t.segments[id].to] {
			t.stops[s] = stop{base: t.stops[s].base + offset, place: uint32(len(order))}
			order = append(order, s)
		}
	}
	t.order, t.spare = order, t.order
	t.segments, t.offsets = append(t.segments[:0], segment{to: uint32(len(order))}), append(t.offsets[:0], 0)
}

func (t *tour) join(a, b segmentID) { t.segments[a].next, t.segments[b].prev = b, a }

// split divides a segment before a place, unless that is one of its ends. The shorter part
// becomes the new segment.
func (t *tour) split(id segmentID, place uint32) {
	old, added := t.segments[id], segmentID(len(t.segments))
	if place == old.from || place == old.to {
		return
	}
	t.segments, t.offsets = append(t.segments, old), append(t.offsets, t.offsets[id])
	if place-old.from < old.to-place {
		t.segments[added].to, t.segments[id].from = place, place
		t.join(old.prev, added)
		t.join(added, id)
	} else {
		t.segments[id].to, t.segments[added].from = place, place
		t.join(added, old.next)
		t.join(id, added)
	}
	for _, s := range t.order[t.segments[added].from:t.segments[added].to] {
		t.stops[s].segment = added
	}
}

func (t *tour) splitBefore(s stopID) { t.split(t.stops[s].segment, t.stops[s].place) }
func (t *tour) splitAfter(s stopID)  { t.split(t.stops[s].segment, t.stops[s].place+1) }

// exchange takes the arc in a slot out of the tree, and puts one between u and v, which lie
// in different parts, in its place. The prices in u's part rise by shift.
func (t *tour) exchange(slot int32, u, v Node, shift int64) {
	if len(t.segments) > t.crowded {
		t.rewrite()
	}
	dart := t.dart(slot)
	for _, s := range [...]stopID{dart, dart + 1} {
		t.splitBefore(s)
		t.splitAfter(s)
	}
	t.splitAfter(stopID(u))
	t.splitAfter(stopID(v))
	out, back := t.stops[dart].segment, t.stops[dart+1].segment
	t.join(t.segments[out].prev, t.segments[back].next)
	t.join(t.segments[back].prev, t.segments[out].next)

	atU, atV, segments, offsets := t.stops[u].segment, t.stops[v].segment, t.segments, t.offsets
	afterU, afterV := segments[atU].next, segments[atV].next
	for id := afterU; ; id = segments[id].next {
		offsets[id] += shift
		if id == atU {
			break
		}
	}
	t.join(atU, out)
	t.join(out, afterV)
	t.join(atV, back)
	t.join(back, afterU)
}
