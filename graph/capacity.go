package graph

import (
	"math/bits"
	"slices"
)

// Capacity returns how often a solution may use an edge: 1, unless
// [Graph.Capacities] says otherwise. 0 forbids the edge, and [Unbounded] leaves it
// to the domains.
func (g *Graph) Capacity(id EdgeID) int {
	if g != nil && uint(id) < uint(len(g.Capacities)) {
		return min(g.Capacities[id], Unbounded)
	}
	return 1
}

// SetCapacity lets a solution use an edge up to so many times. It does nothing if g
// has no such edge.
func (g *Graph) SetCapacity(id EdgeID, capacity int) {
	if !g.hasEdge(id) || capacity == g.Capacity(id) {
		return
	}
	for len(g.Capacities) <= int(id) {
		g.Capacities = append(g.Capacities, 1)
	}
	g.Capacities[id] = capacity
}

// HasCapacities reports whether some edge has a capacity other than 1.
func (g *Graph) HasCapacities() bool {
	return g != nil && slices.ContainsFunc(g.Capacities, func(capacity int) bool { return capacity != 1 })
}

// Usable returns the capacity of an edge, cut down to the greatest degrees that its
// ends allow. It is 0 if g has no such edge, or lacks one of its ends.
func (g *Graph) Usable(id EdgeID) int {
	if !g.hasEdge(id) {
		return 0
	}
	e := g.Edges[id]
	if !g.has(e.U) || !g.has(e.V) {
		return 0
	}
	return g.cutDown(e, g.Capacity(id))
}

// cutDown returns how much of a capacity the ends of an edge, which exist, allow.
func (g *Graph) cutDown(e Edge, capacity int) int {
	most := min(g.Domains[e.U].end, g.Domains[e.V].end) - 1
	if e.U == e.V {
		most /= 2
	}
	return max(0, min(capacity, int(most)))
}

// validateCapacities confirms that no solution's weight or degrees can overflow. The
// edges and the groups are known to be valid.
func (g *Graph) validateCapacities() error {
	if len(g.Capacities) > len(g.Edges) {
		return invalidf("the graph has %d capacities for %d edges", len(g.Capacities), len(g.Edges))
	}
	if !g.HasCapacities() {
		return nil
	}
	reach, total := make([]int64, g.Order()), uint64(0)
	for id, e := range g.Edges {
		capacity := g.Capacity(EdgeID(id))
		if capacity < 0 {
			return invalidf("edge %d (%q to %q): the capacity %d is negative", id, g.Name(e.U), g.Name(e.V), capacity)
		}
		usable := g.cutDown(e, capacity)
		reach[e.U] += int64(usable)
		reach[e.V] += int64(usable)
		carry, mass := bits.Mul64(uint64(max(e.Weight, -e.Weight)), uint64(max(1, usable)))
		if carry != 0 || mass > uint64(MaxTotalWeight)-total {
			return invalidf("edge %d: the weights times the capacities together pass the limit of 2*10^18", id)
		}
		total += mass
	}
	for v, d := range g.Domains {
		if d.letsOverflow(reach[v]) {
			return invalidf("the capacities let vertex %q reach a degree of 2^30; give it an upper limit", g.Name(Vertex(v)))
		}
	}
	for i, group := range g.Groups {
		var sum int64
		for _, v := range group.Members {
			sum += min(reach[v], int64(g.Domains[v].Max()))
		}
		if group.Domain.letsOverflow(sum) {
			return invalidf("the capacities let group %d reach a degree of 2^30; give it an upper limit", i)
		}
	}
	return nil
}

// letsOverflow reports whether d has no upper end, and its vertex or group can reach a
// degree so high that [Unbounded] might be taken for a real limit.
func (d Domain) letsOverflow(reach int64) bool { return d.isEndless() && reach >= Unbounded/2 }
