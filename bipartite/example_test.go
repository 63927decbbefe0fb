package bipartite_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/graph"
)

const (
	robotics bipartite.PostID = iota
	poetry
	chess
)

// projectWeek has five applicants, and three projects that cannot all run.
func projectWeek() *bipartite.Problem {
	return &bipartite.Problem{
		Posts: []bipartite.Post{
			robotics: {Name: "Robotics", Min: 2, Max: 3},
			poetry:   {Name: "Poetry", Min: 2, Max: 3},
			chess:    {Name: "Chess", Min: 2, Max: 2},
		},
		Applicants: []bipartite.Applicant{
			{Name: "Ann", Choices: bipartite.Ranking(robotics, chess)},
			{Name: "Bob", Choices: bipartite.Ranking(robotics)},
			{Name: "Cyd", Choices: bipartite.Ranking(poetry, robotics)},
			{Name: "Dan", Choices: bipartite.Ranking(poetry)},
			{Name: "Eve", Choices: bipartite.Ranking(chess, poetry)},
		},
	}
}

func Example() {
	p := &bipartite.Problem{
		Posts: []bipartite.Post{{Name: "Robotics", Min: 2, Max: 3}, {Name: "Poetry", Min: 2, Max: 3}},
		Applicants: []bipartite.Applicant{
			{Name: "Ann", Choices: bipartite.Ranking(0, 1)},
			{Name: "Bob", Choices: bipartite.Ranking(0)},
			{Name: "Cyd", Choices: bipartite.Ranking(1, 0)},
		},
	}
	r, err := bipartite.Solve(context.Background(), p, bipartite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Profile)
	for _, at := range r.Placements {
		fmt.Printf("%s: %s, choice %d\n", p.Applicants[at.Applicant].Name, p.Posts[at.Post].Name, at.Rank)
	}
	for _, c := range r.Closed {
		fmt.Printf("%s is closed: %s\n", p.Posts[c.Post].Name, c.Reason)
	}
	// Output:
	// optimal [2 1]
	// Ann: Robotics, choice 1
	// Bob: Robotics, choice 1
	// Cyd: Robotics, choice 2
	// Poetry is closed: it needs 2; 2 listed it, but 1 of them got a choice at least as good
}

// Greedy wants the most first choices, and Generous the fewest last ones.
func ExampleObjective() {
	p := &bipartite.Problem{
		Posts: []bipartite.Post{{Max: 1}, {Max: 1}, {Max: 1}},
		Applicants: []bipartite.Applicant{
			{Choices: bipartite.Ranking(0, 1, 2)},
			{Choices: bipartite.Ranking(0, 1, 2)},
			{Choices: bipartite.Ranking(1, 2, 0)},
		},
	}
	for _, o := range []bipartite.Objective{bipartite.Greedy, bipartite.Generous} {
		r, err := bipartite.Solve(context.Background(), p, bipartite.Options{Objectives: []bipartite.Objective{bipartite.Size, o}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(o, r.Profile)
	}
	// Output:
	// greedy [2 0 1]
	// generous [1 2]
}

// A lab runs in two sections, and a team stays in one of them.
func ExamplePost_sections() {
	p := &bipartite.Problem{Posts: []bipartite.Post{{Name: "Lab", Min: 2, Max: 3, Sections: 2}}}
	for _, team := range []string{"Owls", "Owls", "Owls", "", ""} {
		p.Applicants = append(p.Applicants, bipartite.Applicant{Team: team, Choices: bipartite.Ranking(0)})
	}
	r, err := bipartite.Solve(context.Background(), p, bipartite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, at := range r.Placements {
		fmt.Print(at.Section)
	}
	// Output: 11122
}

// Reviewers score papers. Each may take two, and each paper needs exactly two.
func ExampleProblem_scored() {
	bids := func(scores ...graph.Weight) (choices []bipartite.Choice) {
		for paper, score := range scores {
			choices = append(choices, bipartite.Choice{Post: bipartite.PostID(paper), Score: score})
		}
		return choices
	}
	paper := bipartite.Post{Min: 2, Max: 2, Required: true}
	p := &bipartite.Problem{
		Scored: true,
		Posts:  []bipartite.Post{paper, paper},
		Applicants: []bipartite.Applicant{
			{Name: "Ann", Places: 2, Choices: bids(5, 4)},
			{Name: "Bob", Places: 2, Choices: bids(3, 1)},
			{Name: "Cyd", Places: 2, Choices: bids(1, 2)},
		},
	}
	r, err := bipartite.Solve(context.Background(), p, bipartite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, at := range r.Placements {
		fmt.Println(p.Applicants[at.Applicant].Name, "reads paper", at.Post)
	}
	// Output:
	// Ann reads paper 0
	// Ann reads paper 1
	// Bob reads paper 0
	// Cyd reads paper 1
}

// One lecturer runs two projects, and takes three students in all.
func ExampleGroup() {
	p := projectWeek()
	p.Groups = []bipartite.Group{{Name: "Ada", Max: 3, Posts: []bipartite.PostID{robotics, poetry}}}
	r, err := bipartite.Solve(context.Background(), p, bipartite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, u := range r.Unplaced {
		fmt.Printf("%s: %s\n", p.Applicants[u.Applicant].Name, u.Reason)
	}
	fmt.Println(len(r.Placements), "placed")
	// Output:
	// Bob: Robotics does not run (it needs 2)
	// 4 placed
}

func ExampleWhyNot() {
	const eve = 4
	ctx, p, opts := context.Background(), projectWeek(), bipartite.Options{}
	r, err := bipartite.Solve(ctx, p, opts)
	if err != nil {
		log.Fatal(err)
	}
	alternatives, err := bipartite.WhyNot(ctx, p, r, eve, opts)
	if err != nil {
		log.Fatal(err)
	}
	for _, alt := range alternatives {
		fmt.Printf("With Eve in %s, %d are placed instead of %d.\n", p.Posts[alt.Post].Name, len(alt.Solution.Placements), len(r.Placements))
	}
	// Output: With Eve in Chess, 4 are placed instead of 5.
}

func ExampleWhyClosed() {
	ctx, p, opts := context.Background(), projectWeek(), bipartite.Options{}
	p.Posts[chess].Min, p.Posts[chess].Max = 3, 4
	r, err := bipartite.Solve(ctx, p, opts)
	if err != nil {
		log.Fatal(err)
	}
	alt, err := bipartite.WhyClosed(ctx, p, r, chess, opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(alt.Solution.Status)
	fmt.Println(alt.Solution.Conflict.Description)
	// Output:
	// infeasible
	// Chess takes 3 to 4, and only Ann and Eve can go there
}

// A mend comes with the changed problem, ready to be solved.
func ExampleConflict() {
	p := projectWeek()
	for i := range 3 {
		p.Applicants[i].Pinned = []bipartite.PostID{chess}
	}
	r, err := bipartite.Solve(context.Background(), p, bipartite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	mend := r.Conflict.Mends[0]
	fmt.Println(r.Conflict.Description)
	fmt.Println(mend.Description)
	r, err = bipartite.Solve(context.Background(), mend.Problem, bipartite.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status)
	// Output:
	// Ann, Bob and Cyd must be in Chess, but Chess takes exactly 2
	// raise the maximum of Chess from 2 to 3
	// optimal
}
