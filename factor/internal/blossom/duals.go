package blossom

import "github.com/gfactor/gfactor/graph"

// optimum opens every blossom, from the outside in, and returns the edges and
// the duals. It uses the engine up.
func (e *engine) optimum() *Solution {
	s := &Solution{Duals: make([]int64, e.ground)}
	for v := range s.Duals {
		s.Duals[v] = -e.nodes[v].lazyDual
	}
	isBase := e.openAll(s)
	s.Edges = make([]graph.EdgeID, 0, e.countTaken())
	for id, a := range e.arcOf {
		if e.arcs[a].taken() {
			s.Edges = append(s.Edges, graph.EdgeID(id))
		}
	}
	if len(s.Sets) == 0 {
		s.Innermost = nil
		return s
	}
	sets := newLaminar(s.Sets)
	for id, a := range e.arcOf {
		edge, half := e.problem.Edges[id], &e.arcs[a]
		u, v := s.Innermost[edge.U], s.Innermost[edge.V]
		if u == v {
			continue
		}
		if half.taken() != isBase.has(a) && u >= 0 && !sets.holds(u, v) {
			s.Teeth = append(s.Teeth, End{graph.EdgeID(id), edge.U})
		}
		if half.taken() != isBase.has(half.twin) && v >= 0 && !sets.holds(v, u) {
			s.Teeth = append(s.Teeth, End{graph.EdgeID(id), edge.V})
		}
	}
	return s
}

func (e *engine) countTaken() int {
	ends := 0
	for _, l := range e.links[:e.ground] {
		ends += int(l.degree)
	}
	return ends / 2
}

// arcSet is a set of arcs.
type arcSet []uint64

func (s arcSet) add(a arcID)      { s[a>>6] |= 1 << (a & 63) }
func (s arcSet) has(a arcID) bool { return s[a>>6]>>(a&63)&1 != 0 }

// openAll fills in the sets of s, and returns the bases of all blossoms.
func (e *engine) openAll(s *Solution) arcSet {
	if len(e.blossoms) == len(e.unused) {
		return nil
	}
	type nested struct {
		node nodeID
		set  int32
	}
	isBase := make(arcSet, len(e.arcs)/64+1)
	s.Innermost = make([]int32, e.ground)
	for v := range s.Innermost {
		s.Innermost[v] = -1
	}
	var stack []nested
	for v := range e.ground {
		if top := e.nodes[v].top; top != v {
			stack = append(stack, nested{top, -1})
		}
		for len(stack) > 0 {
			x, set := stack[len(stack)-1].node, stack[len(stack)-1].set
			stack = stack[:len(stack)-1]
			if dual := e.ownDual(x); dual > 0 {
				s.Sets = append(s.Sets, OddSet{set, dual})
				set = int32(len(s.Sets) - 1)
			}
			base := e.links[x].base
			isBase.add(base)
			e.split(x)
			e.rebase(e.tail(base), base, e.arcs[base].taken())
			for _, child := range e.cycle {
				if e.isBlossom(child.node) {
					stack = append(stack, nested{child.node, set})
				} else {
					s.Innermost[child.node] = set
				}
			}
		}
	}
	return isBase
}

// laminar answers questions about sets that are listed in preorder.
type laminar struct {
	end []int32 // by set: the first later set that it does not hold
}

func newLaminar(sets []OddSet) laminar {
	end := make([]int32, len(sets))
	for i := len(sets) - 1; i >= 0; i-- {
		end[i] = max(end[i], int32(i+1))
		if parent := sets[i].Parent; parent >= 0 {
			end[parent] = max(end[parent], end[i])
		}
	}
	return laminar{end}
}

// holds reports whether the set a is, or holds, the set b.
func (l laminar) holds(a, b int32) bool { return a <= b && b < l.end[a] }

// barrier returns the vertices of the trees that can grow no further.
func (e *engine) barrier() *Solution {
	s := &Solution{Infeasible: true}
	for v := range e.ground {
		switch e.nodes[v].rate {
		case outer:
			s.Short = append(s.Short, graph.Vertex(v))
		case inner:
			s.Full = append(s.Full, graph.Vertex(v))
		}
	}
	return s
}
