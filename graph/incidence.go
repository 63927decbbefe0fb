package graph

// Incidence lists the edges at each vertex of a graph, as it was when
// [Graph.Incidence] was called.
type Incidence struct {
	start []int32 // by vertex, and one more: where its edges begin
	edges []EdgeID
}

// Incidence indexes the edges of a valid graph by vertex, in linear time.
func (g *Graph) Incidence() Incidence {
	if g == nil {
		return Incidence{}
	}
	start := make([]int32, g.Order()+2)
	for _, e := range g.Edges {
		start[e.U+2]++
		start[e.V+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	edges := make([]EdgeID, 2*len(g.Edges))
	for id, e := range g.Edges {
		edges[start[e.U+1]] = EdgeID(id)
		start[e.U+1]++
		edges[start[e.V+1]] = EdgeID(id)
		start[e.V+1]++
	}
	return Incidence{start[:g.Order()+1], edges}
}

// At returns the edges at v in increasing order. A loop is listed twice, so the
// length is v's degree. The caller must not change the slice.
func (in Incidence) At(v Vertex) []EdgeID {
	if v < 0 || int(v)+1 >= len(in.start) {
		return nil
	}
	return in.edges[in.start[v]:in.start[v+1]]
}
