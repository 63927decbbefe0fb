package bipartite

import (
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/enum"
)

// Options tunes [Solve]. The zero value places the most applicants, then gets the
// most weight, and proves both on all cores.
type Options struct {
	// Objectives are applied in order: each decides only between allocations that
	// are equally good by those before it. Nil means Size, then Weight.
	//
	// Three more are added if the problem has data for them and they are not listed:
	// [Keep] after Size, or first if there is no Size, and [Priority] and [Posts] last.
	Objectives []Objective
	// Seed draws the lottery between equally good allocations.
	Seed uint64
	// Gap, SearchLimit, MemoryLimit and Threads are as in [dmatch.Options]. A step of
	// bounded work follows a search that has reached its limit.
	Gap         float64
	SearchLimit time.Duration
	MemoryLimit int64
	Threads     int
	// Certificate asks [Solve] for [Solution.Proof], which may take SearchLimit once more.
	Certificate bool
	// Progress, if set, follows the first objective, as in [dmatch.Options]. It is not
	// called if a first estimate proves to be the answer.
	Progress func(dmatch.Progress)
}

// Solution is the outcome of [Solve].
type Solution struct {
	Status dmatch.Status
	// Objectives are those that were applied.
	Objectives []Objective
	// Placements are in order of applicant, then post.
	Placements []Placement
	// Weight is the sum of the placements' weights.
	Weight graph.Weight
	// Bound is a weight that the best allocation does not exceed. It equals Weight
	// if the status is Optimal.
	Bound graph.Weight
	// Profile counts the placements of rank 1, 2 and so on, without trailing zeros.
	Profile []int
	// Values has what each of the objectives came to, but for Greedy and Generous: the
	// number of places, the weight, the worst rank, the sum of squares, the sum of products
	// or of scores, and the number who moved.
	Values map[Objective]graph.Weight
	// Moved are those who lose one of their previous places, in the problem's order.
	Moved []ApplicantID
	// Unplaced and Closed are in the problem's order.
	Unplaced []Unplaced
	Closed   []Closed
	// Algorithm is the most general engine that was needed.
	Algorithm dmatch.Algorithm
	// Draw says how far the lottery got.
	Draw Draw
	// Conflict is nil unless the status is Infeasible.
	Conflict *Conflict
	// Proof is nil unless [Options.Certificate] is set, the status is Optimal or
	// Infeasible, and the proof was finished within the limits.
	Proof *Proof
}

// Found reports whether s holds an allocation: its status is Feasible or Optimal.
func (s Solution) Found() bool { return s.Status == dmatch.Feasible || s.Status == dmatch.Optimal }

// Draw says what the choice between equally good allocations depends on. The lottery gives
// each pair of an applicant and a post a lot, from the seed and their names, and looks for
// the allocation with the greatest sum of lots. That can be harder than the objectives, so
// the work spent on it is bounded.
type Draw int

const (
	// Unfinished is a draw that was not held, or that a time limit or the context cut short.
	// Another run may give another allocation.
	Unfinished Draw = iota
	// ThisBuild is a draw that is not proved. Ties are spread, and this release repeats it on
	// every machine, but another release may not.
	ThisBuild
	// Proved is the allocation with the greatest sum of lots among the best. Who gets which
	// post follows from the problem and the seed alone.
	Proved
)

var drawNames = enum.Names[Draw]{"unfinished", "this build", "proved"}

// String returns "unfinished", "this build" or "proved".
func (d Draw) String() string { return drawNames.Of(d) }

// MarshalText writes d as [Draw.String] does.
func (d Draw) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads what [Draw.String] writes.
func (d *Draw) UnmarshalText(text []byte) error { return drawNames.Parse(text, d) }

// Placement gives an applicant a place in a post.
type Placement struct {
	Applicant ApplicantID
	Post      PostID
	// Section is counted from 1. A post runs as few sections as it can, with
	// even sizes, as far as teams, mixes and previous places readily allow.
	Section int
	Basis   Basis
	// Rank and Weight are those of the choice, or 0 unless the basis is Listed.
	Rank   int
	Weight graph.Weight
}

// Basis says how an applicant came to a post.
type Basis int

const (
	// Listed is a post among the applicant's choices.
	Listed Basis = iota
	// Pinned is a post not listed, to which the applicant or a teammate is pinned.
	Pinned
	// WithTeam is the team's choice, for a member who made none.
	WithTeam
	// Filled is a post not listed, given through [Problem.Fill].
	Filled
)

var basisNames = enum.Names[Basis]{"listed", "pinned", "with team", "filled"}

// String returns "listed", "pinned", "with team" or "filled".
func (b Basis) String() string { return basisNames.Of(b) }

// MarshalText writes b as [Basis.String] does.
func (b Basis) MarshalText() ([]byte, error) { return []byte(b.String()), nil }

// UnmarshalText reads what [Basis.String] writes.
func (b *Basis) UnmarshalText(text []byte) error { return basisNames.Parse(text, b) }

// Unplaced is an applicant who got no place.
type Unplaced struct {
	Applicant ApplicantID
	// Reason is for people to read. Its wording may change.
	Reason string
}

// Closed is a post that does not run.
type Closed struct {
	Post PostID
	// Reason is for people to read. Its wording may change.
	Reason string
}

// Conflict says why there is no allocation.
type Conflict struct {
	// Description names requirements that cannot all be met, and what is in their way.
	Description string
	// Mends are the ways out that were found, from the smallest. Setting [Problem.Fill]
	// comes last, if that is one.
	Mends []Mend
}

// Mend is a change after which there is an allocation.
type Mend struct {
	Description string
	// Problem is the problem so changed. It may share lists with the original.
	Problem *Problem
}
