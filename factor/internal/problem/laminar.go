package problem

import (
	"math"

	"github.com/gfactor/gfactor/graph"
)

// Laminar answers questions about the odd sets of a solution, in O(log n) each.
type Laminar struct {
	innermost []int32
	end       []int32 // by set: the first later set that it does not hold
	around    []int64 // by set, from 1: its dual and those of all that hold it
	// outside is a tree of minima whose leaves are around for each set's parent.
	// The least over a stretch of the preorder belongs to the common ancestor.
	outside []int64
}

// NewLaminar indexes sets, which are in preorder.
func NewLaminar(sets []OddSet, innermost []int32) *Laminar {
	n := len(sets)
	l := &Laminar{innermost, make([]int32, n), make([]int64, n+1), make([]int64, 2*n)}
	for i, set := range sets {
		l.outside[n+i] = l.around[set.Parent+1]
		l.around[i+1] = l.outside[n+i] + set.Dual
	}
	for i := n - 1; i >= 0; i-- {
		l.outside[i] = min(l.outside[2*i], l.outside[2*i+1])
		l.end[i] = max(l.end[i], int32(i+1))
		if parent := sets[i].Parent; parent >= 0 {
			l.end[parent] = max(l.end[parent], l.end[i])
		}
	}
	return l
}

func (l *Laminar) set(v graph.Vertex) int32 {
	if l.innermost == nil {
		return -1
	}
	return l.innermost[v]
}

// Around returns the sum of the duals of the sets that hold v.
func (l *Laminar) Around(v graph.Vertex) int64 { return l.around[l.set(v)+1] }

// Between returns the sum of the duals of the sets that hold just one of u and v.
func (l *Laminar) Between(u, v graph.Vertex) int64 {
	a, b := int(min(l.set(u), l.set(v))), int(max(l.set(u), l.set(v)))
	if a == b {
		return 0
	}
	common := int64(math.MaxInt64)
	for lo, hi := len(l.end)+a+1, len(l.end)+b+1; lo < hi; lo, hi = (lo+1)/2, hi/2 {
		if lo%2 == 1 {
			common = min(common, l.outside[lo])
		}
		if hi%2 == 1 {
			common = min(common, l.outside[hi-1])
		}
	}
	return l.Around(u) + l.Around(v) - 2*common
}

// leaves reports whether some set holds u and not v.
func (l *Laminar) leaves(u, v graph.Vertex) bool {
	a, b := l.set(u), l.set(v)
	return a >= 0 && (b < a || b >= l.end[a])
}

// AddTeeth marks the chosen ends of an edge, where it leaves a set.
func (s *Solution) AddTeeth(sets *Laminar, id graph.EdgeID, e graph.Edge, atU, atV bool) {
	if atU && sets.leaves(e.U, e.V) {
		s.Teeth = append(s.Teeth, End{Edge: id, Vertex: e.U})
	}
	if atV && sets.leaves(e.V, e.U) {
		s.Teeth = append(s.Teeth, End{Edge: id, Vertex: e.V})
	}
}
