package blossom

import (
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// optimum opens every blossom, from the outside in, and returns the edges and
// the duals. It uses the engine up.
func (e *engine) optimum() *problem.Solution {
	s := &problem.Solution{Duals: e.vertexDuals()}
	isBase := e.openAll(s)
	if byNode := s.Innermost; len(s.Sets) == 0 {
		s.Innermost = nil
	} else {
		s.Innermost = make([]int32, len(byNode))
		for v, x := range e.number {
			s.Innermost[v] = byNode[x]
		}
	}
	isTaken, count := e.takenArcs()
	s.Edges = make([]graph.EdgeID, 0, count/2)
	sets, next := problem.NewLaminar(s.Sets, s.Innermost), make(cursors, e.ground)
	e.rewind(next)
	for id, edge := range e.problem.Edges {
		a, b := next.place(edge)
		taken := isTaken.has(a)
		if taken {
			s.Edges = append(s.Edges, graph.EdgeID(id))
		}
		// An odd set is at rest once its base is flipped.
		if atU, atV := taken != isBase.has(a), taken != isBase.has(b); atU || atV {
			s.AddTeeth(sets, graph.EdgeID(id), edge, atU, atV)
		}
	}
	return s
}

// vertexDuals returns the doubled duals by the problem's vertex. No tree may be alive.
func (e *engine) vertexDuals() problem.Duals {
	duals := make([]int64, e.ground)
	for v, x := range e.number {
		duals[v] = -e.nodes[x].lazyDual
	}
	return problem.Duals{Vertices: duals}
}

func (e *engine) takenArcs() (taken arcSet, count int) {
	taken = e.newArcSet()
	for _, l := range e.links[:e.ground] {
		count += int(l.degree)
		if l.degree == 1 {
			taken.add(l.base)
			continue
		}
		for id, left := l.first, l.degree; left > 0; id++ {
			if e.arcs[id].taken() {
				taken.add(id)
				left--
			}
		}
	}
	return taken, count
}

// arcSet is a set of arcs.
type arcSet []uint64

func (e *engine) newArcSet() arcSet { return make(arcSet, len(e.arcs)/64+1) }

func (s arcSet) add(a arcID)      { s[a>>6] |= 1 << (a & 63) }
func (s arcSet) has(a arcID) bool { return s[a>>6]>>(a&63)&1 != 0 }

// openAll fills in the sets of s, and returns the bases of all blossoms.
func (e *engine) openAll(s *problem.Solution) arcSet {
	isBase := e.newArcSet()
	if len(e.blossoms) == len(e.unused) {
		return isBase
	}
	type nested struct {
		node nodeID
		set  int32
	}
	s.Sets = make([]problem.OddSet, 0, len(e.blossoms)-len(e.unused))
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
				s.Sets = append(s.Sets, problem.OddSet{Parent: set, Dual: dual})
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

// barrier marks the vertices of the trees that can grow no further: the outer
// ones are short of edges, and the inner ones full.
func (e *engine) barrier() *problem.Solution {
	s := &problem.Solution{Infeasible: true, Duals: problem.Duals{Vertices: make([]int64, e.ground)}}
	for v, x := range e.number {
		s.Duals.Vertices[v] = -int64(e.nodes[x].rate)
	}
	return s
}
