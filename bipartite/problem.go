package bipartite

import "github.com/gfactor/gfactor/graph"

// ApplicantID is an applicant's index in [Problem.Applicants].
type ApplicantID int

// PostID is a post's index in [Problem.Posts].
type PostID int

const (
	// Unlimited is the maximum of a post, a group or a mix that has none.
	Unlimited = graph.Unbounded
	// MaxRank is the worst rank that a choice may have.
	MaxRank = 100_000
	// Gone is the post of a previous place that is no longer offered.
	Gone PostID = -1
)

// Problem is who wants what, and how much room there is. It is plain data, which
// no function of this package changes.
type Problem struct {
	Applicants []Applicant
	Posts      []Post
	Groups     []Group
	// Scored says that each choice weighs its Score. Otherwise, with the longest
	// list K ranks long, a choice of rank r weighs K+1-r.
	Scored bool
	// Decimals is the number of decimal places in the scores: with 1, the score
	// 15 stands for 1.5.
	Decimals int
	// Fill lets those who would be left out go to posts that they did not list,
	// at weight 0 and in no rank. That may help a post to reach its minimum.
	//
	// It adds a second step to the allocation that the same call gives without it.
	// Whoever can have one place and has it is held to one as good, in rank and in
	// weight. Whoever can have several keeps those they have. A place that someone lacks
	// may be in any post not forbidden. Of those allocations, the result is the best by the
	// objectives, then by the number of filled places, and then by the lottery. If there
	// is no allocation without Fill, nobody is held to anything.
	Fill bool

	Periods []Period
	Mixes   []Mix
	// Preferences are the posts' own, for the objective [Posts].
	Preferences []Preference
	// PriorityDecimals and PreferenceDecimals are as Decimals, for the applicants'
	// priorities and the preferences' scores.
	PriorityDecimals, PreferenceDecimals int
}

// Applicant is someone, or something, to be placed.
type Applicant struct {
	// Name appears in explanations, and draws the applicant's lot.
	Name string
	// Choices are the acceptable posts, each at most once and in any order.
	Choices []Choice
	// Places is how many different posts the applicant may have. 0 stands for 1.
	Places int
	// MinPlaces is how many the applicant must have: 1 for one who must be placed.
	MinPlaces int
	// Team, unless empty, is shared by applicants who stay together, in the same
	// posts and sections. A team can go where all of its members want to; a
	// member without any choices goes along with the others.
	Team string
	// Pinned are posts that the applicant must have, listed or not. Pins to several
	// runs of one course are met by any one of them.
	Pinned []PostID
	// Forbidden are posts that the applicant must not have, even with [Problem.Fill].
	Forbidden []PostID
	// Priority multiplies the weights of the applicant's places, in the objective [Priority].
	Priority graph.Weight
	// Previous are the applicant's places in an earlier allocation, for the objective [Keep].
	Previous []Place
}

// Place is where an applicant was in an earlier allocation.
type Place struct {
	// Post may be [Gone].
	Post PostID
	// Section is counted from 1, or is 0 if it is not known. A change of section is no
	// move, but those who stay in a post keep their sections where that is easily done.
	Section int
}

// Choice is a post that an applicant would accept.
type Choice struct {
	Post PostID
	// Rank is 1 for a first choice. Equal ranks are a tie. In a scored problem it
	// may be 0, which stands for the place of Score among the applicant's
	// different scores, from the highest.
	Rank int
	// Score counts only if [Problem.Scored] is set.
	Score graph.Weight
}

// Ranking returns the posts as choices of rank 1, 2, 3 and so on.
func Ranking(posts ...PostID) []Choice {
	choices := make([]Choice, len(posts))
	for i, post := range posts {
		choices[i] = Choice{Post: post, Rank: i + 1}
	}
	return choices
}

// Post is a project, a course or anything else that takes applicants. It either
// stays closed or runs with Min to Max of them.
type Post struct {
	// Name appears in explanations, and draws the post's lot.
	Name string
	// Min and Max are the quota of each section. Max may be [Unlimited]; with 0
	// the post takes nobody.
	Min, Max int
	// Sections is how many times the post may run side by side. 0 stands for 1.
	Sections int
	// Required says that the post must run, and Closed that it must not.
	Required, Closed bool
	// Course, unless empty, is shared by posts that are runs of the same thing, such as a
	// workshop given on Monday and again on Tuesday. Nobody has two of them. Each runs or
	// closes by its own quota, and is a choice of its own.
	Course string
}

// Period is a time at which some posts run. Nobody has two of them. A post that is in
// several periods fills them all, and is still one place.
type Period struct {
	Name  string
	Posts []PostID
}

// Mix is a rule about who goes with whom: each section that runs, of each of the posts, has
// from Min to Max of the applicants in Who. A Max of 1 keeps them apart, and a Max of 0
// keeps them out.
type Mix struct {
	Name string
	Who  []ApplicantID
	// Posts stands for all posts if it is empty.
	Posts []PostID
	// Max may be [Unlimited].
	Min, Max int
}

// Preference is how much a post wants an applicant. A pair without one scores 0.
type Preference struct {
	Post      PostID
	Applicant ApplicantID
	Score     graph.Weight
}

// Group is a common quota, such as a lecturer's or a room's: its posts together
// take from Min to Max applicants. Unlike a post, a group cannot close to escape
// its minimum. Groups may overlap.
type Group struct {
	Name     string
	Min, Max int
	Posts    []PostID
	// MinOpen and MaxOpen bound how many of the posts run, in however many sections. A
	// MaxOpen of 0 stands for no limit.
	MinOpen, MaxOpen int
}

// Sizes returns the numbers of applicants that the post can have in all. It leaves out
// further sections that would need more than the available number.
func (p Post) Sizes(available int) graph.Domain {
	var intervals []graph.Interval
	if !p.Required {
		intervals = append(intervals, graph.Interval{})
	}
	for k := 1; !p.Closed && k <= p.sections() && (k == 1 || k <= available/p.least()); k++ {
		intervals = append(intervals, graph.Interval{Lo: product(k, p.least()), Hi: product(k, p.Max)})
	}
	return graph.NewDomain(intervals...)
}

func (a Applicant) places() int { return max(a.Places, 1) }

func (p Post) sections() int { return max(p.Sections, 1) }

// least returns the fewest applicants that the post can run with.
func (p Post) least() int { return max(p.Min, 1) }

// capacity returns the most applicants that the post can take in all.
func (p Post) capacity() int {
	if p.Closed {
		return 0
	}
	return product(p.Max, p.sections())
}

// product multiplies two counts, and stops at Unlimited.
func product(a, b int) int {
	return int(min(int64(min(a, Unlimited))*int64(min(b, Unlimited)), Unlimited))
}
