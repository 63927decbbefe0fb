package elimination

import "math/rand/v2"

// No minor of a graph has a least degree above the graph's treewidth. So contract
// a vertex of least degree into the neighbour with which it has the fewest others
// in common, again and again, and note the highest least degree (MMD+, of
// Bodlaender, Koster and Wolle).
//
// To refute a width k, more is allowed: two vertices with over k common
// neighbours share a bag in every decomposition of width k, so they can be joined
// by an edge (their LBN+).

// Degeneracy is a weak lower bound on the treewidth, from deleting vertices
// instead. It takes linear time.
func Degeneracy(g *Graph, meter *Meter) (bound int) {
	b, gone := newBuckets(g.Order()), make([]bool, g.Order())
	for v := range vertex(g.Order()) {
		b.insert(v, int32(g.degree(v)))
	}
	for range gone {
		v := b.lowest()
		b.remove(v)
		gone[v], bound = true, max(bound, int(b.key[v]))
		for _, w := range g.neighbours(v) {
			if !gone[w] {
				b.remove(w)
				b.insert(w, b.key[w]-1)
			}
		}
		if !meter.Spend(5 * g.degree(v)) {
			break
		}
	}
	return bound
}

// contractionBound returns a lower bound on the treewidth of g, which is weaker
// if the meter runs out. If refuting is positive, it tries only to show that the
// treewidth is more than that, and returns refuting+1 if so, and else 0.
func contractionBound(g *Graph, refuting int, rng *rand.Rand, meter *Meter) (bound int) {
	d := newDynamic(g, meter)
	if d == nil {
		return 0
	}
	const tieBits = 20
	q := newQueue(g.Order())
	update := func(v vertex) { q.set(v, int64(d.degree[v])<<tieBits|rng.Int64N(1<<tieBits)) }
	var improver improver
	if refuting > 0 {
		improver = newImprover(d, refuting, update)
	}
	for v := range vertex(g.Order()) {
		update(v)
	}
	for v := vertex(0); refuting > 0 && int(v) < g.Order(); v++ {
		if !meter.Spend(improver.improve(v)) {
			return 0
		}
	}
	for d.left > max(bound, refuting)+1 {
		v := q.pop()
		if degree := int(d.degree[v]); refuting == 0 {
			bound = max(bound, degree)
		} else if degree > refuting {
			return refuting + 1
		}
		into, effort := d.leastCommon(v)
		for _, w := range d.contract(v, into) {
			update(w)
		}
		if into != none && refuting > 0 {
			effort += improver.improve(into)
		}
		if !meter.Spend(effort) {
			break
		}
	}
	return bound
}

// leastCommon returns the neighbour of v that has the fewest neighbours in common
// with it, and among those the least degree; or none.
func (d *dynamic) leastCommon(v vertex) (best vertex, effort int) {
	neighbours := d.neighbours(v)
	best, fewest := none, len(neighbours)
	for _, a := range neighbours {
		common := 0
		for _, b := range neighbours {
			if d.adjacent(a, b) {
				common++
			}
		}
		if common < fewest || common == fewest && d.degree[a] < d.degree[best] {
			best, fewest = a, common
		}
	}
	return best, len(neighbours) * (40 + d.lookup*len(neighbours))
}

// improver adds the edges that every decomposition of some width must cover.
type improver struct {
	*dynamic
	width   int32
	changed func(vertex)
	paths   []int32 // by vertex: the paths of two edges to it; 0 between calls
	met     []vertex
}

func newImprover(d *dynamic, width int, changed func(vertex)) improver {
	return improver{dynamic: d, width: int32(width), changed: changed, paths: make([]int32, len(d.gone))}
}

// improve adds such edges at v, and returns the effort.
func (m *improver) improve(v vertex) (effort int) {
	if m.degree[v] <= m.width {
		return 1
	}
	for _, u := range m.neighbours(v) {
		for _, w := range m.neighbours(u) {
			m.paths[w]++
			if m.paths[w] == 1 {
				m.met = append(m.met, w)
			}
		}
		effort += 3 * int(m.degree[u])
	}
	for _, w := range m.met {
		if m.paths[w] > m.width && w != v && !m.adjacent(v, w) {
			m.link(v, w)
			m.changed(v)
			m.changed(w)
		}
		m.paths[w] = 0
	}
	m.met = m.met[:0]
	return effort
}
