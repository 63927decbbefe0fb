package dmatch

// Instances with limits on the uses of their edges, which bottlenecks, runners-up and the
// structure of the optima all ask about.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

// region is the solutions that use each edge from least to most times.
type region struct{ least, most copies.Counts }

// everything returns the region of all solutions of g.
func everything(g *graph.Graph) region {
	r := region{make(copies.Counts, len(g.Edges)), make(copies.Counts, len(g.Edges))}
	for id := range r.most {
		r.most[id] = int32(g.Capacity(graph.EdgeID(id)))
	}
	return r
}

// above returns r without the edges that gain less than floor. It shares r.least.
func (r region) above(inst Instance, floor graph.Weight) region {
	r.most = slices.Clone(r.most)
	for id, e := range inst.Graph.Edges {
		if inst.sign()*e.Weight < floor {
			r.most[id] = 0
		}
	}
	return r
}

func (r region) isVoid() bool {
	for id, least := range r.least {
		if least > r.most[id] {
			return true
		}
	}
	return false
}

// remainder is what is left to choose in a region, as an instance on the same vertices.
type remainder struct {
	Instance
	least copies.Counts
	edges []graph.EdgeID // by edge of the remainder: that of the instance
}

// remainderOf takes the least uses out of an instance, and drops the edges that have no more.
// The region is not void.
func (r region) remainderOf(inst Instance) remainder {
	g, rest := inst.Graph, remainder{Instance: inst, least: r.least}
	h := &graph.Graph{Domains: slices.Clone(g.Domains), Groups: slices.Clone(g.Groups), Names: g.Names}
	taken := make([]int64, g.Order())
	for id, e := range g.Edges {
		taken[e.U] += int64(r.least[id])
		taken[e.V] += int64(r.least[id])
		if room := r.most[id] - r.least[id]; room > 0 {
			h.SetCapacity(h.AddEdge(e.U, e.V, e.Weight), int(room))
			rest.edges = append(rest.edges, graph.EdgeID(id))
		}
	}
	for v, d := range h.Domains {
		h.Domains[v] = d.Minus(capped(taken[v]))
	}
	for i, group := range h.Groups {
		var sum int64
		for _, v := range group.Members {
			sum += taken[v]
		}
		h.Groups[i].Domain = group.Domain.Minus(capped(sum))
	}
	rest.Graph, rest.Tiebreaks = h, nil
	for _, all := range inst.Tiebreaks {
		weights := make([]graph.Weight, len(rest.edges))
		for i, id := range rest.edges {
			weights[i] = all[id]
		}
		rest.Tiebreaks = append(rest.Tiebreaks, weights)
	}
	return rest
}

// lift returns the solution of the instance that one of the remainder stands for.
func (r remainder) lift(c choice) choice {
	counts := slices.Clone(r.least)
	for id, times := range c.All() {
		counts[r.edges[id]] += int32(times)
	}
	return counts.Choice()
}

// project returns what the remainder has of a solution of the instance.
func (r remainder) project(counts copies.Counts) choice {
	c := choice{Edges: []graph.EdgeID{}}
	for i, id := range r.edges {
		c.Add(graph.EdgeID(i), int(counts[id]-r.least[id]))
	}
	return c
}
