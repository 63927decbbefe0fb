// Package elimination orders the vertices of a graph so that its tree
// decomposition is narrow.
//
// To eliminate a vertex is to remove it and join all its neighbours. The vertex
// and those neighbours are its bag, and the width of an ordering is the most
// neighbours that any vertex has when its turn comes. The least width of any
// ordering is the treewidth.
package elimination

import (
	"context"
	"math"

	"github.com/gfactor/gfactor/graph"
)

type vertex = graph.Vertex

const none vertex = -1

// Graph is a simple undirected graph that never changes.
type Graph struct {
	start    []int // by vertex, and one more: where its neighbours begin
	adjacent []vertex
}

// NewGraph returns the graph on n vertices with the given edges, less loops and
// repeats.
func NewGraph(n int, edges [][2]graph.Vertex) *Graph {
	start := make([]int, n+2)
	for _, e := range edges {
		start[e[0]+2]++
		start[e[1]+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	adjacent := make([]vertex, 2*len(edges))
	for _, e := range edges {
		adjacent[start[e[0]+1]] = e[1]
		start[e[0]+1]++
		adjacent[start[e[1]+1]] = e[0]
		start[e[1]+1]++
	}
	listedBy, kept := filled(n, none), 0
	for v := range vertex(n) {
		all := adjacent[start[v]:start[v+1]]
		start[v], listedBy[v] = kept, v
		for _, w := range all {
			if listedBy[w] != v {
				listedBy[w], adjacent[kept] = v, w
				kept++
			}
		}
	}
	start[n] = kept
	return &Graph{start[:n+1], adjacent[:kept]}
}

// Order returns the number of vertices.
func (g *Graph) Order() int { return len(g.start) - 1 }

// Size returns the number of vertices plus twice that of edges: the cost of one
// pass over g.
func (g *Graph) Size() int { return g.Order() + len(g.adjacent) }

func (g *Graph) neighbours(v vertex) []vertex { return g.adjacent[g.start[v]:g.start[v+1]] }

func (g *Graph) degree(v vertex) int { return g.start[v+1] - g.start[v] }

// Ordering is an order of elimination.
type Ordering struct {
	Vertices []graph.Vertex // every vertex, once
	// Core is how many vertices at the end share one bag. A heuristic that gives
	// up leaves all that remain there.
	Core  int
	Width int
}

// Trivial returns the ordering that puts all of g into one bag.
func Trivial(g *Graph) Ordering { return Ordering{}.finish(make([]bool, g.Order())) }

// finish puts the vertices that are not yet in o into its core.
func (o Ordering) finish(gone []bool) Ordering {
	o.Core = len(gone) - len(o.Vertices)
	o.Width = max(o.Width, o.Core-1)
	for v, isGone := range gone {
		if !isGone {
			o.Vertices = append(o.Vertices, vertex(v))
		}
	}
	return o
}

// Meter rations effort, counted in steps of about a nanosecond, and watches a
// context. Until that ends, what is done within a limit does not depend on the
// clock. It serves one goroutine.
type Meter struct {
	ctx                    context.Context
	spent, limit, nextPoll int64
}

// Unlimited is a limit on effort that is never reached.
const Unlimited = math.MaxInt64

// NewMeter returns a meter that runs out after limit steps, or when ctx ends.
func NewMeter(ctx context.Context, limit int64) *Meter { return &Meter{ctx: ctx, limit: limit} }

// Spend records effort, and reports whether the work may go on.
func (m *Meter) Spend(steps int) bool {
	const pollEvery = 1 << 17
	m.spent += int64(steps)
	if m.spent >= m.nextPoll {
		m.nextPoll = m.spent + pollEvery
		if m.ctx.Err() != nil {
			m.limit = -1
		}
	}
	return m.spent <= m.limit
}

// Spent returns the effort so far.
func (m *Meter) Spent() int64 { return m.spent }

// Left returns the effort that may still be spent.
func (m *Meter) Left() int64 { return m.limit - m.spent }

// within runs a part of the work, which may spend no more than limit.
func (m *Meter) within(limit int64, part func(*Meter)) {
	inner := NewMeter(m.ctx, min(limit, m.Left()))
	part(inner)
	m.charge(inner.spent)
}

// charge records effort that other meters counted. The next Spend looks at the
// context, which may have stopped them.
func (m *Meter) charge(steps int64) { m.spent, m.nextPoll = m.spent+steps, 0 }

func filled[T any](n int, value T) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = value
	}
	return s
}
