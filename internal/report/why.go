package report

// The answers to --why, in words.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/text"
)

// An explanation is an answer in words.
type explanation struct {
	Name, Standing string
	Cases          []whatIf
}

// A whatIf is one alternative in words.
type whatIf struct {
	Change, Cost string
	Moves        []string
}

func (r *Report) explanations() (all []explanation) {
	for _, answer := range r.Answers {
		e := explanation{Name: r.label(answer.Post)}
		if answer.AboutPost {
			e.Standing = r.postStanding(answer.Post)
		} else {
			e.Name, e.Standing = r.name(answer.Applicant), r.applicantStanding(answer)
		}
		for _, alt := range answer.Alternatives {
			c := whatIf{Change: "Running " + r.label(alt.Post), Cost: r.cost(alt.Result)}
			if !answer.AboutPost {
				c.Change = fmt.Sprintf("Giving %s %s (%s)", e.Name, r.label(alt.Post), r.rankName(alt.Rank))
			}
			for _, move := range alt.Moves {
				c.Moves = append(c.Moves, r.moveWords(move))
			}
			e.Cases = append(e.Cases, c)
		}
		all = append(all, e)
	}
	return all
}

func (r *Report) postStanding(post bipartite.PostID) string {
	if reason, closed := r.closedReason(post); closed {
		return "does not run: " + reason + "."
	}
	return fmt.Sprintf("runs, with %s.", text.Count(r.rosters()[post].load, "applicant"))
}

func (r *Report) applicantStanding(answer Answer) string {
	if reason, unplaced := r.unplacedReason(answer.Applicant); unplaced {
		return "has no place: " + reason + "."
	}
	said := "has " + r.places(r.placementsOf(answer.Applicant))
	if len(answer.Alternatives) == 0 {
		said += ", and listed nothing better"
	}
	return said + "."
}

func (r *Report) places(placements []bipartite.Placement) string {
	var all []string
	for _, p := range placements {
		all = append(all, fmt.Sprintf("%s (%s)", r.label(p.Post), r.how(p)))
	}
	return text.List(all, 12)
}

func (r *Report) moveWords(m bipartite.Move) string {
	switch name := r.name(m.Applicant); {
	case len(m.From) == 0:
		return name + " would get " + r.places(m.To)
	case len(m.To) == 0:
		return name + " would lose " + r.places(m.From)
	default:
		return name + " would move from " + r.places(m.From) + " to " + r.places(m.To)
	}
}

func listedPlaces(result bipartite.Result) (n int) {
	for _, p := range result.Placements {
		if p.Basis != bipartite.Filled {
			n++
		}
	}
	return n
}

// cost compares an alternative with the result, as the end of a sentence.
func (r *Report) cost(alt bipartite.Result) string {
	switch alt.Status {
	case dmatch.Infeasible:
		return "is impossible: " + strings.Join(ConflictLines(alt.Conflict), " ")
	case dmatch.Unknown:
		return "could not be worked out in the time allowed."
	}
	base := r.Result
	var changes []string
	change := func(what, from, to string) {
		if from != to {
			changes = append(changes, fmt.Sprintf("%s from %s to %s", what, from, to))
		}
	}
	for _, o := range base.Objectives {
		switch o {
		case bipartite.Size:
			change("the places given", fmt.Sprint(listedPlaces(base)), fmt.Sprint(listedPlaces(alt)))
		case bipartite.Weight:
			change("the weight", r.weight(base.Weight), r.weight(alt.Weight))
		case bipartite.Minimax:
			change("the worst rank", fmt.Sprint(len(base.Profile)), fmt.Sprint(len(alt.Profile)))
		case bipartite.Greedy, bipartite.Generous:
			if !slices.ContainsFunc(changes, func(c string) bool { return strings.HasPrefix(c, "the counts") }) {
				change("the counts by rank", fmt.Sprint(base.Profile), fmt.Sprint(alt.Profile))
			}
		}
	}
	change("the number filled in", fmt.Sprint(len(base.Placements)-listedPlaces(base)), fmt.Sprint(len(alt.Placements)-listedPlaces(alt)))
	said := "would be just as good overall: the lottery decided."
	if len(changes) > 0 {
		said = "would change " + text.List(changes, len(changes)) + "."
	}
	if alt.Status != dmatch.Optimal {
		said += " (That is the best found in the time allowed.)"
	}
	return said + r.postChanges(alt)
}

// postChanges names the posts that would open or close.
func (r *Report) postChanges(alt bipartite.Result) (said string) {
	state := make([]int, len(r.Problem.Posts))
	for _, c := range r.Result.Closed {
		state[c.Post]++
	}
	for _, c := range alt.Closed {
		state[c.Post]--
	}
	names := map[int][]string{}
	for id, s := range state {
		names[s] = append(names[s], r.label(bipartite.PostID(id)))
	}
	if len(names[1]) > 0 {
		said += " " + text.List(names[1], 8) + " would open."
	}
	if len(names[-1]) > 0 {
		said += " " + text.List(names[-1], 8) + " would close."
	}
	return said
}

// AnswerLines are the answers as lines of plain text, not yet made printable.
func (r *Report) AnswerLines() (lines []string) {
	for i, e := range r.explanations() {
		if i > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, e.Name+" "+e.Standing)
		for _, c := range e.Cases {
			lines = append(lines, "  "+c.Change+" "+c.Cost)
			for _, move := range c.Moves {
				lines = append(lines, "    "+move)
			}
		}
	}
	return lines
}
