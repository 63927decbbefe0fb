package factor

// The alternating forest of a largest matching.
//
// Each vertex without a mate is the root of a tree. An edge from an outer vertex to an unreached
// one makes that inner, and its mate outer. An edge between two outer vertices closes a blossom,
// whose inner vertices become outer too. It never joins two trees, as the matching is largest.
// No path is ever flipped, so a blossom is only a set with a base. The cost is O(m log n).
//
// Source: Edmonds, "Paths, trees, and flowers".

import (
	"context"

	"github.com/gfactor/gfactor/graph"
)

type forestLabel int8

const (
	unreachedVertex forestLabel = iota
	outerVertex
	innerVertex
)

type alternatingForest struct {
	g         *graph.Graph
	incidence graph.Incidence
	matching  []graph.EdgeID

	// By vertex:
	mates   []graph.Vertex
	labels  []forestLabel
	parents []graph.Vertex // of an inner vertex: the outer one that reached it
	towards []graph.Vertex // a vertex of its blossom that is nearer to the base, or itself
	visits  []int32        // the last blossom in whose search it was passed, from 1

	blossoms int32
	queue    []graph.Vertex // the outer vertices
}

// growAlternatingForest finds a largest matching of a valid graph, and grows its forest.
func growAlternatingForest(ctx context.Context, g *graph.Graph) (*alternatingForest, error) {
	n := g.Order()
	plain := graph.New(n)
	plain.Edges, plain.Capacities = g.Edges, g.Capacities
	s, err := Solve(ctx, plain, Options{Objective: BySize})
	if err != nil {
		return nil, err
	}
	f := &alternatingForest{
		g: g, incidence: g.Incidence(), matching: s.Edges, mates: g.Mates(s.Edges), labels: make([]forestLabel, n),
		parents: make([]graph.Vertex, n), towards: make([]graph.Vertex, n), visits: make([]int32, n),
	}
	for v := range graph.Vertex(n) {
		f.towards[v] = v
		if f.mates[v] == graph.NoMate {
			f.makeOuter(v)
		}
	}
	for i := 0; i < len(f.queue); i++ {
		f.scan(f.queue[i])
	}
	return f, nil
}

func (f *alternatingForest) makeOuter(v graph.Vertex) {
	f.labels[v], f.queue = outerVertex, append(f.queue, v)
}

func (f *alternatingForest) scan(u graph.Vertex) {
	for _, id := range f.incidence.At(u) {
		switch v := f.g.Edges[id].Other(u); {
		case f.g.Capacity(id) == 0:
		case f.labels[v] == unreachedVertex:
			f.labels[v], f.parents[v] = innerVertex, u
			f.makeOuter(f.mates[v])
		case f.labels[v] == outerVertex && f.baseOf(u) != f.baseOf(v):
			f.shrink(f.baseOf(u), f.baseOf(v))
		}
	}
}

func (f *alternatingForest) baseOf(v graph.Vertex) graph.Vertex {
	for f.towards[v] != v {
		f.towards[v] = f.towards[f.towards[v]]
		v = f.towards[v]
	}
	return v
}

// above returns the base of the next outer blossom up the tree from one that is not the root.
func (f *alternatingForest) above(base graph.Vertex) graph.Vertex {
	return f.baseOf(f.parents[f.mates[base]])
}

// shrink makes one blossom of the paths from two bases up to where they meet.
func (f *alternatingForest) shrink(a, b graph.Vertex) {
	// Climbing both paths in turns overshoots by no more than the blossom's length.
	f.blossoms++
	top, other := a, b
	for top == graph.NoMate || f.visits[top] != f.blossoms {
		if top != graph.NoMate {
			f.visits[top] = f.blossoms
			if f.mates[top] == graph.NoMate {
				top = graph.NoMate
			} else {
				top = f.above(top)
			}
		}
		top, other = other, top
	}
	for _, base := range [...]graph.Vertex{a, b} {
		for ; base != top; base = f.above(base) {
			f.towards[base], f.towards[f.mates[base]] = top, top
			f.makeOuter(f.mates[base])
		}
	}
}
