package result

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// shape is what one search through a graph finds out.
type shape struct {
	components, loops, parallel int
	degrees                     span[int]
	bipartite                   bool
	// twoSided says that some component has, on both its sides, a vertex that may
	// take several edges. It is meaningful only if the graph is bipartite.
	twoSided bool
	repeats  bool // some edge can be used more than once
}

func shapeOf(g *graph.Graph) shape {
	s := shape{bipartite: true}
	incidence := g.Incidence()
	side := make([]int8, g.Order())               // 1 or -1, once reached
	lastSeenAt := make([]graph.Vertex, g.Order()) // the last neighbour to list it, from 1
	var queue []graph.Vertex
	for start := range graph.Vertex(g.Order()) {
		if side[start] != 0 {
			continue
		}
		s.components++
		side[start], queue = 1, append(queue[:0], start)
		var postSide int8
		for i := 0; i < len(queue); i++ {
			u := queue[i]
			s.degrees.include(len(incidence.At(u)), u == 0)
			if g.Domains[u].Max() > 1 {
				s.twoSided, postSide = s.twoSided || postSide == -side[u], side[u]
			}
			for _, id := range incidence.At(u) {
				v := g.Edges[id].Other(u)
				if side[v] == 0 {
					side[v], queue = -side[u], append(queue, v)
				}
				s.bipartite = s.bipartite && side[v] != side[u]
				if v == u {
					s.loops++
				} else if v < u && lastSeenAt[v] == u+1 {
					s.parallel++
				}
				lastSeenAt[v] = u + 1
			}
		}
	}
	for id := range g.Capacities {
		s.repeats = s.repeats || g.Usable(graph.EdgeID(id)) > 1
	}
	s.loops /= 2 // each is listed twice
	return s
}

// span is the least and the greatest of some numbers.
type span[N int | graph.Weight] struct{ least, most N }

func (s *span[N]) include(n N, first bool) {
	if first {
		s.least, s.most = n, n
	}
	s.least, s.most = min(s.least, n), max(s.most, n)
}

// class is a named problem: the instances whose every domain it admits.
type class struct {
	name, meaning string
	admits        func(graph.Domain) bool
}

// classOf returns the narrowest problem that a graph with these domains and this
// shape belongs to. Groups play no part.
func classOf(domains []domainCount, s shape) class {
	isQuota := func(d graph.Domain) bool { return d.Contains(0) && !d.Within(1, graph.Unbounded).HasGaps() }
	isParity := func(d graph.Domain) bool { return d == graph.Odd() || d == graph.Even() }
	isTransport := func(d graph.Domain) bool { return s.bipartite && s.repeats && !d.HasGaps() }
	hasEvenSteps := func(d graph.Domain) bool { return !d.HasGaps() || d.InStepsOfTwo() }
	for _, c := range []class{
		{"matching", "each vertex takes one edge at most", func(d graph.Domain) bool { return d == graph.AtMostOne() }},
		{"perfect matching", "each vertex takes exactly one edge", func(d graph.Domain) bool { return d == graph.Exactly(1) }},
		{"transport", "two sides, and an interval of degrees at each vertex", isTransport},
		{"f-factor", "each vertex has one exact degree", func(d graph.Domain) bool { return d.Min() == d.Max() }},
		{"b-matching", "each vertex has an upper quota alone", func(d graph.Domain) bool { return d.Contains(0) && !d.HasGaps() }},
		{"(g,f)-factor", "each vertex has an interval of degrees", func(d graph.Domain) bool { return !d.HasGaps() }},
		{"WMLQ", "applicants, and posts that close or meet their quotas", func(d graph.Domain) bool { return s.bipartite && !s.twoSided && isQuota(d) }},
		{"GWMLQ", "each vertex closes or meets its quotas", isQuota},
		{"T-join", "each vertex has an odd or an even degree", isParity},
		{"parity factor", "each vertex has an interval of degrees, or steps of two", hasEvenSteps},
	} {
		if !slices.ContainsFunc(domains, func(d domainCount) bool { return !c.admits(d.Domain) }) {
			return c
		}
	}
	return class{name: "D-matching", meaning: "each vertex has its own set of degrees"}
}
