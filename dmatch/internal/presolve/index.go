package presolve

// The edges at the vertices whose rows fire.
//
// Often only a few rows fire, and an index of the whole graph would cost more than all
// the rest of the propagation. So the edges of the rows that wait are first gathered in
// a scan. The whole graph is indexed once that has been done a few times, or if those
// rows hold much of it.

import "github.com/gfactor/gfactor/graph"

const (
	maxScans = 3
	// A scan gathers at most one edge in so many.
	scanSparsity = 16
)

// index finds the edges at a vertex. The zero value has not looked at the graph yet.
type index struct {
	whole    *graph.Incidence
	gathered map[graph.Vertex][]graph.EdgeID // by the last scan
	scans    int
}

// edgesAt returns the edges at v in increasing order. The vertex belongs to a row in the queue.
func (r *Residual) edgesAt(v graph.Vertex) []graph.EdgeID {
	if edges, ok := r.gathered[v]; ok {
		return edges
	}
	if r.whole == nil {
		if r.scans < maxScans && r.fewWait() {
			r.scan()
			return r.gathered[v]
		}
		r.whole, r.gathered = new(r.g.Incidence()), nil
	}
	return r.whole.At(v)
}

// fewWait reports whether the rows in the queue have a small part of the edges.
func (r *Residual) fewWait() bool {
	room := int64(len(r.g.Edges) / scanSparsity)
	for i := 0; i < len(r.queue) && room >= 0; i++ {
		room -= r.sums[r.queue[i]].free
	}
	return room >= 0
}

// scan gathers the edges of the rows in the queue.
func (r *Residual) scan() {
	r.scans++
	r.gathered = map[graph.Vertex][]graph.EdgeID{}
	wanted := make([]bool, r.g.Order())
	for _, row := range r.queue {
		for v := range VerticesOf(r.g, row) {
			wanted[v], r.gathered[v] = true, nil
		}
	}
	for id, e := range r.g.Edges {
		if wanted[e.U] {
			r.gathered[e.U] = append(r.gathered[e.U], graph.EdgeID(id))
		}
		if wanted[e.V] {
			r.gathered[e.V] = append(r.gathered[e.V], graph.EdgeID(id))
		}
	}
}
