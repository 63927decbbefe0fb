package elimination

import "slices"

// dynamic is a simple graph that loses vertices and gains edges. Removal is lazy
// and adjacency is looked up, so that no operation has to scan a hub.
type dynamic struct {
	lists  [][]vertex // by vertex: its neighbours, and some that are gone
	degree []int32
	gone   []bool
	left   int // vertices

	// A small graph has a matrix of bits, and a large one a set of pairs.
	matrix []uint64
	pairs  map[uint64]struct{}
	lookup int // the effort of adjacent
}

const (
	maxMatrixOrder = 1 << 13
	hashEffort     = 40
)

// newDynamic copies g. If the meter runs out it returns nil.
func newDynamic(g *Graph, meter *Meter) *dynamic {
	n := g.Order()
	if n > maxMatrixOrder && meter.Left() < hashEffort*int64(g.Size()) {
		return nil
	}
	d := &dynamic{lists: make([][]vertex, n), degree: make([]int32, n), gone: make([]bool, n), left: n}
	if n <= maxMatrixOrder {
		d.matrix, d.lookup = make([]uint64, n*n/64+1), 2
	} else {
		d.pairs, d.lookup = map[uint64]struct{}{}, hashEffort
	}
	all := slices.Clone(g.adjacent)
	for v := range vertex(n) {
		d.lists[v], d.degree[v] = slices.Clip(all[g.start[v]:g.start[v+1]]), int32(g.degree(v))
		for _, w := range d.lists[v] {
			if v < w {
				d.record(v, w)
			}
		}
		if !meter.Spend(10 + d.lookup*g.degree(v)) {
			return nil
		}
	}
	return d
}

func (d *dynamic) key(u, v vertex) uint64 {
	return uint64(min(u, v))*uint64(len(d.gone)) + uint64(max(u, v))
}

func (d *dynamic) record(u, v vertex) {
	if key := d.key(u, v); d.matrix != nil {
		d.matrix[key/64] |= 1 << (key % 64)
	} else {
		d.pairs[key] = struct{}{}
	}
}

// adjacent applies to vertices that are not gone.
func (d *dynamic) adjacent(u, v vertex) bool {
	key := d.key(u, v)
	if d.matrix != nil {
		return d.matrix[key/64]>>(key%64)&1 != 0
	}
	_, ok := d.pairs[key]
	return ok
}

// neighbours is valid until v gains an edge.
func (d *dynamic) neighbours(v vertex) []vertex {
	if len(d.lists[v]) > int(d.degree[v]) {
		d.lists[v] = slices.DeleteFunc(d.lists[v], func(w vertex) bool { return d.gone[w] })
	}
	return d.lists[v]
}

// link adds an edge that is not there yet.
func (d *dynamic) link(u, v vertex) {
	d.record(u, v)
	d.lists[u], d.lists[v] = append(d.lists[u], v), append(d.lists[v], u)
	d.degree[u]++
	d.degree[v]++
}

// contract removes v, and joins its other neighbours to the neighbour into, or to
// nothing if that is none. It returns the neighbours.
func (d *dynamic) contract(v, into vertex) []vertex {
	neighbours := d.neighbours(v)
	d.gone[v] = true
	d.left--
	for _, w := range neighbours {
		d.degree[w]--
		if into != none && w != into && !d.adjacent(into, w) {
			d.link(into, w)
		}
	}
	return neighbours
}

// common appends the common neighbours of u and v, and returns the effort too.
func (d *dynamic) common(found []vertex, u, v vertex) (_ []vertex, effort int) {
	if d.degree[u] > d.degree[v] {
		u, v = v, u
	}
	for _, w := range d.neighbours(u) {
		if d.adjacent(v, w) {
			found = append(found, w)
		}
	}
	return found, 5 + d.lookup*int(d.degree[u])
}

// remainder returns the graph on the vertices that are left, and what each was
// called in d.
func (d *dynamic) remainder() (g *Graph, original []vertex) {
	renamed := make([]vertex, len(d.gone))
	for v, isGone := range d.gone {
		if !isGone {
			renamed[v], original = vertex(len(original)), append(original, vertex(v))
		}
	}
	g = &Graph{start: make([]int, 1, d.left+1)}
	for _, v := range original {
		for _, w := range d.neighbours(v) {
			g.adjacent = append(g.adjacent, renamed[w])
		}
		g.start = append(g.start, len(g.adjacent))
	}
	return g, original
}
