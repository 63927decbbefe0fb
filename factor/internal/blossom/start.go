package blossom

// begin sets the duals, given doubled by the problem's vertex, and takes the edges that they call for.
func (e *engine) begin(duals []int64) {
	for v, x := range e.number {
		e.nodes[x].lazyDual = -duals[v]
	}
	e.takeEdges()
}

// takeEdges takes the edges that the duals demand, and then tight ones greedily.
func (e *engine) takeEdges() {
	for pass := range 2 {
		for v := range e.ground {
			l := &e.links[v]
			for id := l.end - 1; id >= l.first && (pass == 0 || l.need > 0); id-- {
				a := &e.arcs[id]
				if a.taken() {
					continue
				}
				slack := a.cost - e.nodes[v].lazyDual - e.nodes[a.head].lazyDual
				if slack < 0 || pass == 1 && slack == 0 && (a.head == e.ground || e.links[a.head].need > 0 && (a.head != v || l.need > 1)) {
					e.flip(id)
					l.need--
					e.links[a.head].need--
				}
			}
		}
	}
	for v := range e.ground {
		e.addNeed(v, 0)
	}
	e.measureReach()
}
