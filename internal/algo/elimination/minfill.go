package elimination

import "math/rand/v2"

// The minimum-fill heuristic eliminates the vertex whose neighbours lack the
// fewest edges among them. Those counts are kept exact by updating them for each
// edge that is added and each vertex that goes, at the cost of one intersection
// of two neighbourhoods for each edge, old or new.

type minFill struct {
	*dynamic
	meter   *Meter
	fill    []int64 // by vertex: the pairs of its neighbours that are not adjacent
	changed []vertex
	isStale []bool // by vertex: it is in changed
	shared  []vertex
}

// MinFill breaks ties at random. It gives up when the width would pass maxWidth,
// or when the meter runs out.
func MinFill(g *Graph, rng *rand.Rand, maxWidth int, meter *Meter) Ordering {
	n := g.Order()
	s := minFill{dynamic: newDynamic(g, meter), meter: meter, fill: make([]int64, n), isStale: make([]bool, n)}
	if s.dynamic == nil || !s.countFill() {
		return Trivial(g)
	}
	const tieBits = 20
	o, q, ties := Ordering{Vertices: make([]vertex, 0, n)}, newQueue(n), make([]int64, n)
	for v := range ties {
		ties[v] = rng.Int64N(1 << tieBits)
	}
	for s.left > 0 {
		for _, v := range s.changed {
			s.isStale[v] = false
			if !s.gone[v] {
				q.set(v, min(s.fill[v], 1<<40)<<tieBits|ties[v])
			}
		}
		meter.Spend(20 * len(s.changed))
		s.changed = s.changed[:0]
		v := q.pop()
		degree := int(s.degree[v])
		if degree > maxWidth || !s.eliminate(v) {
			break
		}
		o.Vertices, o.Width = append(o.Vertices, v), max(o.Width, degree)
	}
	return o.finish(s.gone)
}

func (s *minFill) add(v vertex, change int64) {
	s.fill[v] += change
	if !s.isStale[v] {
		s.isStale[v], s.changed = true, append(s.changed, v)
	}
}

// discount takes the pair u, v off the fill of their common neighbours. It
// returns the number of those, and whether the work may go on.
func (s *minFill) discount(u, v vertex) (common int64, ok bool) {
	var effort int
	s.shared, effort = s.common(s.shared[:0], u, v)
	for _, w := range s.shared {
		s.add(w, -1)
	}
	return int64(len(s.shared)), s.meter.Spend(effort)
}

func (s *minFill) countFill() bool {
	for v := range vertex(len(s.fill)) {
		degree := int64(s.degree[v])
		s.add(v, degree*(degree-1)/2)
		for _, w := range s.neighbours(v) {
			if w < v {
				continue
			}
			if _, ok := s.discount(v, w); !ok {
				return false
			}
		}
	}
	return true
}

// eliminate leaves v in the graph if the meter runs out.
func (s *minFill) eliminate(v vertex) bool {
	neighbours := s.neighbours(v)
	for i := 0; s.fill[v] > 0; i++ {
		a := neighbours[i]
		s.meter.Spend(s.lookup * (len(neighbours) - i))
		for _, b := range neighbours[i+1:] {
			if s.adjacent(a, b) {
				continue
			}
			common, ok := s.discount(a, b)
			if !ok {
				return false
			}
			s.add(a, int64(s.degree[a])-common)
			s.add(b, int64(s.degree[b])-common)
			s.link(a, b)
		}
	}
	// Now v misses just those neighbours of w that are outside its clique.
	for _, w := range neighbours {
		s.add(w, int64(len(neighbours))-int64(s.degree[w]))
	}
	s.contract(v, none)
	return true
}
