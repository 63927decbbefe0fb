package copies

import (
	"iter"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Choice is distinct edges, and how often each is used. Times is parallel to Edges, or nil
// if each is used once.
type Choice struct {
	Edges []graph.EdgeID
	Times []int
}

// Counts is a choice as the number of uses of each edge of a graph.
type Counts []int32

// All yields each edge with its times.
func (c Choice) All() iter.Seq2[graph.EdgeID, int] {
	return func(yield func(graph.EdgeID, int) bool) {
		for i, id := range c.Edges {
			times := 1
			if c.Times != nil {
				times = c.Times[i]
			}
			if !yield(id, times) {
				return
			}
		}
	}
}

// Add appends an edge, unless times is 0.
func (c *Choice) Add(id graph.EdgeID, times int) {
	if times == 0 {
		return
	}
	if times != 1 && c.Times == nil {
		c.Times = slices.Repeat([]int{1}, len(c.Edges))
	}
	c.Edges = append(c.Edges, id)
	if c.Times != nil {
		c.Times = append(c.Times, times)
	}
}

// Equal reports whether two choices, each in increasing order, are the same.
func (c Choice) Equal(other Choice) bool {
	return slices.Equal(c.Edges, other.Edges) && slices.Equal(c.Times, other.Times)
}

// Size returns the number of uses of all edges together.
func (c Choice) Size() (size int64) {
	for _, times := range c.All() {
		size += int64(times)
	}
	return size
}

// Weigh returns the total weight in g.
func (c Choice) Weigh(g *graph.Graph) (total graph.Weight) {
	for id, times := range c.All() {
		total += graph.Weight(times) * g.Edges[id].Weight
	}
	return total
}

// Total returns the total of some other weights, which are by edge.
func (c Choice) Total(weights []graph.Weight) (total graph.Weight) {
	for id, times := range c.All() {
		total += graph.Weight(times) * weights[id]
	}
	return total
}

// Degrees returns the degree of each vertex of g.
func (c Choice) Degrees(g *graph.Graph) []int {
	degrees := make([]int, g.Order())
	for id, times := range c.All() {
		degrees[g.Edges[id].U] += times
		degrees[g.Edges[id].V] += times
	}
	return degrees
}

// Counts returns the uses of each edge of g.
func (c Choice) Counts(g *graph.Graph) Counts {
	counts := make(Counts, len(g.Edges))
	for id, times := range c.All() {
		counts[id] = int32(times)
	}
	return counts
}

// Choice returns the edges that are used, in increasing order.
func (counts Counts) Choice() Choice {
	used := 0
	for _, times := range counts {
		used += int(min(times, 1))
	}
	c := Choice{Edges: make([]graph.EdgeID, 0, used)}
	for id, times := range counts {
		c.Add(graph.EdgeID(id), int(times))
	}
	return c
}
