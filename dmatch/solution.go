package dmatch

import (
	"math"

	"github.com/gfactor/gfactor/graph"
)

// Status says how much a [Solution] settles.
type Status int

// The outcomes of [Solve].
const (
	// Unknown means that the run was stopped before it found any solution.
	Unknown Status = iota
	// Feasible means that the edges are a solution, not proved to be the best.
	Feasible
	// Optimal means that no solution is better, in weight or in any tiebreak.
	Optimal
	// Infeasible means that there is no solution.
	Infeasible
)

// String returns the name of s in lower case.
func (s Status) String() string {
	return nameOf([]string{"unknown", "feasible", "optimal", "infeasible"}, int(s))
}

// MarshalText writes s as [Status.String] does.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// Solution is the outcome of [Solve].
type Solution struct {
	Status Status
	// Edges are the chosen edges in increasing order, and Weight is their
	// total. Both are meaningful only if [Solution.Found].
	Edges  []graph.EdgeID
	Weight graph.Weight
	// Bound is a weight that no solution beats. It is meaningful unless the
	// status is Infeasible.
	Bound graph.Weight
	// Algorithm is the most general engine that any component needed.
	Algorithm Algorithm
	Counters  Counters
	// Conflict says why there is no solution. It is nil unless the status is
	// Infeasible.
	Conflict *Conflict
}

// Counters tell how the work went.
type Counters struct {
	// Forced and Impossible count the edges that simplification proved to be in
	// every solution, and in none.
	Forced, Impossible int
	// Components counts the independent parts that simplification left.
	Components int
	// Nodes is the size of the search's trees.
	Nodes int64
}

// Found reports whether s holds a solution: its status is Feasible or Optimal.
func (s Solution) Found() bool { return s.Status == Feasible || s.Status == Optimal }

// Gap returns |Bound - Weight| / max(1, |Bound|), or +Inf without a solution.
func (s Solution) Gap() float64 { return relativeGap(s.Found(), s.Weight, s.Bound) }

func relativeGap(found bool, weight, bound graph.Weight) float64 {
	if !found {
		return math.Inf(1)
	}
	return float64(abs(bound-weight)) / float64(max(1, abs(bound)))
}

func abs(w graph.Weight) graph.Weight { return max(w, -w) }
