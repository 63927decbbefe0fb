// Package report presents an allocation: as text, JSON, a drawing, CSV, a workbook
// or a web page. Every writer takes time linear in what it writes, but for sorting,
// and keeps users' text as text.
package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/assign/layout"
	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Report is an allocation with all that is needed to present it.
type Report struct {
	*layout.Input
	Title string
	// Public leaves everyone's ranks, reasons and own columns out of what is written.
	Public   bool
	Options  bipartite.Options
	Solution bipartite.Solution
	Answers  []Answer
	Elapsed  time.Duration

	when         []string // by post: its periods
	classHeading string
	classOf      []string // by applicant, or nil if there are no lists by class
}

// Question asks why an applicant did not do better, or why a post does not run.
type Question struct {
	AboutPost bool
	Applicant bipartite.ApplicantID
	Post      bipartite.PostID
}

// Answer is what other outcomes would cost.
type Answer struct {
	Question
	Alternatives []bipartite.Alternative
}

// Questions returns a question for each name. One that names both an applicant and a
// post asks about both, and one that names a course asks about each of its runs.
func Questions(in *layout.Input, names []string) (questions []Question, err error) {
	for _, name := range names {
		applicant, errApplicant := in.Applicant(name)
		post, errPost := in.Post(name)
		if errApplicant == nil {
			questions = append(questions, Question{Applicant: applicant})
		}
		for id, run := range in.Problem.Posts {
			if errPost == nil && (bipartite.PostID(id) == post || run.Course != "" && run.Course == in.Problem.Posts[post].Course) {
				questions = append(questions, Question{AboutPost: true, Post: bipartite.PostID(id)})
			}
		}
		if errApplicant != nil && errPost != nil {
			err = errors.Join(err, fmt.Errorf("--why: %w", in.Unknown(name)))
		}
	}
	return questions, err
}

// Solve fills in the result, and the answers if there is an allocation to ask about.
func (r *Report) Solve(ctx context.Context, questions []Question) (err error) {
	r.when = r.Problem.When()
	r.Solution, err = bipartite.Solve(ctx, r.Problem, r.Options)
	if err != nil || !r.Solution.Found() {
		return err
	}
	for _, q := range questions {
		answer := Answer{Question: q}
		if !q.AboutPost {
			answer.Alternatives, err = bipartite.WhyNot(ctx, r.Problem, r.Solution, q.Applicant, r.Options)
		} else if _, closed := r.closedReason(q.Post); closed {
			answer.Alternatives = make([]bipartite.Alternative, 1)
			answer.Alternatives[0], err = bipartite.WhyClosed(ctx, r.Problem, r.Solution, q.Post, r.Options)
		}
		if err != nil {
			return err
		}
		r.Answers = append(r.Answers, answer)
	}
	return nil
}

func (r *Report) closedReason(post bipartite.PostID) (reason string, closed bool) {
	i, closed := slices.BinarySearchFunc(r.Solution.Closed, post, func(c bipartite.Closed, id bipartite.PostID) int { return cmp.Compare(c.Post, id) })
	if closed {
		reason = r.Solution.Closed[i].Reason
	}
	return reason, closed
}

func (r *Report) unplacedReason(applicant bipartite.ApplicantID) (reason string, unplaced bool) {
	i, unplaced := slices.BinarySearchFunc(r.Solution.Unplaced, applicant, func(u bipartite.Unplaced, id bipartite.ApplicantID) int { return cmp.Compare(u.Applicant, id) })
	if unplaced {
		reason = r.Solution.Unplaced[i].Reason
	}
	return reason, unplaced
}

// placementsOf returns an applicant's placements, from the best.
func (r *Report) placementsOf(id bipartite.ApplicantID) []bipartite.Placement {
	all := r.Solution.Placements
	byApplicant := func(p bipartite.Placement, id bipartite.ApplicantID) int { return cmp.Compare(p.Applicant, id) }
	from, _ := slices.BinarySearchFunc(all, id, byApplicant)
	to, _ := slices.BinarySearchFunc(all, id+1, byApplicant)
	return slices.SortedStableFunc(slices.Values(all[from:to]), func(a, b bipartite.Placement) int { return cmp.Compare(uint(a.Rank-1), uint(b.Rank-1)) })
}

func (r *Report) name(id bipartite.ApplicantID) string { return r.Problem.Applicants[id].Name }

// label returns a post's name, with its title and its periods if it has them.
func (r *Report) label(id bipartite.PostID) string { return r.title(id) + bracketed(r.when[id]) }

// runName returns a post's name, with its periods if it is one of several runs.
func (r *Report) runName(id bipartite.PostID) string {
	post := r.Problem.Posts[id]
	if post.Course == "" {
		return post.Name
	}
	return post.Name + bracketed(r.when[id])
}

func bracketed(remark string) string {
	if remark == "" {
		return ""
	}
	return " (" + remark + ")"
}

// title returns a post's name, with its title if it has one.
func (r *Report) title(id bipartite.PostID) string {
	if title := r.Titles[id]; title != "" {
		return r.Problem.Posts[id].Name + " – " + title
	}
	return r.Problem.Posts[id].Name
}

func (r *Report) weight(w graph.Weight) string {
	return string(decimal.Append(nil, int64(w), r.Problem.Decimals))
}

// value returns what an objective came to in a result, with its decimals.
func (r *Report) value(o bipartite.Objective, result bipartite.Solution) string {
	decimals := map[bipartite.Objective]int{
		bipartite.Weight: r.Problem.Decimals, bipartite.Priority: r.Problem.Decimals + r.Problem.PriorityDecimals, bipartite.Posts: r.Problem.PreferenceDecimals,
	}
	return string(decimal.Append(nil, int64(result.Values[o]), decimals[o]))
}

// A roster is who is in a post.
type roster struct {
	bipartite.Post
	id       bipartite.PostID
	load     int
	sections [][]bipartite.Placement // each in alphabetical order
	listed   int                     // by how many
	topFor   int                     // how many put it first
}

// rosters returns a roster for each post, by its ID.
func (r *Report) rosters() []roster {
	rosters := make([]roster, len(r.Problem.Posts))
	for id, post := range r.Problem.Posts {
		rosters[id] = roster{Post: post, id: bipartite.PostID(id)}
	}
	for _, a := range r.Problem.Applicants {
		var top graph.Weight
		if len(a.Choices) > 0 {
			top = slices.MaxFunc(a.Choices, func(a, b bipartite.Choice) int { return cmp.Compare(a.Score, b.Score) }).Score
		}
		for _, c := range a.Choices {
			rosters[c.Post].listed++
			if c.Rank == 1 || c.Rank == 0 && c.Score == top {
				rosters[c.Post].topFor++
			}
		}
	}
	for _, p := range byName(r, r.Solution.Placements, func(p bipartite.Placement) bipartite.ApplicantID { return p.Applicant }) {
		ro := &rosters[p.Post]
		ro.sections = append(ro.sections, make([][]bipartite.Placement, max(0, p.Section-len(ro.sections)))...)
		ro.load, ro.sections[p.Section-1] = ro.load+1, append(ro.sections[p.Section-1], p)
	}
	return rosters
}

func groupLoad(g bipartite.Group, rosters []roster) (load int) {
	for _, post := range g.Posts {
		load += rosters[post].load
	}
	return load
}

// A move is what someone had in the previous allocation and lost, and what they gained.
type move struct {
	applicant bipartite.ApplicantID
	from, to  []bipartite.PostID
}

func (r *Report) moveOf(id bipartite.ApplicantID) move {
	before := mapped(r.Problem.Applicants[id].Previous, func(p bipartite.Place) bipartite.PostID { return p.Post })
	now := mapped(r.placementsOf(id), func(p bipartite.Placement) bipartite.PostID { return p.Post })
	without := func(posts, others []bipartite.PostID) []bipartite.PostID {
		return slices.DeleteFunc(slices.Clone(posts), func(post bipartite.PostID) bool { return slices.Contains(others, post) })
	}
	return move{id, without(before, now), without(now, before)}
}

// features are which of the optional parts a problem has.
type features struct{ titles, periods, sections, teams, previous, public bool }

func (r *Report) features() features {
	return features{
		titles:   slices.ContainsFunc(r.Titles, func(title string) bool { return title != "" }),
		public:   r.Public,
		periods:  len(r.Problem.Periods) > 0,
		previous: slices.Contains(r.Solution.Objectives, bipartite.Keep),
		sections: slices.ContainsFunc(r.Problem.Posts, func(p bipartite.Post) bool { return p.Sections > 1 }),
		teams:    slices.ContainsFunc(r.Problem.Applicants, func(a bipartite.Applicant) bool { return a.Team != "" }),
	}
}
