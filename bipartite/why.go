package bipartite

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
)

// Alternative is the best allocation under one more requirement, and of those the
// one that changes the fewest places. No lottery settles the remaining ties.
type Alternative struct {
	// Post is the one required: for the applicant, who gave it Rank, or to run.
	Post PostID
	Rank int
	// Solution is Infeasible if the requirement cannot be met. Its conflict then says what
	// is in the way, and its mends keep the requirement.
	Solution Solution
	// Moves are in order of applicant.
	Moves []Move
}

// Move is what changes for one applicant.
type Move struct {
	Applicant ApplicantID
	// From are the placements lost, and To those gained. Either may be empty.
	From, To []Placement
}

// WhyNot solves p again with the applicant in each choice better than the worst that
// sol gives them, or in each choice not given if they have a place to spare. The
// alternatives go from the best choice. Runs of a course that have the same rank make one
// alternative, and a course that the applicant has makes none. sol is what [Solve] returned for p and opts.
func WhyNot(ctx context.Context, p *Problem, sol Solution, id ApplicantID, opts Options) ([]Alternative, error) {
	s, err := newAskingSolver(p, sol, opts)
	if err != nil {
		return nil, err
	}
	if id < 0 || int(id) >= len(p.Applicants) {
		return nil, invalidf("there is no applicant with index %d", id)
	}
	pl := newPlan(p, opts.Seed)
	var alternatives []Alternative
	for _, wish := range pl.betterChoices(id, sol.Placements) {
		alt, err := s.whyNot(ctx, pl, id, wish.runs)
		if err != nil {
			return nil, err
		}
		alt.Rank = wish.rank
		alternatives = append(alternatives, alt)
	}
	return alternatives, nil
}

// A betterChoice is the runs of one course to which an applicant gave one rank.
type betterChoice struct {
	rank int
	runs []PostID
}

func (pl *plan) betterChoices(id ApplicantID, placements []Placement) (better []betterChoice) {
	has := slices.DeleteFunc(slices.Clone(placements), func(p Placement) bool { return p.Applicant != id })
	listed := slices.DeleteFunc(slices.Clone(has), func(p Placement) bool { return p.Basis != Listed })
	for _, c := range pl.choices[id] {
		sameCourse := func(post PostID) bool { return pl.courses[post] == pl.courses[c.Post] }
		given := slices.ContainsFunc(has, func(p Placement) bool { return sameCourse(p.Post) })
		if given || len(listed) == pl.Applicants[id].places() && c.Rank >= worstRank(listed) {
			continue
		}
		i := slices.IndexFunc(better, func(b betterChoice) bool { return b.rank == c.Rank && sameCourse(b.runs[0]) })
		if i < 0 {
			i, better = len(better), append(better, betterChoice{rank: c.Rank})
		}
		better[i].runs = append(better[i].runs, c.Post)
	}
	return better
}

// whyNot solves with the applicant in one of the runs.
func (s *solver) whyNot(ctx context.Context, pl *plan, id ApplicantID, runs []PostID) (Alternative, error) {
	open := slices.DeleteFunc(pl.inLotteryOrder(runs), func(post PostID) bool { return pl.barrier(id, post) != "" })
	if len(open) == 0 {
		conflict := &Conflict{Description: pl.postName(runs[0]) + " " + pl.barrier(id, runs[0])}
		return Alternative{Post: runs[0], Solution: Solution{Status: dmatch.Infeasible, Objectives: s.objectives, Conflict: conflict}}, nil
	}
	changed := pl.clone()
	changed.Applicants[id].Pinned = slices.Concat(pl.Applicants[id].Pinned, open)
	alt, err := s.alternative(ctx, changed, demand{mustPin, pl.unitOf[id], open[0]})
	alt.Post = runs[0]
	for _, p := range alt.Solution.Placements {
		if p.Applicant == id && slices.Contains(open, p.Post) {
			alt.Post = p.Post
		}
	}
	return alt, err
}

// WhyClosed solves p again with the post required to run, even if p keeps it closed.
// sol is what [Solve] returned for p and opts.
func WhyClosed(ctx context.Context, p *Problem, sol Solution, id PostID, opts Options) (Alternative, error) {
	s, err := newAskingSolver(p, sol, opts)
	if err != nil {
		return Alternative{}, err
	}
	if id < 0 || int(id) >= len(p.Posts) {
		return Alternative{}, invalidf("there is no post with index %d", id)
	}
	changed := p.clone()
	changed.Posts[id].Required, changed.Posts[id].Closed = true, false
	alt, err := s.alternative(ctx, changed, demand{mustRun, 0, id})
	alt.Post = id
	return alt, err
}

func newAskingSolver(p *Problem, sol Solution, opts Options) (*solver, error) {
	s, err := newSolver(p, opts)
	if err != nil {
		return nil, err
	}
	foreign := func(at Placement) bool {
		return uint(at.Applicant) >= uint(len(p.Applicants)) || uint(at.Post) >= uint(len(p.Posts))
	}
	if !sol.Found() || slices.ContainsFunc(sol.Placements, foreign) {
		return nil, invalidf("the solution holds no allocation of this problem")
	}
	s.before = append([]Placement{}, sol.Placements...)
	return s, nil
}

// clone returns a copy whose applicants, posts, groups and mixes can be changed, though
// not the lists inside them.
func (p *Problem) clone() *Problem {
	c := *p
	c.Applicants, c.Posts, c.Groups = slices.Clone(p.Applicants), slices.Clone(p.Posts), slices.Clone(p.Groups)
	c.Mixes = slices.Clone(p.Mixes)
	return &c
}

// alternative solves a problem to which a demand was added.
func (s *solver) alternative(ctx context.Context, p *Problem, asked demand) (Alternative, error) {
	s.asked = map[demand]bool{asked: true}
	sol, err := s.solve(ctx, p)
	alt := Alternative{Solution: sol}
	if !sol.Found() {
		return alt, err
	}
	moves := make([]Move, len(p.Applicants))
	before, after := seatsOf(s.before), seatsOf(sol.Placements)
	for _, old := range s.before {
		if _, stays := after[old.seat()]; !stays {
			moves[old.Applicant].From = append(moves[old.Applicant].From, old)
		}
	}
	for _, now := range sol.Placements {
		if _, stays := before[now.seat()]; !stays {
			moves[now.Applicant].To = append(moves[now.Applicant].To, now)
		}
	}
	for id, move := range moves {
		move.Applicant = ApplicantID(id)
		if len(move.From)+len(move.To) > 0 {
			alt.Moves = append(alt.Moves, move)
		}
	}
	return alt, nil
}
