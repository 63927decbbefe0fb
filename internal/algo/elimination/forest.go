package elimination

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// forest is the elimination tree of each component, for the vertices of an
// ordering up to some point. A vertex's parent is the first to go of its later
// neighbours, which are those it has when its turn comes.
type forest struct {
	order                   []vertex
	rank                    []int32 // by vertex: its place in order
	parent                  []vertex
	firstChild, nextSibling []vertex
	start                   []int // by rank, and one more: where its later neighbours begin
	neighbours              []vertex
	width                   int
}

// newForest eliminates the first count vertices of the order, in time linear in
// the size of g and of their bags.
func newForest(g *Graph, order []vertex, count int) *forest {
	n := g.Order()
	f := &forest{
		order: order, rank: make([]int32, n), parent: filled(n, none), firstChild: filled(n, none), nextSibling: filled(n, none),
		start: make([]int, 1, count+1), neighbours: make([]vertex, 0, g.Size()),
	}
	for i, v := range order {
		f.rank[v] = int32(i)
	}
	listedBy := filled(n, none)
	for i, v := range order[:count] {
		take := func(candidates []vertex) {
			for _, w := range candidates {
				if listedBy[w] != v && int(f.rank[w]) > i {
					listedBy[w], f.neighbours = v, append(f.neighbours, w)
					if f.parent[v] == none || f.rank[w] < f.rank[f.parent[v]] {
						f.parent[v] = w
					}
				}
			}
		}
		take(g.neighbours(v))
		for child := f.firstChild[v]; child != none; child = f.nextSibling[child] {
			take(f.later(child))
		}
		f.start = append(f.start, len(f.neighbours))
		f.width = max(f.width, len(f.later(v)))
		if p := f.parent[v]; p != none {
			f.nextSibling[v], f.firstChild[p] = f.firstChild[p], v
		}
	}
	return f
}

func (f *forest) later(v vertex) []vertex {
	return f.neighbours[f.start[f.rank[v]]:f.start[f.rank[v]+1]]
}

// Bags returns the tree decomposition of an ordering, with each bag sorted. No
// bag outside the core is part of another. Each link goes from a bag to a later
// one, and the first bag is the root.
func Bags(g *Graph, o Ordering) (bags [][]graph.Vertex, links [][2]int) {
	count := g.Order() - o.Core
	f := newForest(g, o.Vertices, count)
	home := make([]int32, g.Order()) // by vertex: a bag that holds it and its later neighbours
	size := make([]int, 0, count+1)  // by bag
	first := make([]vertex, 0, count+1)
	if o.Core > 0 || count == 0 {
		size, first = append(size, o.Core), append(first, none)
	}
	// From the top down, a vertex whose later neighbours are all of a bag joins it.
	for _, v := range slices.Backward(o.Vertices[:count]) {
		above := 0
		if p := f.parent[v]; p != none {
			above = int(home[p])
			if len(f.later(v)) == size[above] && (first[above] == p || first[above] == none) {
				home[v], first[above] = int32(above), v
				size[above]++
				continue
			}
		}
		if len(size) > 0 {
			links = append(links, [2]int{above, len(size)})
		}
		home[v], size, first = int32(len(size)), append(size, len(f.later(v))+1), append(first, v)
	}
	total := 0
	for _, s := range size {
		total += s
	}
	members := make([]vertex, 0, total)
	for _, v := range first {
		from := len(members)
		if v == none {
			members = append(members, o.Vertices[count:]...)
		} else {
			members = append(append(members, v), f.later(v)...)
		}
		slices.Sort(members[from:])
		bags = append(bags, slices.Clip(members[from:]))
	}
	return bags, links
}
