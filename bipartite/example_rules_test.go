package bipartite_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gfactor/gfactor/bipartite"
)

// show solves a problem, and prints who goes where.
func show(p *bipartite.Problem, objectives ...bipartite.Objective) bipartite.Solution {
	r, err := bipartite.Solve(context.Background(), p, bipartite.Options{Objectives: objectives})
	if err != nil {
		log.Fatal(err)
	}
	when := p.When()
	for _, at := range r.Placements {
		line := p.Applicants[at.Applicant].Name + ": " + p.Posts[at.Post].Name
		if when[at.Post] != "" {
			line += ", " + when[at.Post]
		}
		fmt.Println(line)
	}
	return r
}

// Kites is offered on both days, so it is two posts of one course. Masks is on Monday only.
func ExamplePeriod() {
	show(&bipartite.Problem{
		Posts: []bipartite.Post{
			{Name: "Kites", Course: "Kites", Max: 9},
			{Name: "Kites", Course: "Kites", Max: 9},
			{Name: "Masks", Max: 9},
		},
		Periods: []bipartite.Period{
			{Name: "Mon", Posts: []bipartite.PostID{0, 2}},
			{Name: "Tue", Posts: []bipartite.PostID{1}},
		},
		Applicants: []bipartite.Applicant{
			{Name: "Ann", Places: 2, Choices: []bipartite.Choice{{Post: 0, Rank: 1}, {Post: 1, Rank: 1}, {Post: 2, Rank: 2}}},
		},
	})
	// Output:
	// Ann: Kites, Tue
	// Ann: Masks, Mon
}

// Ann and Bob both want Robotics, but are kept apart.
func ExampleMix() {
	p := projectWeek()
	p.Mixes = []bipartite.Mix{{Name: "Ann and Bob apart", Who: []bipartite.ApplicantID{0, 1}, Max: 1}}
	p.Posts[poetry].Min = 1
	show(p)
	// Output:
	// Ann: Chess
	// Bob: Robotics
	// Cyd: Robotics
	// Dan: Poetry
	// Eve: Chess
}

// A supervisor offers two projects, and has time for one.
func ExampleGroup_maxOpen() {
	p := projectWeek()
	p.Groups = []bipartite.Group{{Name: "Ada", Max: bipartite.Unlimited, MaxOpen: 1, Posts: []bipartite.PostID{poetry, chess}}}
	show(p)
	// Output:
	// Ann: Robotics
	// Bob: Robotics
	// Cyd: Poetry
	// Dan: Poetry
	// Eve: Poetry
}

// Afresh, Ann would give way to Bob, who came late and wants Kites more.
func ExampleApplicant_previous() {
	r := show(&bipartite.Problem{
		Scored: true,
		Posts:  []bipartite.Post{{Name: "Kites", Max: 1}, {Name: "Masks", Max: 1}},
		Applicants: []bipartite.Applicant{
			{Name: "Ann", Choices: []bipartite.Choice{{Post: 0, Score: 2}, {Post: 1, Score: 1}}, Previous: []bipartite.Place{{Post: 0}}},
			{Name: "Bob", Choices: []bipartite.Choice{{Post: 0, Score: 3}, {Post: 1, Score: 1}}},
		},
	})
	fmt.Println(r.Objectives, len(r.Moved), "moved")
	// Output:
	// Ann: Kites
	// Bob: Masks
	// [size keep weight] 0 moved
}

// Both want Kites. Bob has the higher priority, which by default counts before the posts' wishes.
func ExamplePreference() {
	p := &bipartite.Problem{
		Posts: []bipartite.Post{{Name: "Kites", Max: 1}},
		Applicants: []bipartite.Applicant{
			{Name: "Ann", Choices: bipartite.Ranking(0), Priority: 1},
			{Name: "Bob", Choices: bipartite.Ranking(0), Priority: 2},
		},
		Preferences: []bipartite.Preference{{Post: 0, Applicant: 0, Score: 5}},
	}
	show(p)
	show(p, bipartite.Size, bipartite.Posts)
	// Output:
	// Bob: Kites
	// Ann: Kites
}

// Six people are content with any of three rooms.
func ExampleObjective_even() {
	p := &bipartite.Problem{Posts: []bipartite.Post{{Max: 6}, {Max: 6}, {Max: 6}}, Applicants: make([]bipartite.Applicant, 6)}
	for i := range p.Applicants {
		p.Applicants[i].Choices = []bipartite.Choice{{Post: 0, Rank: 1}, {Post: 1, Rank: 1}, {Post: 2, Rank: 1}}
	}
	r, err := bipartite.Solve(context.Background(), p, bipartite.Options{Objectives: []bipartite.Objective{bipartite.Even}})
	if err != nil {
		log.Fatal(err)
	}
	sizes := make([]int, len(p.Posts))
	for _, at := range r.Placements {
		sizes[at.Post]++
	}
	fmt.Println(r.Objectives, sizes)
	// Output: [size even] [2 2 2]
}
