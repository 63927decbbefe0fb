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
	distance float64 // infinite until it has
	cost     float64 // of the arc that the row of from takes, unless from is the sink
	column   int32   // of that arc
	from     int32   // a vertex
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
	table *arcTable
	bans  []ban // the first is not used

	steps []step // by vertex
	sink  int32  // its vertex, after all slots
	// seen has the vertices that the search has come to. The first so many are settled.
	seen    []int32
	settled int

	target int32   // the slot that must change
	last   int32   // the last one that may
	limit  float64 // no longer path is of interest
	beyond float64 // the shortest path that was left out for that
}

func newPathSearch(t *arcTable) pathSearch {
	steps := slices.Repeat([]step{{distance: infinity}}, t.Rows+1)
	return pathSearch{table: t, bans: make([]ban, 1), steps: steps, sink: int32(t.Rows)}
}

// hideBans makes the columns that the row of s may not take look fixed, or undoes that.
func (p *pathSearch) hideBans(n *node, s *slot, sign int32) {
	for b := s.banned; b != 0; b = p.bans[b].next {
		n.slotOf[p.bans[b].column] += sign * hidden
	}
}

// unusedRise returns the rise of a column that no row has.
func (p *pathSearch) unusedRise(n *node, column int32) float64 {
	return positive(n.sinkRise - p.table.prices[column])
}

// fromSink returns the cost of the step on which the column of s becomes unused.
func (p *pathSearch) fromSink(n *node, s *slot) float64 {
	return positive(p.table.prices[s.column] + s.rise - n.sinkRise)
}

// bound sets the bounds of a node whose slots have their places. A child's path must leave
// its slot for an earlier one or the sink, and come back from such a one. The cheapest
// steps of each kind are found in one pass, which reads only those up to limit.
func (p *pathSearch) bound(n *node, limit float64) {
	back := n.bounds // until the pass comes to a slot
	for t := range back {
		back[t] = infinity
		if !p.table.isPerfect() {
			back[t] = p.fromSink(n, &n.slots[t])
		}
	}
	unread := infinity // no step from an earlier slot that was not read costs less
	for t := range int32(len(n.slots)) {
		s := &n.slots[t]
		paid, away, rest := s.held+s.rise, infinity, infinity
		arcs := p.table.arcs[s.row]
		if !p.table.complete[s.row] {
			rest = arcs[len(arcs)-1].cost - paid
		}
		p.hideBans(n, s, 1)
		for _, a := range arcs {
			if a.cost-paid > limit {
				rest = a.cost - paid
				break
			}
			switch k := n.slotOf[a.column]; {
			case k == unused:
				away = lesser(away, a.cost+p.unusedRise(n, a.column)-paid)
			case k < t:
				away = lesser(away, a.cost+n.slots[k].rise-paid)
			case k > t && int(k) < len(back):
				back[k] = lesser(back[k], a.cost+n.slots[k].rise-paid)
			}
		}
		p.hideBans(n, s, -1)
		s.solved = false
		n.bounds[t] = positive(lesser(away, rest)) + positive(lesser(back[t], unread))
		unread = lesser(unread, rest)
	}
}

// search returns the least that it costs to change slot t of n and none after last, if
// that is at most limit. Otherwise it returns a lower bound above limit, which may be +Inf.
func (p *pathSearch) search(n *node, t, last int32, limit float64) (length float64, found bool) {
	for _, v := range p.seen {
		p.steps[v].distance = infinity
	}
	p.target, p.last, p.limit, p.beyond = t, last, limit, infinity
	p.seen, p.settled = p.seen[:0], 0
	p.scanRow(n, t, 0)
	for level := 0.0; p.settled < len(p.seen); p.settled++ {
		v := p.seen[p.settled]
		if p.steps[v].distance > level {
			v, level = p.takeNearest(level)
		}
		if p.steps[t].distance <= level {
			return level, true
		}
		if v == p.sink {
			p.scanSink(n, level)
		} else {
			p.scanRow(n, v, level)
		}
	}
	return p.beyond, false
}

// takeNearest puts the nearest open vertex first among them. None is nearer than level.
func (p *pathSearch) takeNearest(level float64) (v int32, distance float64) {
	open, best, least := p.seen[p.settled:], 0, int64(math.MaxInt64)
	for k := len(open) - 1; k >= 0; k-- {
		// Distances are in the order of their bits, which can be compared without a branch.
		if word := int64(math.Float64bits(p.steps[open[k]].distance)); word < least {
			best, least = k, word
		}
		if least == int64(math.Float64bits(level)) {
			break
		}
	}
	open[0], open[best] = open[best], open[0]
	return open[0], p.steps[open[0]].distance
}

// scanRow offers the paths on which the row in slot v moves.
func (p *pathSearch) scanRow(n *node, v int32, distance float64) {
	s := &n.slots[v]
	paid, arcs := s.held+s.rise, p.table.arcs[s.row]
	if !p.table.complete[s.row] && distance+(arcs[len(arcs)-1].cost-paid) <= p.limit {
		arcs = p.table.finish(s.row)
	}
	p.hideBans(n, s, 1)
	for _, a := range arcs {
		if least := distance + (a.cost - paid); least > p.limit {
			p.beyond = lesser(p.beyond, least)
			break
		}
		switch k := n.slotOf[a.column]; {
		case k > p.last || k == v:
		case k == unused:
			p.offer(p.sink, step{distance + positive(a.cost+p.unusedRise(n, a.column)-paid), a.cost, a.column, v})
		default:
			p.offer(k, step{distance + positive(a.cost+n.slots[k].rise-paid), a.cost, a.column, v})
		}
	}
	p.hideBans(n, s, -1)
}

// scanSink offers the paths on which a column becomes unused.
func (p *pathSearch) scanSink(n *node, distance float64) {
	for w := range p.last + 1 {
		p.offer(w, step{distance: distance + p.fromSink(n, &n.slots[w]), from: p.sink})
	}
}

// offer notes a path to w. No step is negative, so none improves a settled vertex.
func (p *pathSearch) offer(w int32, s step) {
	switch known := &p.steps[w]; {
	case known.distance <= s.distance:
	case s.distance > p.limit:
		p.beyond = lesser(p.beyond, s.distance)
	default:
		if known.distance > math.MaxFloat64 {
			p.seen = append(p.seen, w)
		}
		if *known = s; w == p.target {
			p.limit = s.distance
		}
	}
}

// columns returns the columns that the rows on the last path give up, in its order.
func (p *pathSearch) columns(n *node) (columns []int32) {
	for v := p.steps[p.target].from; ; v = p.steps[v].from {
		if v != p.sink {
			columns = append(columns, n.slots[v].column)
		}
		if v == p.target {
			slices.Reverse(columns)
			return columns
		}
	}
}

// follow returns the node of child t of parent, which a search has found to cost length.
func (p *pathSearch) follow(parent *node, t int32, length float64) *node {
	p.search(parent, t, t, length)
	n := &node{
		columnOf: slices.Clone(parent.columnOf), slotOf: slices.Clone(parent.slotOf),
		slots: slices.Clone(parent.slots[:t+1]), sinkRise: parent.sinkRise, placed: t + 1,
	}
	for _, s := range parent.slots[t+1:] {
		n.slotOf[s.column] = fixed
	}
	for _, v := range p.seen[:p.settled] {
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
			column = p.steps[v].column
			rise = p.unusedRise(n, column)
		} else {
			s := &n.slots[v]
			n.slotOf[column], n.columnOf[s.row], s.held = v, column, p.steps[w].cost
			s.column, column, s.rise, rise = column, s.column, rise, s.rise
		}
		if w = v; w == t {
			return n
		}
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
