package blossom

import (
	"slices"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// optimum returns the edges and the duals of a first solve.
func (e *engine) optimum() *problem.Solution {
	s, isBase := e.duals()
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

// duals settles all blossoms. It returns a solution with its duals and sets but no
// edges, and the blossoms' bases.
func (e *engine) duals() (s *problem.Solution, isBase arcSet) {
	s, isBase = &problem.Solution{Duals: e.vertexDuals()}, e.newArcSet()
	if len(e.blossoms) == len(e.unused) {
		return s, isBase
	}
	type nested struct {
		blossom nodeID
		set     int32 // the smallest around it
	}
	s.Sets = make([]problem.OddSet, 0, len(e.blossoms)-len(e.unused))
	setOf := slices.Repeat([]int32{-1}, int(e.ground)) // by node
	var stack []nested
	for v := range e.ground {
		if top := e.nodes[v].top; top != v && e.blossom(e.part(top)).first == v {
			e.settle(top)
			stack = append(stack, nested{e.part(top), -1})
		}
		for len(stack) > 0 {
			id, set := stack[len(stack)-1].blossom, stack[len(stack)-1].set
			stack = stack[:len(stack)-1]
			if dual := e.dualOf(id); dual > 0 {
				s.Sets = append(s.Sets, problem.OddSet{Parent: set, Dual: dual})
				set = int32(len(s.Sets) - 1)
			}
			isBase.add(e.blossom(id).arranged)
			for child := range e.children(id) {
				if e.isBlossom(child) {
					stack = append(stack, nested{child, set})
				} else {
					setOf[child] = set
				}
			}
		}
	}
	if len(s.Sets) > 0 {
		s.Innermost = make([]int32, e.ground)
		for v, x := range e.number {
			s.Innermost[v] = setOf[x]
		}
	}
	return s, isBase
}

// dualOf returns the own dual of any blossom, outermost or not.
func (e *engine) dualOf(id nodeID) int64 {
	b := e.blossom(id)
	if e.blossom(b.node).outermost != id { // it shares its parent's node
		return e.blossom(e.seats[id].parent).floor - b.floor
	}
	return e.dual(b.node) - b.floor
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
