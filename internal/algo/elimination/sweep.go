package elimination

import "slices"

// A sweep eliminates a connected region that grows from one end of the graph,
// always by the vertex that adds the fewest others to its front. The result is a
// path decomposition. On long, thin graphs that is narrower than what minimum
// degree finds, and a dynamic program needs no joins on it. The cost is
// O(edges + vertices × width).

type sweep struct {
	g       *Graph
	front   []vertex // oldest first
	reached []bool   // by vertex: it is or was in the front
	outside []int32  // by vertex: its neighbours that are not reached
	found   []bool   // by vertex: the search for an end has met it
	queue   []vertex
}

// Sweep crosses each component from an end that is far from its first vertex. It
// gives up when the width would pass maxWidth, or when the meter runs out.
func Sweep(g *Graph, maxWidth int, meter *Meter) Ordering {
	n := g.Order()
	s := sweep{g: g, reached: make([]bool, n), outside: make([]int32, n), found: make([]bool, n), queue: make([]vertex, 0, n)}
	for v := range vertex(n) {
		s.outside[v] = int32(g.degree(v))
	}
	o, gone := Ordering{Vertices: make([]vertex, 0, n)}, make([]bool, n)
	meter.Spend(3 * g.Size())
	for first := range vertex(n) {
		if !s.reached[first] {
			s.reach(s.farEnd(first))
		}
		for len(s.front) > 0 {
			at := s.cheapest()
			v := s.front[at]
			width := len(s.front) - 1 + int(s.outside[v])
			if width > maxWidth || !meter.Spend(10+width+4*g.degree(v)) {
				return o.finish(gone)
			}
			s.front = slices.Delete(s.front, at, at+1)
			for _, w := range g.neighbours(v) {
				if !s.reached[w] {
					s.reach(w)
				}
			}
			o.Vertices, o.Width, gone[v] = append(o.Vertices, v), max(o.Width, width), true
		}
	}
	return o
}

// farEnd returns a vertex of least degree among the farthest from v.
func (s *sweep) farEnd(v vertex) vertex {
	queue, level := append(s.queue[:0], v), 0
	s.found[v] = true
	for {
		end := len(queue)
		for _, u := range queue[level:end] {
			for _, w := range s.g.neighbours(u) {
				if !s.found[w] {
					s.found[w], queue = true, append(queue, w)
				}
			}
		}
		if len(queue) == end {
			return slices.MinFunc(queue[level:], func(a, b vertex) int { return s.g.degree(a) - s.g.degree(b) })
		}
		level = end
	}
}

func (s *sweep) reach(v vertex) {
	s.reached[v], s.front = true, append(s.front, v)
	for _, w := range s.g.neighbours(v) {
		s.outside[w]--
	}
}

// cheapest returns the place in the front of the vertex to eliminate next.
func (s *sweep) cheapest() (at int) {
	least := s.outside[s.front[0]]
	for i, v := range s.front {
		if s.outside[v] < least {
			at, least = i, s.outside[v]
		}
	}
	return at
}
