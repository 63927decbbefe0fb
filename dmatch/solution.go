package dmatch

import (
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/textio/enum"
)

// Status says how much a [Solution] settles.
type Status int

// The outcomes of [Solve].
const (
	// Unknown means that the run was stopped before it found any solution.
	Unknown Status = iota
	// Feasible means that the edges are a solution, not proved to be the best.
	Feasible
	// Optimal means that no solution is better, in any objective or tiebreak.
	Optimal
	// Infeasible means that there is no solution.
	Infeasible
)

var statusNames = enum.Names[Status]{"unknown", "feasible", "optimal", "infeasible"}

// String returns the name of s in lower case.
func (s Status) String() string { return statusNames.Of(s) }

// MarshalText writes s as [Status.String] does.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads what [Status.String] writes.
func (s *Status) UnmarshalText(text []byte) error { return statusNames.Parse(text, s) }

// Solution is the outcome of [Solve].
type Solution struct {
	Status Status
	// Edges are the chosen edges in increasing order, and Weight is their
	// total. Both are meaningful only if [Solution.Found].
	Edges  []graph.EdgeID
	Weight graph.Weight
	// Times says how often each of Edges is used. It is nil if each is used once.
	Times []int
	// Worst is the weight of the worst of Edges: the least, or the greatest when
	// minimising. It is 0 if there are none.
	Worst graph.Weight
	// Objective is the instance's first, which Bound and [Solution.Gap] are about.
	Objective Objective
	// Bound is a weight, a size or a Worst that no solution beats. It is meaningful
	// unless the status is Infeasible, or the bottleneck is first and Edges is empty.
	Bound graph.Weight
	// Algorithm is the most general engine that any component needed. Under
	// [Auto] it is [Factor] if simplification left none.
	Algorithm Algorithm
	Counters  Counters
	// Methods says what each engine and each method of the search has done, in the order
	// in which they first ran.
	Methods []Method
	// Conflict says why there is no solution. It is nil unless the status is
	// Infeasible.
	Conflict *Conflict
	// Certificate proves the status if that is Optimal or Infeasible, and otherwise a
	// bound, which may be weaker than Bound. It is nil unless [Options.Certificate] is
	// set, and if the time, the work or the memory ran out before it was finished.
	Certificate *Certificate
	// Guarantee is set by [Greedy] alone: no solution weighs more than this many
	// times Weight.
	Guarantee float64
}

// Counters tell how the work went. They are zero where the factor engine or
// greedy took the instance as it stood, without simplification.
type Counters struct {
	// Forced and Impossible count the edges that simplification proved to be in
	// every solution, and in none.
	Forced, Impossible int
	// Components counts the independent parts that simplification left.
	Components int
	// Width is that of the widest tree decomposition that the DP ran on.
	Width int
	// Nodes is the size of the search's trees.
	Nodes int64
	// Work is roughly the search's time on one core of a current processor, in
	// nanoseconds. It is counted from operations, not read from a clock.
	Work int64
}

// Found reports whether s holds a solution: its status is Feasible or Optimal.
func (s Solution) Found() bool { return s.Status == Feasible || s.Status == Optimal }

// Size returns the number of chosen edges, each counted as often as it is used.
func (s Solution) Size() int64 { return s.choice().Size() }

// Gap returns |Bound - Weight| / max(1, |Bound|), or +Inf without a solution.
// The 1 is one [graph.Weight], whatever the graph's decimals. If another objective is
// first, the size or Worst takes the place of Weight.
func (s Solution) Gap() float64 { return score{s.Found(), s.value(), s.Bound}.gap() }

// value returns what s attains in its first objective.
func (s Solution) value() graph.Weight {
	switch s.Objective {
	case BySize:
		return graph.Weight(s.Size())
	case ByBottleneck:
		return s.Worst
	}
	return s.Weight
}

// choice is edges, and how often each is used.
type choice = copies.Choice

func (s Solution) choice() choice { return choice{Edges: s.Edges, Times: s.Times} }
