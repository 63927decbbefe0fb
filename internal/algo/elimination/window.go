package elimination

import (
	"math/rand/v2"
	"slices"
)

// widest returns the vertices with the most later neighbours, in a random order.
func (f *forest) widest(rng *rand.Rand) (widest []vertex) {
	for _, v := range f.order {
		if len(f.later(v)) == f.width {
			widest = append(widest, v)
		}
	}
	rng.Shuffle(len(widest), func(i, j int) { widest[i], widest[j] = widest[j], widest[i] })
	return widest
}

// windows returns up to most disjoint, connected parts of a complete forest, each
// grown from a seed through the widest vertices that are near it, to the given
// size. Each is in order of elimination, so its top is last.
func (f *forest) windows(seeds []vertex, size, most int, rng *rand.Rand) (windows [][]vertex) {
	taken, border := make([]bool, len(f.order)), newQueue(len(f.order))
	offer := func(v vertex) {
		if v != none && !taken[v] {
			border.set(v, rng.Int64N(int64(f.width+1))-4*int64(len(f.later(v))))
		}
	}
	for _, seed := range seeds {
		var window []vertex
		for offer(seed); len(border.heap) > 0; {
			if v := border.pop(); len(window) < size {
				taken[v], window = true, append(window, v)
				offer(f.parent[v])
				for child := f.firstChild[v]; child != none; child = f.nextSibling[child] {
					offer(child)
				}
			}
		}
		if len(window) > 1 {
			slices.SortFunc(window, func(u, v vertex) int { return int(f.rank[u] - f.rank[v]) })
			windows = append(windows, window)
			if len(windows) == most {
				break
			}
		}
	}
	return windows
}

// reordered returns the forest's order with each window, given in a new order,
// in the place of its top. All that hangs from a window comes before that.
func (f *forest) reordered(windows [][]vertex) []vertex {
	moved, atTop := make([]bool, len(f.order)), make(map[int32][]vertex, len(windows))
	for _, window := range windows {
		var top int32
		for _, v := range window {
			moved[v], top = true, max(top, f.rank[v])
		}
		atTop[top] = window
	}
	order := make([]vertex, 0, len(f.order))
	for i, v := range f.order {
		if moved[v] {
			order = append(order, atTop[int32(i)]...)
		} else {
			order = append(order, v)
		}
	}
	return order
}

// newAnnealer copies a window of a forest: some whole trees, or a connected part
// of one. Vertex i of the annealer is window[i]. The subtrees that hang from the
// window are eliminated for good, so each leaves a clique. If there are weights,
// by vertex of g, the size of a set is its total weight.
func newAnnealer(g *Graph, f *forest, window []vertex, weights []int32) *annealer {
	local := make(map[vertex]vertex, 2*len(window))
	for i, v := range window {
		local[v] = vertex(i)
	}
	inside := func(v vertex) bool { i, ok := local[v]; return ok && int(i) < len(window) }
	for _, v := range window {
		if !inside(f.parent[v]) {
			for _, w := range f.later(v) {
				local[w] = vertex(len(local))
			}
		}
	}
	words := len(local)/64 + 1
	a := &annealer{
		words: words, adjacent: make([]uint64, words*len(window)), later: make([]uint64, words*len(window)),
		nodes: filled(len(window), treeNode{none, none, none, 0}),
	}
	largest := len(local)
	if weights != nil {
		a.weights, largest = make([]int32, len(local)), 0
		for v, i := range local {
			a.weights[i], largest = weights[v], largest+int(weights[v])
		}
	}
	a.census, a.energy = make([]int32, largest+1), make([]int64, largest+1)
	include := func(set []uint64, vertices []vertex) {
		for _, w := range vertices {
			if i, ok := local[w]; ok {
				set[i>>6] |= 1 << (i & 63)
			}
		}
	}
	clique := make([]uint64, words)
	for i, v := range window {
		include(a.set(a.adjacent, vertex(i)), g.neighbours(v))
		include(a.set(a.later, vertex(i)), f.later(v))
		size := int32(len(f.later(v)))
		if weights != nil {
			size = a.weigh(a.set(a.later, vertex(i)))
		}
		a.nodes[i].size, a.width = size, max(a.width, size)
		a.census[size]++
		for child := f.firstChild[v]; child != none; child = f.nextSibling[child] {
			if inside(child) {
				a.attach(local[child], vertex(i))
				continue
			}
			clear(clique)
			include(clique, f.later(child))
			for _, w := range f.later(child) {
				if inside(w) {
					unite(a.set(a.adjacent, local[w]), clique)
				}
			}
		}
	}
	a.bestParent = make([]vertex, len(window))
	a.keep()
	return a
}
