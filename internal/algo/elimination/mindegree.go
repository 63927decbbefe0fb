package elimination

// The minimum-degree heuristic, on a quotient graph (George and Liu): the clique
// that an elimination makes is kept as a list of its members, and swallowed when
// the first of them goes. No fill edge is ever stored.
//
// Degrees are updated lazily. A vertex waits in the bucket of a lower bound on
// its degree, and is counted afresh only when that bucket is the lowest. So a
// hub costs nothing while its neighbours are eliminated one by one.

type minDegree struct {
	g    *Graph
	gone []bool

	members   []vertex // of all cliques, one after another
	cliques   []clique
	holders   []holder
	firstHold []int32 // by vertex: its first holder, or -1

	buckets
	stamp []int // by vertex: the latest count that met it
	now   int
}

type clique struct{ from, to int } // in members; empty once swallowed

// holder is a link in the list of the cliques that hold a vertex.
type holder struct{ clique, next int32 }

// MinDegree always eliminates a vertex with the fewest neighbours. It gives up
// when that is more than maxWidth, or when the meter runs out.
func MinDegree(g *Graph, maxWidth int, meter *Meter) Ordering {
	n := g.Order()
	s := minDegree{
		g: g, gone: make([]bool, n), stamp: make([]int, n), buckets: newBuckets(n), firstHold: filled[int32](n, -1),
		members: make([]vertex, 0, g.Size()), holders: make([]holder, 0, g.Size()), cliques: make([]clique, 0, n),
	}
	for v := vertex(n) - 1; v >= 0; v-- {
		s.insert(v, int32(g.degree(v)))
	}
	o := Ordering{Vertices: make([]vertex, 0, n)}
	for len(o.Vertices) < n {
		v, from := s.lowest(), len(s.members)
		bound := int(s.key[v])
		if bound > maxWidth || bound == n-len(o.Vertices)-1 || len(s.holders) > maxHolders || !meter.Spend(s.gather(v)) {
			break
		}
		s.remove(v)
		if degree := len(s.members) - from; degree > bound {
			s.members = s.members[:from]
			s.insert(v, int32(degree))
			continue
		}
		s.eliminate(v, from)
		o.Vertices, o.Width = append(o.Vertices, v), max(o.Width, bound)
	}
	return o.finish(s.gone)
}

// maxHolders caps the total size of the bags, and so the memory, at a few gigabytes.
const maxHolders = 1 << 28

// gather appends the neighbours of v to members, and returns the effort.
func (s *minDegree) gather(v vertex) (effort int) {
	s.now++
	members, stamp, now := s.members, s.stamp, s.now
	stamp[v] = now
	for _, w := range s.g.neighbours(v) {
		if !s.gone[w] {
			stamp[w], members = now, append(members, w)
		}
	}
	for link := &s.firstHold[v]; *link >= 0; {
		h := &s.holders[*link]
		c := s.cliques[h.clique]
		if c.from == c.to {
			*link = h.next
			continue
		}
		for _, w := range members[c.from:c.to] {
			if stamp[w] != now {
				stamp[w], members = now, append(members, w)
			}
		}
		link, effort = &h.next, effort+c.to-c.from
	}
	s.members = members
	return 30 + 3*(effort+s.g.degree(v))
}

// eliminate makes a clique of members[from:], the neighbours of v.
func (s *minDegree) eliminate(v vertex, from int) {
	s.gone[v] = true
	for at := s.firstHold[v]; at >= 0; at = s.holders[at].next {
		s.cliques[s.holders[at].clique] = clique{}
	}
	neighbours := s.members[from:]
	for _, w := range neighbours {
		s.holders = append(s.holders, holder{int32(len(s.cliques)), s.firstHold[w]})
		s.firstHold[w] = int32(len(s.holders) - 1)
		s.remove(w)
		s.insert(w, max(s.key[w], int32(len(neighbours)))-1)
	}
	s.cliques = append(s.cliques, clique{from, len(s.members)})
}

// buckets is a queue of vertices by small keys. Among equals, the last in is the
// first out.
type buckets struct {
	key        []int32  // by vertex
	first      []vertex // by key
	next, prev []vertex // by vertex
	least      int32    // no key is lower
}

func newBuckets(n int) buckets {
	return buckets{key: make([]int32, n), first: filled(n, none), next: make([]vertex, n), prev: make([]vertex, n)}
}

func (b *buckets) insert(v vertex, key int32) {
	next := b.first[key]
	b.key[v], b.next[v], b.prev[v], b.first[key] = key, next, none, v
	if next != none {
		b.prev[next] = v
	}
	b.least = min(b.least, key)
}

func (b *buckets) remove(v vertex) {
	next, prev := b.next[v], b.prev[v]
	if next != none {
		b.prev[next] = prev
	}
	if prev != none {
		b.next[prev] = next
	} else {
		b.first[b.key[v]] = next
	}
}

// lowest returns a vertex of the least key. There must be one.
func (b *buckets) lowest() vertex {
	for b.first[b.least] == none {
		b.least++
	}
	return b.first[b.least]
}
