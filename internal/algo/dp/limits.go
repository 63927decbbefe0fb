package dp

import (
	"context"
	"math"
	"math/bits"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/elimination"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

// Limits bound the cost of a plan. Both must be positive, and may be infinite.
type Limits struct{ Work, Bytes float64 }

// MaxBytes is the highest limit on memory. Up to it, two indices fit in a tag.
const MaxBytes = min(64<<30, math.MaxInt/2)

func (l Limits) allow(c Cost) bool { return c.Work <= l.Work && c.Bytes <= l.Bytes }

// leastCost is a low estimate for any plan of the given width. The widest step
// tries two pairs of states or more for each of its rows, and one of its three
// tables has two thirds of those rows as axes.
func leastCost(width int) Cost {
	rows := min(width+1, 1000) // more would overflow
	return Cost{width, math.Ldexp(1, rows), math.Ldexp(8, 2*rows/3)}
}

// maxWidth returns the greatest width that could be within the limits.
func (l Limits) maxWidth() (width int) {
	for l.allow(leastCost(width + 1)) {
		width++
	}
	return width
}

// Refusal is the error for an instance whose plans are all beyond the limits.
type Refusal struct {
	Cost // of the best plan found
	// AtLeast says that planning stopped as soon as the limits were out of reach.
	AtLeast bool
}

func (*Refusal) Error() string { return "the instance is too wide" }

// Sizes that decide how a graph is screened.
const (
	minScreened       = 500     // edges; a plan for fewer costs next to nothing
	minScreenedForced = 200_000 // without a limit on work: a plan for fewer gives a better message
	minRegions        = 96
	maxRegions        = 1024
)

// Screen returns a [*Refusal] for most graphs that are far too wide, in three quick
// passes over the edges. It contracts the graph to a few hundred connected
// regions. That cannot raise the treewidth, so if minimum degree finds even this
// minor too wide, planning would be in vain.
func Screen(ctx context.Context, g *graph.Graph, limits Limits) error {
	if len(g.Edges) < minScreened || math.IsInf(limits.Work, 1) && len(g.Edges) < minScreenedForced {
		return nil
	}
	maxWidth := limits.maxWidth()
	o := elimination.MinDegree(contract(g), maxWidth, elimination.NewMeter(ctx, elimination.Unlimited))
	if ctx.Err() != nil || o.Width <= maxWidth {
		return ctx.Err()
	}
	return &Refusal{leastCost(maxWidth + 1), true}
}

// contract returns a minor of g, less its loose vertices, on maxRegions or fewer.
func contract(g *graph.Graph) *elimination.Graph {
	size, loose := make([]int32, g.Order()), make([]bool, g.Order()) // size is by root, but counts degrees first
	for _, e := range g.Edges {
		size[e.U]++
		size[e.V]++
	}
	for v, degree := range size {
		loose[v], size[v] = looseCounter(reachable(g.Domains[v], int(degree)), int(degree)) != nil, 1
	}
	// First regions grow up to twice the least size. Then each that is still
	// too small joins any neighbour, and the edges between the others are noted.
	regions := unionfind.New[graph.Vertex](g.Order())
	most := min(max(g.Order()/8, minRegions), maxRegions)
	least := int32((g.Order() + most - 1) / most)
	for _, e := range g.Edges {
		if u, v := regions.Find(e.U), regions.Find(e.V); u != v && size[u]+size[v] <= 2*least && !loose[u] && !loose[v] {
			regions.Union(u, v)
			size[min(u, v)], size[max(u, v)] = size[u]+size[v], 0
		}
	}
	number, count := make([]uint16, g.Order()), 0 // by region: from 1, if it is large enough
	for v := range size {
		if size[v] >= least && !loose[v] {
			count++
			number[v] = uint16(count)
		}
	}
	words := count/64 + 1
	joined := make([]uint64, (count+1)*words)
	for _, e := range g.Edges {
		u, v := regions.Find(e.U), regions.Find(e.V)
		if number[u] < number[v] {
			u, v = v, u
		}
		if u == v {
			continue
		}
		if number[v] > 0 {
			joined[int(number[u])*words+int(number[v]/64)] |= 1 << (number[v] % 64)
		} else if number[u] > 0 && !loose[v] {
			regions.Union(u, v)
			number[v] = number[u] // either may be the root now
		}
	}
	var edges [][2]graph.Vertex
	for i, word := range joined {
		for ; word != 0; word &= word - 1 {
			edges = append(edges, [2]graph.Vertex{graph.Vertex(i/words - 1), graph.Vertex(i%words*64 + bits.TrailingZeros64(word) - 1)})
		}
	}
	return elimination.NewGraph(count, edges)
}
