package presolve

import (
	"iter"

	"github.com/gfactor/gfactor/graph"
)

// DomainOf returns the sums that a row of g allows.
func DomainOf(g *graph.Graph, row Row) graph.Domain {
	if int(row) < g.Order() {
		return g.Domains[row]
	}
	return g.Groups[int(row)-g.Order()].Domain
}

// VerticesOf yields the vertices whose degrees a row of g sums.
func VerticesOf(g *graph.Graph, row Row) iter.Seq[graph.Vertex] {
	return func(yield func(graph.Vertex) bool) {
		if int(row) < g.Order() {
			yield(graph.Vertex(row))
			return
		}
		for _, v := range g.Groups[int(row)-g.Order()].Members {
			if !yield(v) {
				return
			}
		}
	}
}

// Memberships lists the groups of each vertex.
type Memberships struct {
	start []int // by vertex, and one more; nil if there are no groups
	rows  []Row
}

// NewMemberships indexes the groups of g by vertex.
func NewMemberships(g *graph.Graph) Memberships {
	if len(g.Groups) == 0 {
		return Memberships{}
	}
	start := make([]int, g.Order()+2)
	for _, group := range g.Groups {
		for _, v := range group.Members {
			start[v+2]++
		}
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	rows := make([]Row, start[len(start)-1])
	for i, group := range g.Groups {
		for _, v := range group.Members {
			rows[start[v+1]] = Row(g.Order() + i)
			start[v+1]++
		}
	}
	return Memberships{start, rows}
}

// At returns the rows of the groups that list v.
func (m Memberships) At(v graph.Vertex) []Row {
	if m.start == nil {
		return nil
	}
	return m.rows[m.start[v]:m.start[v+1]]
}
