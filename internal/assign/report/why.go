package report

// The answers to --why, in words.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/textio/text"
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
			c := whatIf{Change: "Running " + r.label(alt.Post), Cost: r.cost(alt)}
			if !answer.AboutPost {
				c.Change = fmt.Sprintf("Giving %s %s (%s)", e.Name, r.title(alt.Post), r.rankName(alt.Rank))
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
		all = append(all, fmt.Sprintf("%s (%s)", r.title(p.Post), strings.TrimPrefix(r.when[p.Post]+", "+r.how(p), ", ")))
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

func listedPlaces(result bipartite.Solution) (n int) {
	for _, p := range result.Placements {
		if p.Basis != bipartite.Filled {
			n++
		}
	}
	return n
}

// cost compares an alternative with the result, as the end of a sentence.
func (r *Report) cost(alt bipartite.Alternative) string {
	switch alt.Solution.Status {
	case dmatch.Infeasible:
		said := "is impossible: " + alt.Solution.Conflict.Description + "."
		if mends := mapped(alt.Solution.Conflict.Mends, func(m bipartite.Mend) string { return m.Description }); len(mends) > 0 {
			said += " To make it possible, " + strings.Join(mends, "; or ") + "."
		}
		return said
	case dmatch.Unknown:
		return "could not be worked out in the time allowed."
	}
	said := "would be just as good overall: the lottery decided."
	if changes := r.changes(alt.Solution); len(changes) > 0 {
		said = "would " + text.List(changes, len(changes)) + "."
	}
	if alt.Solution.Status != dmatch.Optimal {
		said += " (That is the best found in the time allowed.)"
	}
	return said + r.postChanges(alt)
}

// changes words how another result differs by the objectives.
func (r *Report) changes(other bipartite.Solution) (changes []string) {
	base := r.Solution
	change := func(what string, order int, from, to any) {
		if order != 0 {
			changes = append(changes, fmt.Sprintf("%s the %s from %v to %v", map[int]string{-1: "raise", 1: "lower"}[order], what, from, to))
		}
	}
	count := func(what string, from, to int) { change(what, cmp.Compare(from, to), from, to) }
	byRank := func(profile []int) string { return cmp.Or(strings.Join(mapped(profile, strconv.Itoa), "/"), "none") }
	profileTold := slices.Equal(base.Profile, other.Profile)
	for _, o := range base.Objectives {
		switch {
		case o == bipartite.Size:
			count("number placed", listedPlaces(base), listedPlaces(other))
		case o == bipartite.Weight:
			change("weight", cmp.Compare(base.Weight, other.Weight), r.weight(base.Weight), r.weight(other.Weight))
		case o == bipartite.Minimax:
			count("worst rank", len(base.Profile), len(other.Profile))
		case o == bipartite.Even:
			count("sum of squared post sizes", int(base.Values[o]), int(other.Values[o]))
		case o == bipartite.EvenLoad:
			count("sum of squared loads", int(base.Values[o]), int(other.Values[o]))
		case o == bipartite.Keep:
			count("number moved", len(base.Moved), len(other.Moved))
		case o == bipartite.Priority:
			change("weight by priority", cmp.Compare(base.Values[o], other.Values[o]), r.value(o, base), r.value(o, other))
		case o == bipartite.Posts:
			change("weight by the posts' preferences", cmp.Compare(base.Values[o], other.Values[o]), r.value(o, base), r.value(o, other))
		case !profileTold:
			changes, profileTold = append(changes, fmt.Sprintf("change the counts by rank from %s to %s", byRank(base.Profile), byRank(other.Profile))), true
		}
	}
	count("number filled in", len(base.Placements)-listedPlaces(base), len(other.Placements)-listedPlaces(other))
	if len(changes) > 0 {
		return changes
	}
	// What is left are the ties that are settled before the lottery.
	count("number of previous places kept", r.placesKept(base), r.placesKept(other))
	if r.Problem.Fill && slices.Contains(base.Objectives, bipartite.Even) {
		count("sum of squared post sizes, with those filled in,", squares(base, postOf), squares(other, postOf))
	}
	if r.Problem.Fill && slices.Contains(base.Objectives, bipartite.EvenLoad) {
		count("sum of squared loads, with filled places,", squares(base, applicantOf), squares(other, applicantOf))
	}
	return changes
}

func postOf(p bipartite.Placement) int      { return int(p.Post) }
func applicantOf(p bipartite.Placement) int { return int(p.Applicant) }

func squares(result bipartite.Solution, key func(bipartite.Placement) int) (total int) {
	loads := map[int]int{}
	for _, p := range result.Placements {
		total += 2*loads[key(p)] + 1
		loads[key(p)]++
	}
	return total
}

func (r *Report) placesKept(result bipartite.Solution) (kept int) {
	for _, p := range result.Placements {
		if slices.ContainsFunc(r.Problem.Applicants[p.Applicant].Previous, func(old bipartite.Place) bool { return old.Post == p.Post }) {
			kept++
		}
	}
	return kept
}

// postChanges names the posts that would open or close, beside one that was asked to run.
func (r *Report) postChanges(alt bipartite.Alternative) (said string) {
	state := make([]int, len(r.Problem.Posts)) // 1 if it opens, -1 if it closes
	for _, c := range r.Solution.Closed {
		state[c.Post]++
	}
	for _, c := range alt.Solution.Closed {
		state[c.Post]--
	}
	if alt.Rank == 0 {
		state[alt.Post] = 0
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

// answerLines are the answers as lines of plain text, not yet made printable.
func (r *Report) answerLines() (lines []string) {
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
