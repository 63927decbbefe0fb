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
// group and matches [graph.ErrInvalid], or nil if there is none. Requirements that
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
	if p.Decimals < 0 {
		return fmt.Errorf("the scores have %d decimal places", p.Decimals)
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
		if err := cmp.Or(validateQuota(group.Min, group.Max), lists.check(slices.Values(group.Posts))); err != nil {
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
	return cmp.Or(c.check(listed), c.check(slices.Values(a.Pinned)), c.check(slices.Values(a.Forbidden)))
}
