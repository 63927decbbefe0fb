// Package problem holds what the parts of package factor pass to each other: a
// graph whose domains are ranges, and its solution with the duals.
package problem

import (
	"errors"

	"github.com/gfactor/gfactor/graph"
)

// ErrOverflow reports duals too large for 64-bit arithmetic.
var ErrOverflow = errors.New("the weights are too large for exact 64-bit duals: scale them down")

// MaxBonus is the largest bonus that an edge may gain.
const MaxBonus = 1 << 56

// PollEvery is how many edges are handled between two looks at a context.
const PollEvery = 1 << 15

// Golden is 2^64 over the golden ratio. Its multiples spread evenly.
const Golden = 0x9E3779B97F4A7C15

// Range is the degrees from Lo to Hi, or every second one of them. Either end
// may be out of its vertex's reach.
type Range struct {
	Lo, Hi int32
	ByTwos bool
}

// Domain returns the degrees of r.
func (r Range) Domain() graph.Domain {
	switch {
	case !r.ByTwos:
		return graph.Between(int(r.Lo), int(r.Hi))
	case r.Lo%2 == 0:
		return graph.Even().Within(int(r.Lo), int(r.Hi))
	}
	return graph.Odd().Within(int(r.Lo), int(r.Hi))
}

// Gain says what an edge is worth: Scale times its weight, plus Bonus.
type Gain struct{ Scale, Bonus int64 }

// Of returns the gain of e.
func (g Gain) Of(e graph.Edge) int64 { return g.Scale*int64(e.Weight) + g.Bonus }

// Problem asks for the edges of greatest total gain that give each vertex a
// degree in its range.
type Problem struct {
	Ranges []Range // by vertex; none is empty
	Edges  []graph.Edge
	Gain   Gain
	Groups []Group // disjoint
	// Capacities says how often each edge may be taken, and nil means once. A problem that
	// has them must go to package capacity.
	Capacities []int32
}

// Group confines the sum of its members' degrees.
type Group struct {
	Range   Range
	Members []graph.Vertex
}

// Restrict returns p with only the given edges.
func (p *Problem) Restrict(ids []graph.EdgeID) *Problem {
	part := *p
	part.Edges = make([]graph.Edge, len(ids))
	for i, id := range ids {
		part.Edges[i] = p.Edges[id]
	}
	if p.Capacities != nil {
		part.Capacities = make([]int32, len(ids))
		for i, id := range ids {
			part.Capacities[i] = p.Capacities[id]
		}
	}
	return &part
}

// Duals are the doubled prices of a unit of degree.
type Duals struct{ Vertices, Groups []int64 }

// BySign returns the indices of the negative duals, and of the positive ones.
func BySign[Index graph.Vertex | int](duals []int64) (negative, positive []Index) {
	for i, dual := range duals {
		if dual < 0 {
			negative = append(negative, Index(i))
		} else if dual > 0 {
			positive = append(positive, Index(i))
		}
	}
	return negative, positive
}

// OddSet is a blossom with a positive dual.
type OddSet struct {
	Parent int32 // the smallest set that holds this one, or -1
	Dual   int64
}

// End is the end of Edge at Vertex.
type End struct {
	Edge   graph.EdgeID
	Vertex graph.Vertex
	Times  int // how many copies of the edge are meant; 0 is all
}

// Solution is an optimum with its duals, which are doubled, or else a barrier.
type Solution struct {
	Edges []graph.EdgeID // in increasing order
	Times []int          // how often each of Edges is taken; nil if each is taken once
	Duals Duals
	Sets  []OddSet // in preorder
	// Innermost gives each vertex's smallest set, or -1. It is nil without sets.
	Innermost []int32
	// Teeth are the ends that the sets around them count when the edge is left out.
	Teeth []End

	// Relaxed are optimal duals without the odd sets: a start for a problem like this one.
	Relaxed Duals

	// Infeasible says that there is no solution. The duals are then
	// negative on what is short of edges, and positive on what is full.
	Infeasible bool
}

// SetAmounts sets Edges and Times from how often each edge of the problem is taken.
func (s *Solution) SetAmounts(amounts []int32) {
	taken, most := 0, int32(0)
	for _, amount := range amounts {
		taken, most = taken+int(min(amount, 1)), max(most, amount)
	}
	s.Edges, s.Times = make([]graph.EdgeID, 0, taken), nil
	for id, amount := range amounts {
		if amount > 0 {
			s.Edges = append(s.Edges, graph.EdgeID(id))
		}
	}
	if most > 1 {
		s.Times = make([]int, taken)
		for i, id := range s.Edges {
			s.Times[i] = int(amounts[id])
		}
	}
}

// AddAmounts adds to amounts, which is indexed by edge, how often s takes each.
func (s *Solution) AddAmounts(amounts []int32) {
	for i, id := range s.Edges {
		if s.Times == nil {
			amounts[id]++
		} else {
			amounts[id] += int32(s.Times[i])
		}
	}
}

// Rename turns the edges of s, a solution of a restriction to ids, into those of
// the whole problem.
func (s *Solution) Rename(ids []graph.EdgeID) {
	for i, id := range s.Edges {
		s.Edges[i] = ids[id]
	}
	for i, end := range s.Teeth {
		s.Teeth[i].Edge = ids[end.Edge]
	}
}
