package face

// This file writes the optimal face as an instance of its own.
//
// Edges and degrees with a reduced gain are simply fixed. That each odd set has just one
// departure cannot be said with domains. But no solution has fewer, and their number is
// linear in the edges, so the optima are the solutions that have the fewest in all. That
// is an objective with small whole coefficients, however large the weights were.

import "github.com/gfactor/gfactor/graph"

// Narrowed is an instance whose solutions of the fewest departures are the optima of a
// wider one, less its settled edges. The vertices and groups keep their numbers.
type Narrowed struct {
	// Graph has an edge for each piece of an edge without a reduced gain, and no weights.
	Graph *graph.Graph
	// These are indexed by the edges of Graph.
	Origin     []graph.EdgeID // the wider instance's edge
	Departures []int64        // what taking it adds
	Amounts    []int32        // an optimum
	// Settled is indexed by the wider instance's edges: the copies that every optimum takes.
	Settled []int32
}

// Narrow returns the optimal face.
func (f *Face) Narrow() *Narrowed {
	n, counts := len(f.Ranges), f.counting(0)
	g := &graph.Graph{Domains: make([]graph.Domain, n)}
	narrowed := &Narrowed{Graph: g, Settled: make([]int32, len(f.Edges))}
	settled := make([]int, n) // by vertex
	for _, p := range f.pieces {
		e := f.Edges[p.edge]
		if p.reduced != 0 {
			narrowed.Settled[p.edge] += p.taken
			settled[e.U] += int(p.taken)
			settled[e.V] += int(p.taken)
			continue
		}
		g.SetCapacity(g.AddEdge(e.U, e.V, 0), int(p.copies))
		atEnds := f.awayFromRest(e.U)*counts.Around(e.U) + f.awayFromRest(e.V)*counts.Around(e.V)
		narrowed.Origin = append(narrowed.Origin, p.edge)
		narrowed.Departures = append(narrowed.Departures, p.departures(apart(counts, e))+atEnds)
		narrowed.Amounts = append(narrowed.Amounts, p.taken)
	}
	for v := range g.Domains {
		g.Domains[v] = f.optimalDegrees(v).Minus(settled[v])
	}
	for i, group := range f.Groups {
		sum := 0
		for _, v := range group.Members {
			sum += settled[v]
		}
		g.Groups = append(g.Groups, graph.Group{Domain: f.optimalDegrees(n + i).Minus(sum), Members: group.Members})
	}
	return narrowed
}

// optimalDegrees returns the degrees of a vertex or group that lose nothing.
func (f *Face) optimalDegrees(row int) graph.Domain {
	if f.slopes[row] != 0 {
		return graph.Exactly(int(f.Degrees[row]))
	}
	return f.Range(row).Domain()
}
