package bipartite

import (
	"errors"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/enum"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// Objective is a sense in which one allocation is better than another. Places
// given through [Problem.Fill] count in none of them but Keep. Once as many are filled as
// can be, Even and EvenLoad are applied again with them.
//
// Minimax, Generous, Even and EvenLoad are best served by placing nobody, so [Solve] puts Size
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
	// Even gets the least sum of the posts' squared sizes, each over all its sections.
	Even
	// EvenLoad gets the least sum of the applicants' squared numbers of places.
	EvenLoad
	// Priority gets the greatest sum of each place's weight times [Applicant.Priority].
	Priority
	// Posts gets the greatest sum of the scores in [Problem.Preferences].
	Posts
	// Keep moves the fewest applicants. Whoever loses a place of [Applicant.Previous] has
	// moved. After all objectives, as many single places are kept as can be.
	Keep
)

var objectiveNames = enum.Names[Objective]{"size", "weight", "minimax", "greedy", "generous", "even", "even-load", "priority", "posts", "keep"}

// String returns the name of o in lower case.
func (o Objective) String() string { return objectiveNames.Of(o) }

// MarshalText writes o as [Objective.String] does.
func (o Objective) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads what [Objective.String] writes.
func (o *Objective) UnmarshalText(text []byte) error { return objectiveNames.Parse(text, o) }

// objectivesFor returns the objectives to apply to a valid problem when these were asked for.
func objectivesFor(p *Problem, asked []Objective) ([]Objective, error) {
	if len(asked) == 0 {
		asked = []Objective{Size, Weight}
	}
	var applied []Objective
	add := func(o Objective, wanted bool, at int) {
		if wanted && !slices.Contains(applied, o) {
			applied = slices.Insert(applied, at, o)
		}
	}
	add(Size, slices.Contains([]Objective{Minimax, Generous, Even, EvenLoad}, asked[0]), 0)
	for _, o := range asked {
		if !objectiveNames.Has(o) {
			return nil, errkind.Errorf(errors.ErrUnsupported, "there is no objective %d", int(o))
		}
		add(o, true, len(applied))
	}
	add(Keep, slices.ContainsFunc(p.Applicants, func(a Applicant) bool { return len(a.Previous) > 0 }), slices.Index(applied, Size)+1)
	add(Priority, slices.ContainsFunc(p.Applicants, func(a Applicant) bool { return a.Priority != 0 }), len(applied))
	add(Posts, len(p.Preferences) > 0, len(applied))
	return applied, nil
}

// stageOf returns the stage of an objective that is just one, or else nil.
func (pl *plan) stageOf(o Objective) stage {
	switch o {
	case Size:
		return bySize
	case Weight:
		return byWeight
	case Even:
		return evenSizes{bySize}
	case EvenLoad:
		return evenLoads{bySize}
	case Priority:
		return sum(pl.byPriority)
	case Posts:
		return sum(pl.byPreference)
	case Keep:
		return unmoved{pl.Problem}
	}
	return nil
}

func (pl *plan) byPriority(p Placement) graph.Weight {
	if p.Basis != Listed {
		return 0
	}
	return p.Weight * pl.Applicants[p.Applicant].Priority
}

func (pl *plan) byPreference(p Placement) graph.Weight { return bySize(p) * pl.preferences[p.seat()] }

func (pl *plan) byKept(p Placement) graph.Weight { return countIf(pl.had(p)) }

// values returns what [Solution.Values] holds.
func (pl *plan) values(r Solution) map[Objective]graph.Weight {
	values := map[Objective]graph.Weight{}
	for _, o := range r.Objectives {
		switch o {
		case Greedy, Generous:
		case Minimax:
			values[o] = graph.Weight(len(r.Profile))
		case Keep:
			values[o] = graph.Weight(len(r.Moved))
		case Even, EvenLoad:
			values[o] = -pl.stageOf(o).total(r.Placements)
		default:
			values[o] = pl.stageOf(o).total(r.Placements)
		}
	}
	return values
}

// mostAt returns stages that want many placements at each rank in turn.
func mostAt(ranks []int) (stages []stage) {
	for _, rank := range ranks {
		stages = append(stages, sum(func(p Placement) graph.Weight { return countIf(p.Rank == rank) }))
	}
	return stages
}

// fewestAt returns stages that want few placements at each rank, from the last to
// the second.
func fewestAt(ranks []int) (stages []stage) {
	for _, rank := range slices.Backward(ranks) {
		if rank > 1 {
			stages = append(stages, sum(func(p Placement) graph.Weight { return -countIf(p.Rank == rank) }))
		}
	}
	return stages
}

// staying returns a stage that wants as few applicants as possible to move.
func staying(before []Placement) sum {
	held, placed := seatsOf(before), map[ApplicantID]bool{}
	for _, p := range before {
		placed[p.Applicant] = true
	}
	return func(p Placement) graph.Weight {
		_, stays := held[p.seat()]
		return countIf(stays) - countIf(!placed[p.Applicant])
	}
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
