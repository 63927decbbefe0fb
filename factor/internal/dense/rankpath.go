package dense

// This file solves a child of a ranking, by Dijkstra's search for the shortest way from
// the row that must change back to the column that it gives up.
//
// The vertices are the slots that may change, and the sink, which holds the unused
// columns. An unused column's price is the sink's rise. No rise is negative, so a path
// is at least as long as its reduced costs say, and a scan can stop early in its row.

import (
	"math"
	"slices"
)

// step is how a search has come to a vertex.
type step struct {
	distance float64
	arc      arc   // which the row of from takes, unless from is the sink
	from     int32 // a vertex
	seen     int64 // the number of the last search that came here
}

// banID is the start of a list of bans, or 0 for an empty one.
type banID int32

// ban is a column that a row may not take.
type ban struct {
	column int32
	next   banID
}

// pathSearch is the memory of the searches.
type pathSearch struct {
	table    *arcTable
	steps    []step // by vertex
	sink     int32  // its vertex, after all slots
	frontier []int32
	settled  []int32
	searches int64

	bans     []ban   // the first is not used
	bannedAt []int64 // by column: the number of the last scan that may not take it
	scans    int64

	node   *node
	target int32   // the slot that must change
	last   int32   // the last one that may
	limit  float64 // no longer path is of interest
	beyond float64 // the shortest path that was left out for that
}

func newPathSearch(t *arcTable) pathSearch {
	return pathSearch{
		table: t, steps: make([]step, t.Rows+1), sink: int32(t.Rows),
		bans: make([]ban, 1), bannedAt: make([]int64, len(t.prices)),
	}
}

// mark notes the columns to which the row of s may not move.
func (p *pathSearch) mark(s *slot) {
	p.scans++
	p.bannedAt[s.column] = p.scans
	for b := s.banned; b != 0; b = p.bans[b].next {
		p.bannedAt[p.bans[b].column] = p.scans
	}
}

// rise returns the rise of a column that is not fixed, and its vertex.
func (p *pathSearch) rise(n *node, column int32) (rise float64, vertex int32) {
	if k := n.slotOf[column]; k != unused {
		return n.slots[k].rise, k
	}
	return positive(n.sinkRise - p.table.prices[column]), p.sink
}

// bound sets the bounds of a node whose slots have their places. A child's path must leave
// its slot for an earlier one or the sink, and come back from such a one. The cheapest
// steps of each kind are found in one pass, which reads only those up to limit.
func (p *pathSearch) bound(n *node, limit float64) {
	back := n.bounds // until the pass comes to a slot
	for t := range back {
		back[t] = infinity
		if s := &n.slots[t]; !p.table.isPerfect() {
			back[t] = p.fromSink(n, s)
		}
	}
	unread := infinity // no step from an earlier slot that was not read costs less
	for t := range int32(len(n.slots)) {
		s := &n.slots[t]
		p.mark(s)
		paid, away, rest := s.held+s.rise, infinity, infinity
		arcs := p.table.arcs[s.row]
		if !p.table.complete[s.row] {
			rest = arcs[len(arcs)-1].cost - paid
		}
		for _, a := range arcs {
			if a.cost-paid > limit {
				rest = a.cost - paid
				break
			}
			k := n.slotOf[a.column]
			if k == fixed || p.bannedAt[a.column] == p.scans {
				continue
			}
			rise, _ := p.rise(n, a.column)
			if cost := a.cost + rise - paid; k < t {
				away = lesser(away, cost)
			} else {
				back[k] = lesser(back[k], cost)
			}
		}
		s.solved = false
		n.bounds[t] = positive(lesser(away, rest)) + positive(lesser(back[t], unread))
		unread = lesser(unread, rest)
	}
}

// lesser is min for numbers that are not NaN, which takes fewer instructions.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// positive returns x, or 0 if rounding has made it negative.
func positive(x float64) float64 {
	word := int64(math.Float64bits(x))
	return math.Float64frombits(uint64(word &^ (word >> 63)))
}

// fromSink returns the cost of the step on which the column of s becomes unused.
func (p *pathSearch) fromSink(n *node, s *slot) float64 {
	return positive(p.table.prices[s.column] + s.rise - n.sinkRise)
}

// search returns the least that it costs to change slot t of n and none after last, if
// that is at most limit. Otherwise it returns a lower bound above limit, which may be +Inf.
func (p *pathSearch) search(n *node, t, last int32, limit float64) (length float64, found bool) {
	p.node, p.target, p.last, p.limit, p.beyond = n, t, last, limit, infinity
	p.frontier, p.settled = p.frontier[:0], p.settled[:0]
	p.searches++
	p.scanRow(t, 0)
	for len(p.frontier) > 0 {
		v := p.takeNearest()
		distance := p.steps[v].distance
		if end := &p.steps[t]; end.seen == p.searches && end.distance <= distance {
			return end.distance, true
		}
		p.settled = append(p.settled, v)
		if v == p.sink {
			p.scanSink(distance)
		} else {
			p.scanRow(v, distance)
		}
	}
	return p.beyond, false
}

func (p *pathSearch) takeNearest() int32 {
	best, least := 0, infinity
	for k, v := range p.frontier {
		if distance := p.steps[v].distance; distance < least {
			best, least = k, distance
		}
	}
	v, last := p.frontier[best], len(p.frontier)-1
	p.frontier[best], p.frontier = p.frontier[last], p.frontier[:last]
	return v
}

// scanRow offers the paths on which the row in slot v moves.
func (p *pathSearch) scanRow(v int32, distance float64) {
	n, s := p.node, &p.node.slots[v]
	p.mark(s)
	paid := s.held + s.rise
	if arcs := p.table.arcs[s.row]; !p.table.complete[s.row] && distance+(arcs[len(arcs)-1].cost-paid) <= p.limit {
		p.table.finish(s.row)
	}
	for _, a := range p.table.arcs[s.row] {
		if least := distance + (a.cost - paid); least > p.limit {
			p.leaveOut(least)
			return
		}
		if n.slotOf[a.column] <= p.last && p.bannedAt[a.column] != p.scans {
			rise, w := p.rise(n, a.column)
			p.offer(w, distance+positive(a.cost+rise-paid), a, v)
		}
	}
}

// scanSink offers the paths on which a column becomes unused.
func (p *pathSearch) scanSink(distance float64) {
	for w := range p.last + 1 {
		p.offer(w, distance+p.fromSink(p.node, &p.node.slots[w]), arc{}, p.sink)
	}
}

// offer notes a path to w. No step is negative, so none improves a settled vertex.
func (p *pathSearch) offer(w int32, distance float64, a arc, from int32) {
	known := &p.steps[w]
	switch {
	case known.seen == p.searches && known.distance <= distance:
		return
	case distance > p.limit:
		p.leaveOut(distance)
		return
	case known.seen != p.searches:
		p.frontier = append(p.frontier, w)
	}
	*known = step{distance, a, from, p.searches}
	if w == p.target {
		p.limit = distance
	}
}

func (p *pathSearch) leaveOut(distance float64) {
	if distance < p.beyond {
		p.beyond = distance
	}
}

// follow returns the node of child t of parent, which a search has found to cost length.
func (p *pathSearch) follow(parent *node, t int32, length float64) *node {
	length, _ = p.search(parent, t, t, length)
	n := &node{
		columnOf: slices.Clone(parent.columnOf), slotOf: slices.Clone(parent.slotOf),
		slots: slices.Clone(parent.slots[:t+1]), sinkRise: parent.sinkRise, placed: t + 1,
	}
	for _, s := range parent.slots[t+1:] {
		n.slotOf[s.column] = fixed
	}
	for _, v := range p.settled {
		if v == p.sink {
			n.sinkRise += length - p.steps[v].distance
		} else {
			n.slots[v].rise += length - p.steps[v].distance
		}
	}
	p.bans = append(p.bans, ban{n.slots[t].column, n.slots[t].banned})
	n.slots[t].banned = banID(len(p.bans) - 1)
	// Going back along the path, each row takes the column of the vertex after it.
	column, rise := n.slots[t].column, n.slots[t].rise
	for w := t; ; {
		v := p.steps[w].from
		if v == p.sink {
			n.slotOf[column] = unused
			column = p.steps[v].arc.column
			rise = positive(n.sinkRise - p.table.prices[column])
		} else {
			s := &n.slots[v]
			n.slotOf[column], n.columnOf[s.row], s.held = v, column, p.steps[w].arc.cost
			s.column, column, s.rise, rise = column, s.column, rise, s.rise
		}
		if w = v; w == t {
			return n
		}
	}
}
