package factor

// This file keeps a Solver's sums up to date, at the cost of the changes, and passes those
// on to its live engines.

import (
	"math/bits"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/worklist"
)

// ledger is a solver's graph as of the last changes that were entered.
type ledger struct {
	entries     []entry // by edge
	rows        []row   // by vertex
	groups      []row
	staleGroups worklist.List[groupID]

	copies   int64 // the sum of least and free over the edges
	multiple int   // the edges with more than one copy
	// mass bounds the total weight, in units of 2^massShift. It may wrap round while there
	// are too many copies for it to be of use.
	mass int64
	// holdsGains says that the weights are gains, which may pass the limits of package graph.
	holdsGains bool
}

type groupID int32

const noGroup groupID = -1

const massShift = 20

type entry struct {
	weight      graph.Weight
	least, free int32
}

// row is a vertex or a group. The sums are over the ends of its edges.
type row struct {
	least, free int64
	group       groupID // that of a vertex
}

func (s *Solver) openLedger() {
	s.entries, s.amounts = make([]entry, len(s.g.Edges)), make([]int32, len(s.g.Edges))
	s.rows, s.groups = slices.Repeat([]row{{group: noGroup}}, s.g.Order()), make([]row, len(s.g.Groups))
	for v := range graph.Vertex(s.g.Order()) {
		s.staleVertices.Add(v)
	}
	for i, group := range s.g.Groups {
		s.staleGroups.Add(groupID(i))
		for _, v := range group.Members {
			s.rows[v].group = groupID(i)
		}
	}
}

// count adds an entry to the totals, or with the sign -1 takes it off.
func (l *ledger) count(e entry, sign int64) {
	copies := int64(e.least + e.free)
	l.copies += sign * copies
	l.mass += sign * (int64(max(e.weight, -e.weight)+1<<massShift-1) >> massShift) * max(1, copies)
	if copies > 1 {
		l.multiple += int(sign)
	}
}

// enterEdges enters the changes of the edges, and marks the vertices that they affect.
func (s *Solver) enterEdges() {
	for _, id := range s.staleEdges.Members() {
		e, was := s.g.Edges[id], s.entries[id]
		now := entry{weight: e.Weight}
		now.least, now.free = s.bounds(id)
		s.count(was, -1)
		s.count(now, 1)
		s.entries[id] = now
		s.weight += (now.weight - was.weight) * graph.Weight(s.amounts[id])
		if now.least == was.least && now.free == was.free {
			continue
		}
		for _, v := range [...]graph.Vertex{e.U, e.V} {
			s.staleVertices.Add(v)
			s.rows[v].add(was, now)
			if i := s.rows[v].group; i != noGroup {
				s.groups[i].add(was, now)
			}
		}
		if now.free > 0 && s.side(e.U) != -s.side(e.V) {
			s.dropEngines() // a component with a group may no longer be bipartite
		}
	}
	if s.outgrowsEngines() {
		s.dropEngines()
	}
	for _, level := range s.levels {
		if level.model == nil {
			continue
		}
		for _, id := range s.staleEdges.Members() {
			level.model.SetEdge(id, s.g.Edges[id], s.entries[id].least, s.entries[id].free)
		}
	}
	s.staleEdges.Clear()
}

func (r *row) add(was, now entry) {
	r.least += int64(now.least - was.least)
	r.free += int64(now.free - was.free)
}

// side returns the side of a vertex whose component had a group at the last fresh solve.
func (s *Solver) side(v graph.Vertex) network.Side {
	if int(v) < len(s.sides) {
		return s.sides[v]
	}
	return network.Neither
}

// rangeIn returns the degrees of d that a row's free copies can make up, if they form a range.
func (r row) rangeIn(d graph.Domain) (_ problem.Range, ok bool) {
	if r.least == 0 {
		return rangeOf(d, capped(r.free))
	}
	d = d.Within(capped(r.least), capped(r.least+r.free))
	if d.IsEmpty() {
		return problem.Range{Lo: 1}, true
	}
	within, ok := rangeOf(d, d.Max())
	within.Lo, within.Hi = within.Lo-int32(r.least), within.Hi-int32(r.least)
	return within, ok
}

// enterRows enters the changes of the vertices and groups. Those without a range that the
// engines take stay stale.
func (s *Solver) enterRows() {
	s.staleVertices.Keep(func(v graph.Vertex) bool {
		r, ok := s.rows[v].rangeIn(s.g.Domains[v])
		if i := s.rows[v].group; i != noGroup {
			s.staleGroups.Add(i)
		}
		if !ok || (r.ByTwos && s.side(v) != network.Neither) {
			s.dropEngines() // a fresh solve will say why
		}
		for _, level := range s.levels {
			if level.model != nil && r.Lo <= r.Hi {
				level.model.SetRange(v, r)
			}
		}
		return !ok || r.Lo > r.Hi
	})
	s.staleGroups.Keep(func(i groupID) bool {
		r, ok := s.groups[i].rangeIn(s.g.Groups[i].Domain)
		if !ok || r.ByTwos {
			s.dropEngines()
		}
		for _, level := range s.levels {
			if level.model != nil && r.Lo <= r.Hi {
				level.model.SetGroup(int(i), r)
			}
		}
		return !ok || r.ByTwos || r.Lo > r.Hi
	})
}

// validate returns an error if the weights or the degrees could overflow. It takes
// constant time unless they come close.
func (s *Solver) validate() error {
	surelyValid := s.copies < graph.MaxSize/2 && s.mass <= int64(graph.MaxTotalWeight)>>massShift
	if surelyValid || s.holdsGains {
		return nil
	}
	return s.g.Validate()
}

// problem returns what the ledger leaves open, and the least amounts. No row may be stale.
func (s *Solver) problem(gain problem.Gain) (p *problem.Problem, least []int32) {
	p = &problem.Problem{Edges: s.g.Edges, Gain: gain, Capacities: make([]int32, len(s.entries))}
	least = make([]int32, len(s.entries))
	for id, e := range s.entries {
		least[id], p.Capacities[id] = e.least, e.free
	}
	for v, at := range s.rows {
		r, _ := at.rangeIn(s.g.Domains[v])
		p.Ranges = append(p.Ranges, r)
	}
	for i, group := range s.g.Groups {
		r, _ := s.groups[i].rangeIn(group.Domain)
		p.Groups = append(p.Groups, problem.Group{Range: r, Members: group.Members})
	}
	return p, least
}

// choice is a solver's last optimum.
type choice struct {
	amounts []int32  // by edge
	chosen  []uint64 // a bit for each edge with a positive amount
	weight  graph.Weight
	several int // the edges that are used more than once
	// moved lists the edges whose amounts have changed since it was last cleared.
	moved worklist.List[graph.EdgeID]

	edges []graph.EdgeID // memory for a Solution
	times []int
}

func (s *Solver) setAmount(id graph.EdgeID, amount int32) {
	was := s.amounts[id]
	if amount == was {
		return
	}
	for int(id)/64 >= len(s.chosen) {
		s.chosen = append(s.chosen, 0)
	}
	if (was == 0) != (amount == 0) {
		s.chosen[id/64] ^= 1 << (id % 64)
	}
	s.several += int(min(amount/2, 1) - min(was/2, 1))
	s.weight += s.entries[id].weight * graph.Weight(amount-was)
	s.amounts[id] = amount
	s.moved.Add(id)
}

// list returns the choice as a solution.
func (c *choice) list() Solution {
	edges := c.edges[:0]
	for i, word := range c.chosen {
		for ; word != 0; word &= word - 1 {
			edges = append(edges, graph.EdgeID(64*i+bits.TrailingZeros64(word)))
		}
	}
	c.edges = edges
	r := Solution{Edges: slices.Clip(edges), Weight: c.weight}
	if c.several > 0 {
		c.times = c.times[:0]
		for _, id := range edges {
			c.times = append(c.times, int(c.amounts[id]))
		}
		r.Times = slices.Clip(c.times)
	}
	return r
}
