package bipartite

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

func invalidf(format string, args ...any) error {
	return errkind.Errorf(graph.ErrInvalid, format, args...)
}

// Validate returns an error that names the first malformed applicant, post or
// rule and matches [graph.ErrInvalid], or nil if there is none. Requirements that
// contradict each other are not malformed, only infeasible.
func (p *Problem) Validate() error {
	if err := p.validate(); err != nil {
		return invalidf("%w", err)
	}
	return nil
}

func (p *Problem) validate() error {
	if p == nil {
		return errors.New("the problem is nil")
	}
	if decimals := min(p.Decimals, p.PriorityDecimals, p.PreferenceDecimals); decimals < 0 {
		return fmt.Errorf("the scores have %d decimal places", decimals)
	}
	for i, post := range p.Posts {
		err := validateQuota(post.Min, post.Max)
		if post.Sections < 0 {
			err = fmt.Errorf("it has %d sections", post.Sections)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.postName(PostID(i)), err)
		}
	}
	lists := listChecker{p: p, listedBy: make([]int, len(p.Posts))}
	for i, group := range p.Groups {
		if err := cmp.Or(validateQuota(group.Min, group.Max), validateQuota(group.MinOpen, cmp.Or(group.MaxOpen, Unlimited)), lists.check(slices.Values(group.Posts))); err != nil {
			return fmt.Errorf("%s: %w", p.groupName(i), err)
		}
	}
	teamPlaces := map[string]int{}
	for i, a := range p.Applicants {
		err := lists.checkApplicant(a)
		if a.Team != "" {
			if places := teamPlaces[a.Team]; places != 0 && places != a.places() {
				err = fmt.Errorf("has %d places, but another member of the team %s has %d", a.places(), a.Team, places)
			}
			teamPlaces[a.Team] = a.places()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.applicantName(ApplicantID(i)), err)
		}
	}
	return cmp.Or(lists.checkRules(), p.validatePreferences(), p.validatePriorities())
}

// checkRules checks the periods and the mixes.
func (c *listChecker) checkRules() error {
	for i, period := range c.p.Periods {
		if err := c.check(slices.Values(period.Posts)); err != nil {
			return fmt.Errorf("%s: %w", c.p.periodName(i), err)
		}
	}
	namedBy := make([]int, len(c.p.Applicants)) // the last mix to name each, from 1
	for i, mix := range c.p.Mixes {
		err := cmp.Or(validateQuota(mix.Min, mix.Max), c.check(slices.Values(mix.Posts)))
		for _, id := range mix.Who {
			switch {
			case uint(id) >= uint(len(namedBy)):
				err = fmt.Errorf("names the applicant with index %d, but there are %d applicants", id, len(namedBy))
			case namedBy[id] == i+1:
				err = fmt.Errorf("names %s twice", c.p.applicantName(id))
			default:
				namedBy[id] = i + 1
			}
		}
		if err != nil {
			return fmt.Errorf("%s: %w", c.p.mixName(i), err)
		}
	}
	return nil
}

func (p *Problem) validatePreferences() error {
	seen := make(map[seat]bool, len(p.Preferences))
	for i, pref := range p.Preferences {
		pair := seat{pref.Applicant, pref.Post}
		switch {
		case uint(pref.Applicant) >= uint(len(p.Applicants)) || uint(pref.Post) >= uint(len(p.Posts)):
			return fmt.Errorf("preference %d: there is no post with index %d, or no applicant with index %d", i+1, pref.Post, pref.Applicant)
		case seen[pair]:
			return fmt.Errorf("%s: scores %s twice", p.postName(pref.Post), p.applicantName(pref.Applicant))
		case pref.Score > graph.MaxWeight || pref.Score < -graph.MaxWeight:
			return fmt.Errorf("%s: the score %d passes the limit of 10^12", p.postName(pref.Post), pref.Score)
		}
		seen[pair] = true
	}
	return nil
}

// validatePriorities checks each product of a priority and a weight.
func (p *Problem) validatePriorities() error {
	longest := p.longestList()
	for id, a := range p.Applicants {
		for _, c := range a.Choices {
			weight := p.weightOf(c, longest)
			if most := graph.MaxWeight / max(weight, -weight, 1); a.Priority > most || a.Priority < -most {
				return fmt.Errorf("%s: the priority %d times the weight %d passes the limit of 10^12", p.applicantName(ApplicantID(id)), a.Priority, weight)
			}
		}
	}
	return nil
}

func validateQuota(least, most int) error {
	switch {
	case least < 0 || most < 0:
		return fmt.Errorf("the quota %d to %d is negative", least, most)
	case least > most && most == 0:
		return fmt.Errorf("the minimum %d is above the maximum 0; for no maximum, set it to Unlimited", least)
	case least > most:
		return fmt.Errorf("the minimum %d is above the maximum %d", least, most)
	}
	return nil
}

// listChecker finds unknown and repeated posts in one list after another.
type listChecker struct {
	p        *Problem
	lists    int
	listedBy []int // by post: the last list to hold it, from 1
}

func (c *listChecker) check(posts iter.Seq[PostID]) error {
	c.lists++
	for post := range posts {
		if post < 0 || int(post) >= len(c.listedBy) {
			return fmt.Errorf("names the post with index %d, but there are %d posts", post, len(c.listedBy))
		}
		if c.listedBy[post] == c.lists {
			return fmt.Errorf("names %s twice", c.p.postName(post))
		}
		c.listedBy[post] = c.lists
	}
	return nil
}

func (c *listChecker) checkApplicant(a Applicant) error {
	if a.Places < 0 || a.MinPlaces < 0 || a.MinPlaces > a.places() {
		return fmt.Errorf("must have %d places and may have %d", a.MinPlaces, cmp.Or(a.Places, 1))
	}
	for _, choice := range a.Choices {
		if choice.Rank == 0 && choice.Score != 0 && !c.p.Scored {
			return fmt.Errorf("a choice has the score %d and no rank: set Problem.Scored for scores to count", choice.Score)
		}
		if choice.Rank < 0 || choice.Rank == 0 && !c.p.Scored || choice.Rank > MaxRank {
			return fmt.Errorf("the rank %d is not from 1 to %d", choice.Rank, MaxRank)
		}
		if c.p.Scored && (choice.Score > graph.MaxWeight || choice.Score < -graph.MaxWeight) {
			return fmt.Errorf("the score %d passes the limit of 10^12", choice.Score)
		}
	}
	listed := func(yield func(PostID) bool) {
		for _, choice := range a.Choices {
			if !yield(choice.Post) {
				return
			}
		}
	}
	var previous []PostID
	for _, old := range a.Previous {
		if old.Section < 0 {
			return fmt.Errorf("had the section %d", old.Section)
		}
		if old.Post != Gone {
			previous = append(previous, old.Post)
		}
	}
	return cmp.Or(c.check(listed), c.check(slices.Values(previous)), c.check(slices.Values(a.Pinned)), c.check(slices.Values(a.Forbidden)))
}
