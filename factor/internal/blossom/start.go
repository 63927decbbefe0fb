package blossom

import "slices"

// guessDuals sets the duals so that about the right number of edges pay at each vertex.
func (e *engine) guessDuals() {
	var keys []int64
	for v := range e.ground {
		keys = keys[:0]
		l := &e.links[v]
		for _, a := range e.arcs[l.first:l.end] {
			keys = append(keys, a.cost)
		}
		lo, _ := cut(keys, int(l.need))
		e.nodes[v].lazyDual = lo / 2
	}
	for sweep := Tune[0]; sweep >= 0; sweep-- {
		for v := range e.ground {
			keys = keys[:0]
			l := &e.links[v]
			for _, a := range e.arcs[l.first:l.end] {
				if a.head == v {
					keys = append(keys, a.cost/2)
				} else {
					keys = append(keys, a.cost-e.nodes[a.head].lazyDual)
				}
			}
			lo, hi := cut(keys, int(l.need))
			if sweep > 0 {
				lo += (hi - lo) * int64(Tune[1]) / 8
			}
			e.nodes[v].lazyDual = lo
		}
	}
}

func cut(keys []int64, k int) (lo, hi int64) {
	if len(keys) == 0 {
		return 0, 0
	}
	if k == 1 && len(keys) > 1 {
		lo, hi = never, never
		for _, key := range keys {
			lo, hi = min(lo, key), min(hi, max(lo, key))
		}
		return lo, hi
	}
	slices.Sort(keys)
	return keys[min(max(k-1, 0), len(keys)-1)], keys[min(k, len(keys)-1)]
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
