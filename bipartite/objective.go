package bipartite

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/enum"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// Objective is a sense in which one allocation is better than another. Places
// given through [Problem.Fill] count in none of them.
//
// Minimax and Generous are best served by placing nobody, so [Solve] puts Size
// before them if they come first.
type Objective int

const (
	// Size gives out the most places, however they are shared among the applicants.
	Size Objective = iota
	// Weight gets the greatest total weight.
	Weight
	// Minimax makes the worst rank that anyone gets as good as possible.
	Minimax
	// Greedy gives the most first choices, then the most second choices, and so on.
	Greedy
	// Generous gives the fewest choices of the worst rank, then the fewest of the
	// rank before, and so on.
	Generous
)

var objectiveNames = enum.Names[Objective]{"size", "weight", "minimax", "greedy", "generous"}

// String returns the name of o in lower case.
func (o Objective) String() string { return objectiveNames.Of(o) }

// MarshalText writes o as [Objective.String] does.
func (o Objective) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads what [Objective.String] writes.
func (o *Objective) UnmarshalText(text []byte) error { return objectiveNames.Parse(text, o) }

// objectivesFor returns the objectives to apply when these were asked for.
func objectivesFor(asked []Objective) ([]Objective, error) {
	if len(asked) == 0 {
		return []Objective{Size, Weight}, nil
	}
	var applied []Objective
	if asked[0] == Minimax || asked[0] == Generous {
		applied = append(applied, Size)
	}
	for _, o := range asked {
		if !objectiveNames.Has(o) {
			return nil, errkind.Errorf(errors.ErrUnsupported, "there is no objective %d", int(o))
		}
		if !slices.Contains(applied, o) {
			applied = append(applied, o)
		}
	}
	return applied, nil
}

// A stage is one sum to maximise: it gives each placement's share.
type stage func(Placement) graph.Weight

func countIf(holds bool) graph.Weight {
	if holds {
		return 1
	}
	return 0
}

func bySize(p Placement) graph.Weight   { return countIf(p.Basis != Filled) }
func byWeight(p Placement) graph.Weight { return p.Weight }
func byFilled(p Placement) graph.Weight { return countIf(p.Basis == Filled) }

// mostAt returns stages that want many placements at each rank in turn.
func mostAt(ranks []int) (stages []stage) {
	for _, rank := range ranks {
		stages = append(stages, func(p Placement) graph.Weight { return countIf(p.Rank == rank) })
	}
	return stages
}

// fewestAt returns stages that want few placements at each rank, from the last to
// the second.
func fewestAt(ranks []int) (stages []stage) {
	for _, rank := range slices.Backward(ranks) {
		if rank > 1 {
			stages = append(stages, func(p Placement) graph.Weight { return -countIf(p.Rank == rank) })
		}
	}
	return stages
}

// staying returns a stage that wants as few applicants as possible to move.
func staying(before []Placement) stage {
	held, placed := seatsOf(before), map[ApplicantID]bool{}
	for _, p := range before {
		placed[p.Applicant] = true
	}
	return func(p Placement) graph.Weight {
		_, stays := held[p.seat()]
		return countIf(stays) - countIf(!placed[p.Applicant])
	}
}

func (s stage) total(placements []Placement) (sum graph.Weight) {
	for _, p := range placements {
		sum += s(p)
	}
	return sum
}

// compare returns a positive number if a is better than b by the stages in turn,
// a negative one if it is worse, and 0 if they are equally good.
func compare(stages []stage, a, b []Placement) int {
	for _, s := range stages {
		if order := cmp.Compare(s.total(a), s.total(b)); order != 0 {
			return order
		}
	}
	return 0
}

// profile counts the placements at each rank, up to the worst that occurs.
func profile(placements []Placement) []int {
	counts := make([]int, worstRank(placements))
	for _, p := range placements {
		if p.Rank > 0 {
			counts[p.Rank-1]++
		}
	}
	return counts
}

func worstRank(placements []Placement) (worst int) {
	for _, p := range placements {
		worst = max(worst, p.Rank)
	}
	return worst
}
