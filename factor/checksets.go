package factor

import (
	"math"

	"github.com/gfactor/gfactor/graph"
)

// nesting is the checker's view of the odd sets. Index 0 stands for the whole
// graph, and set i has the index i+1.
type nesting struct {
	inner []int32
	sets  []nested
}

type nested struct {
	around int64 // the duals of this set and of all that hold it
	// jump is a further ancestor, chosen as in Myers's skew-binary lists, so that
	// any ancestor is a logarithmic number of steps away.
	parent, jump, depth int32
	odd                 bool
}

func newNesting(d *Dual) (nesting, error) {
	if len(d.Innermost) != 0 && len(d.Innermost) != len(d.Vertices) || len(d.OddSets) > 2*graph.MaxSize {
		return nesting{}, rejected("it places %d of %d vertices in %d odd sets", len(d.Innermost), len(d.Vertices), len(d.OddSets))
	}
	for _, set := range d.Innermost {
		if set < -1 || int(set) >= len(d.OddSets) {
			return nesting{}, rejected("it places a vertex in odd set %d, which does not exist", set)
		}
	}
	sets := make([]nested, 1, len(d.OddSets)+1)
	for i, set := range d.OddSets {
		if set.Parent < -1 || int(set.Parent) >= i {
			return nesting{}, rejected("the parent of odd set %d does not come before it", i)
		}
		up := sets[set.Parent+1]
		if set.Dual < 0 || set.Dual > math.MaxInt64-up.around {
			return nesting{}, rejected("the dual of odd set %d is negative or too large", i)
		}
		next := nested{around: up.around + set.Dual, parent: set.Parent + 1, jump: set.Parent + 1, depth: up.depth + 1}
		if far := sets[up.jump]; up.depth-far.depth == far.depth-sets[far.jump].depth {
			next.jump = far.jump
		}
		sets = append(sets, next)
	}
	return nesting{d.Innermost, sets}, nil
}

func (n nesting) innermost(v graph.Vertex) int32 {
	if len(n.inner) == 0 {
		return 0
	}
	return n.inner[v] + 1
}

func (n nesting) around(set int32) int64 { return n.sets[set].around }

// smallestAround returns the smallest set that holds both a and b.
func (n nesting) smallestAround(a, b int32) int32 {
	for a != b {
		if n.sets[a].depth < n.sets[b].depth {
			a, b = b, a
		}
		switch x, y := &n.sets[a], &n.sets[b]; {
		case x.depth == y.depth && x.jump != y.jump:
			a, b = x.jump, y.jump
		case n.sets[x.jump].depth >= y.depth:
			a = x.jump
		case x.depth == y.depth:
			a, b = x.parent, y.parent
		default:
			a = x.parent
		}
	}
	return a
}

// count adds k to the parity of a set and of all that hold it.
func (n nesting) count(set int32, k int) { n.sets[set].odd = n.sets[set].odd != (k%2 == 1) }

// checkOdd confirms that every set's count is odd. It may be called once.
func (n nesting) checkOdd() error {
	for i := len(n.sets) - 1; i > 0; i-- {
		if !n.sets[i].odd {
			return rejected("odd set %d is not odd", i-1)
		}
		n.count(n.sets[i].parent, 1)
	}
	return nil
}
