package dense

// This file solves a child of a ranking, by Dijkstra's search for the shortest way from
// the row that must change back to the column that it gives up.
//
// The vertices are the slots that may change, and the sink, which holds the unused
// columns. An unused column's price is the sink's rise. No rise is negative, so a path
// is at least as long as its reduced costs say, and a scan can stop early in its row.

import "slices"

// step is how a search has come to a vertex.
type step struct {
	distance float64
	arc      arc   // which the row of from takes, unless from is the sink
	from     int32 // a vertex
	seen     int64 // the number of the last search that came here
}

// pathSearch is the memory of the searches.
type pathSearch struct {
	table    *arcTable
	steps    []step // by vertex
	sink     int32  // its vertex, after all slots
	frontier []int32
	settled  []int32
	searches int64

	bannedAt []int64 // by column: the number of the last scan that may not take it
	scans    int64

	node   *node
	target int32   // the last slot that may change
	limit  float64 // no longer path is of interest
	beyond float64 // the shortest path that was left out for that
}

func newPathSearch(t *arcTable) pathSearch {
	return pathSearch{table: t, steps: make([]step, t.Rows+1), sink: int32(t.Rows), bannedAt: make([]int64, len(t.prices))}
}

// mark notes the columns to which the row of s may not move.
func (p *pathSearch) mark(s *slot) {
	p.scans++
	p.bannedAt[s.column] = p.scans
	for b := s.banned; b != nil; b = b.next {
		p.bannedAt[b.column] = p.scans
	}
}

// rise returns the rise of a column that is not fixed, and its vertex.
func (p *pathSearch) rise(n *node, column int32) (rise float64, vertex int32) {
	if k := n.slotOf[column]; k != unused {
		return n.slots[k].rise, k
	}
	return max(0, n.sinkRise-p.table.prices[column]), p.sink
}

// bound returns a lower bound on the first step of a path from s.
func (p *pathSearch) bound(n *node, s *slot) float64 {
	p.mark(s)
	best, arcs := infinity, p.table.arcs[s.row]
	for _, a := range arcs {
		if a.cost >= best {
			break
		}
		if n.slotOf[a.column] != fixed && p.bannedAt[a.column] != p.scans {
			rise, _ := p.rise(n, a.column)
			best = min(best, a.cost+rise)
		}
	}
	if !p.table.complete[s.row] {
		best = min(best, arcs[len(arcs)-1].cost)
	}
	return max(0, best-(s.held+s.rise))
}

// search returns what child t of n costs beyond n, if that is at most limit. Otherwise
// it returns a lower bound above limit, which is infinite if the child has no assignment.
func (p *pathSearch) search(n *node, t int32, limit float64) (length float64, found bool) {
	p.node, p.target, p.limit, p.beyond = n, t, limit, infinity
	p.frontier, p.settled = p.frontier[:0], p.settled[:0]
	p.searches++
	p.scan(t, 0)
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
			p.scan(v, distance)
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

// scan offers the paths on which the row in slot v moves.
func (p *pathSearch) scan(v int32, distance float64) {
	n, s := p.node, &p.node.slots[v]
	p.mark(s)
	paid := s.held + s.rise
	reach := p.limit - distance + paid
	for _, a := range p.table.upTo(s.row, reach) {
		if a.cost > reach {
			p.leaveOut(distance + (a.cost - paid))
			return
		}
		if n.slotOf[a.column] <= p.target && p.bannedAt[a.column] != p.scans {
			rise, w := p.rise(n, a.column)
			p.offer(w, distance+max(0, a.cost+rise-paid), a, v)
		}
	}
}

// scanSink offers the paths on which a column becomes unused.
func (p *pathSearch) scanSink(distance float64) {
	for w := range p.target + 1 {
		s := &p.node.slots[w]
		p.offer(w, distance+max(0, p.table.prices[s.column]+s.rise-p.node.sinkRise), arc{}, p.sink)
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

// follow returns the node of child t of parent, whose path the last search has found.
func (p *pathSearch) follow(parent *node, t int32, length float64) *node {
	n := &node{
		columnOf: slices.Clone(parent.columnOf), slotOf: slices.Clone(parent.slotOf),
		slots: slices.Clone(parent.slots[:t+1]), sinkRise: parent.sinkRise,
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
	n.slots[t].banned = &ban{n.slots[t].column, n.slots[t].banned}
	// Going back along the path, each row takes the column of the vertex after it.
	column, rise := n.slots[t].column, n.slots[t].rise
	for w := t; ; {
		v := p.steps[w].from
		if v == p.sink {
			n.slotOf[column] = unused
			column = p.steps[v].arc.column
			rise = max(0, n.sinkRise-p.table.prices[column])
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
