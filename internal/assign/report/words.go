package report

// The sentences that the formats share.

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

func ordinal(n int) string {
	ending := "th"
	if last := n % 10; last >= 1 && last <= 3 && n%100/10 != 1 {
		ending = []string{"st", "nd", "rd"}[last-1]
	}
	return strconv.Itoa(n) + ending
}

// rankName returns "2nd choice", or the word that the rank stands for.
func (r *Report) rankName(rank int) string {
	if rank <= len(r.RankNames) {
		return r.RankNames[rank-1]
	}
	return ordinal(rank) + " choice"
}

// how says how an applicant came to a post.
func (r *Report) how(p bipartite.Placement) string {
	if p.Rank > 0 {
		return r.rankName(p.Rank)
	}
	return r.remark(p)
}

// remark says what is special about a placement, or is empty.
func (r *Report) remark(p bipartite.Placement) string {
	switch {
	case p.Basis == bipartite.Filled:
		return "filled in, not listed"
	case p.Basis == bipartite.WithTeam:
		return "with the team"
	case p.Basis == bipartite.Pinned:
		return "pinned, not listed"
	case slices.Contains(r.Problem.Applicants[p.Applicant].Pinned, p.Post):
		return "pinned"
	}
	return ""
}

// where returns a placement's post, with its section if the post may have several.
func (r *Report) where(p bipartite.Placement) string {
	if r.Problem.Posts[p.Post].Sections > 1 {
		return fmt.Sprintf("%s, section %d", r.label(p.Post), p.Section)
	}
	return r.label(p.Post)
}

// bounds words a range, whose lower end goes without saying up to the obvious.
func bounds(least, most, obvious int) string {
	switch {
	case most >= bipartite.Unlimited && least <= obvious:
		return "any number"
	case most >= bipartite.Unlimited:
		return fmt.Sprintf("%d or more", least)
	case least == most:
		return strconv.Itoa(most)
	case least <= obvious:
		return fmt.Sprintf("up to %d", most)
	}
	return fmt.Sprintf("%d to %d", least, most)
}

func quota(p bipartite.Post) string {
	if p.Sections > 1 {
		return fmt.Sprintf("%s, up to %d sections", bounds(p.Min, p.Max, 1), p.Sections)
	}
	return bounds(p.Min, p.Max, 1)
}

// headline sums the result up in one line.
func (r *Report) headline() string {
	switch r.Solution.Status {
	case dmatch.Infeasible:
		return "Infeasible: no allocation meets every requirement."
	case dmatch.Unknown:
		return "Unknown: the search was stopped before it found an allocation."
	}
	applicants, posts := len(r.Problem.Applicants), len(r.Problem.Posts)
	said := fmt.Sprintf("%d of %s placed, in %d of %s; weight %s", applicants-len(r.Solution.Unplaced), text.Count(applicants, "applicant"),
		posts-len(r.Solution.Closed), text.Count(posts, "post"), r.weight(r.Solution.Weight))
	if r.Solution.Status == dmatch.Optimal {
		return "Optimal: " + said + "."
	}
	if slices.Contains(r.Solution.Objectives, bipartite.Weight) {
		said += ", of at most " + r.weight(r.Solution.Bound)
	}
	return "Feasible, not proved the best: " + said + "."
}

// proof says what the status means.
func (r *Report) proof() string {
	switch r.Solution.Status {
	case dmatch.Optimal:
		return "It is proved that no other allocation does better by these aims."
	case dmatch.Feasible:
		said := "This allocation keeps every rule, but the search was stopped before it could prove that none is better."
		if slices.Contains(r.Solution.Objectives, bipartite.Weight) {
			said += fmt.Sprintf(" It weighs %s, and the best cannot weigh more than %s.", r.weight(r.Solution.Weight), r.weight(r.Solution.Bound))
		}
		return said
	case dmatch.Infeasible:
		return "It is proved that no allocation meets every requirement."
	}
	return "The search was stopped before it found an allocation. Give it more time."
}

// aims words the objectives, in order.
func (r *Report) aims() (aims []string) {
	for _, o := range r.Solution.Objectives {
		aims = append(aims, [...]string{
			bipartite.Size:     "give out as many places as possible",
			bipartite.Weight:   "get the greatest total weight" + r.weighing(),
			bipartite.Minimax:  "make the worst choice that anyone gets as good as possible",
			bipartite.Greedy:   "give the most first choices, then the most second choices, and so on",
			bipartite.Generous: "give the fewest last choices, then the fewest of the rank before, and so on",
			bipartite.Even:     "make the posts as even in size as possible",
			bipartite.EvenLoad: "share the places among the applicants as evenly as possible",
			bipartite.Priority: "favour the choices of those with a higher priority",
			bipartite.Posts:    "follow the posts' own preferences",
			bipartite.Keep:     "move as few people as possible from the previous allocation",
		}[o])
	}
	if r.Problem.Fill {
		aims = append(aims, "fill in those still without a place where there is room, at no cost to anyone's listed choice")
	}
	return aims
}

func (r *Report) longestList() int {
	longest := 1
	for _, a := range r.Problem.Applicants {
		for _, c := range a.Choices {
			longest = max(longest, c.Rank)
		}
	}
	return longest
}

func (r *Report) weighing() string {
	switch longest := r.longestList(); {
	case r.Public:
		return " of the choices"
	case r.Problem.Scored:
		return ", where each choice weighs its score"
	case longest == 1:
		return ", where each choice weighs 1"
	case longest == 2:
		return ", where a first choice weighs 2 and a second 1"
	default:
		return fmt.Sprintf(", where a first choice weighs %d, a second %d, and so on", longest, longest-1)
	}
}

// rules lists what was required beyond the quotas.
func (r *Report) rules() (rules []string) {
	var pins, must, run, closed []string
	forbidden := 0
	for _, a := range r.Problem.Applicants {
		for _, post := range a.Pinned {
			pins = append(pins, a.Name+" to "+r.label(post))
		}
		forbidden += len(a.Forbidden)
		if a.MinPlaces > 0 {
			must = append(must, a.Name)
		}
	}
	for id, post := range r.Problem.Posts {
		if post.Required {
			run = append(run, r.label(bipartite.PostID(id)))
		}
		if post.Closed {
			closed = append(closed, r.label(bipartite.PostID(id)))
		}
	}
	if len(must) > 1 && len(must) == len(r.Problem.Applicants) {
		must = []string{"everyone"}
	}
	for i, names := range [][]string{pins, must, run, closed} {
		if len(names) > 0 {
			rules = append(rules, []string{"Pinned: ", "Had to be placed: ", "Had to run: ", "Kept closed: "}[i]+text.List(names, 20)+".")
		}
	}
	if forbidden > 0 {
		rules = append(rules, fmt.Sprintf("Ruled out: %s of an applicant with a post.", text.Count(forbidden, "pairing")))
	}
	if r.features().teams {
		rules = append(rules, "Teams stay together.")
	}
	if r.features().periods {
		rules = append(rules, "Nobody has two posts in one period, or the same post twice.")
	}
	if mixes := mapped(r.Problem.Mixes, mixWords); len(mixes) > 0 {
		rules = append(rules, "Who goes with whom: "+text.List(slices.Compact(mixes), 20)+".")
	}
	return rules
}

func mixWords(m bipartite.Mix) string {
	if m.Max == 0 {
		return m.Name
	}
	return m.Name + bracketed(bounds(m.Min, m.Max, 0))
}

// groupQuota says what a group takes, and how many of its posts run if that is bounded.
func groupQuota(g bipartite.Group, rosters []roster) string {
	said := bounds(g.Min, g.Max, 0)
	if g.MinOpen == 0 && g.MaxOpen == 0 {
		return said
	}
	open := 0
	for _, post := range g.Posts {
		open += min(rosters[post].load, 1)
	}
	return fmt.Sprintf("%s; runs %s, of %s", said, text.Count(open, "post"), bounds(g.MinOpen, cmp.Or(g.MaxOpen, bipartite.Unlimited), 0))
}

// goneName stands for a previous post that is not in the problem.
const goneName = "a post that is no longer offered"

// moveText says where someone moved from and to.
func (r *Report) moveText(id bipartite.ApplicantID) string {
	m := r.moveOf(id)
	list := func(posts []bipartite.PostID) string {
		return text.List(mapped(posts, func(post bipartite.PostID) string {
			if post == bipartite.Gone {
				return goneName
			}
			return r.label(post)
		}), len(posts))
	}
	if len(m.to) == 0 {
		return "lost " + list(m.from)
	}
	return "from " + list(m.from) + " to " + list(m.to)
}

// method says in one line what is needed to get the result again.
func (r *Report) method() string {
	return fmt.Sprintf("Objectives: %s. Lottery seed: %d.", strings.Join(mapped(r.Solution.Objectives, bipartite.Objective.String), ", then "), r.Options.Seed) + r.drawCaveat()
}

// drawCaveat says, after a space, what a draw that is not proved depends on.
func (r *Report) drawCaveat() string {
	switch r.Solution.Draw {
	case bipartite.ThisBuild:
		return " The draw is this build's: another version of gfactor may settle ties differently."
	case bipartite.Unfinished:
		return " The draw was cut short: another run may settle ties differently."
	}
	return ""
}

// A bar is one line of the chart of ranks.
type bar struct {
	Label string
	Count int
	Kind  string // "rank", "unlisted" or "unplaced"
}

// mostBars is how many ranks get a bar of their own.
const mostBars = 15

func (r *Report) bars() (bars []bar) {
	if r.Public {
		return nil
	}
	profile := r.Solution.Profile
	for i, count := range profile {
		switch {
		case i < mostBars-1 || len(profile) == mostBars:
			bars = append(bars, bar{r.rankName(i + 1), count, "rank"})
		case i == mostBars-1:
			bars = append(bars, bar{ordinal(mostBars) + " to " + ordinal(len(profile)), count, "rank"})
		default:
			bars[mostBars-1].Count += count
		}
	}
	var unlisted [bipartite.Filled + 1]int
	for _, p := range r.Solution.Placements {
		unlisted[p.Basis]++
	}
	for _, basis := range []bipartite.Basis{bipartite.WithTeam, bipartite.Pinned, bipartite.Filled} {
		if unlisted[basis] > 0 {
			bars = append(bars, bar{r.remark(bipartite.Placement{Basis: basis}), unlisted[basis], "unlisted"})
		}
	}
	if n := len(r.Solution.Unplaced); n > 0 {
		bars = append(bars, bar{"not placed", n, "unplaced"})
	}
	return bars
}

// conflictLines word a conflict and its mends.
func conflictLines(c *bipartite.Conflict) []string {
	lines := []string{c.Description + "."}
	for i, mend := range c.Mends {
		lead := "The smallest change found that mends it: "
		if i > 0 {
			lead = "Or: "
		}
		lines = append(lines, lead+mend.Description+".")
	}
	return lines
}

// Notices are what to tell the user beside output in a format: the headline if they do
// not see it, a conflict, and the seed and the answers if the format has no place for them.
func (r *Report) Notices(format string, toFile bool) (lines []string) {
	if toFile || format != "text" && r.Solution.Status != dmatch.Optimal {
		lines = append(lines, r.headline())
	}
	if c := r.Solution.Conflict; c != nil && (toFile || format != "text" || r.Public) {
		lines = append(lines, conflictLines(c)...)
	}
	if !slices.Contains([]string{"text", "json", "xlsx", "html"}, format) && r.Solution.Found() {
		lines = append(append(lines, r.method()), r.answerLines()...)
	} else if r.Public {
		lines = append(lines, r.answerLines()...)
	}
	if o := r.Solution.Objectives; o[len(o)-1] == bipartite.Minimax && len(o) == 2 && o[0] == bipartite.Size {
		lines = append(lines, "minimax cares only about the worst rank; to prefer better ones too, add weight to --objective")
	}
	left := slices.ContainsFunc(r.Solution.Unplaced, func(u bipartite.Unplaced) bool { return len(r.Problem.Applicants[u.Applicant].Choices) > 0 })
	if left && len(r.Solution.Placements) > len(r.Problem.Applicants)-len(r.Solution.Unplaced) {
		lines = append(lines, "some have several places while others have none; --min-places 1 gives everyone one first")
	}
	return append(lines, r.periodNotices()...)
}

func (r *Report) periodNotices() (lines []string) {
	if !r.features().periods || !r.Solution.Found() {
		return nil
	}
	if count := r.withFreePeriods(); count > 0 && !r.Problem.Fill {
		lines = append(lines, fmt.Sprintf("a period is left free for %s; --fill gives them posts that they did not list", text.Count(count, "applicant")))
	}
	several := slices.ContainsFunc(r.Problem.Applicants, func(a bipartite.Applicant) bool { return a.Places > 1 })
	for id, periods := range r.periodsByPost() {
		if _, closed := r.closedReason(bipartite.PostID(id)); closed && several && len(periods) > 1 {
			return append(lines, r.label(bipartite.PostID(id))+" counts as one place, so shorter posts tend to win over it; --open makes it run")
		}
	}
	return lines
}

// because returns a name with its reason, if there is one.
func because(name, reason string) string {
	if reason == "" {
		return name
	}
	return name + ": " + reason
}
