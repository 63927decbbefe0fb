package bipartite

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

// wanting returns applicants a, b, c and so on, whose lists are strings of digits.
func wanting(lists ...string) (applicants []Applicant) {
	for i, list := range lists {
		var posts []PostID
		for _, digit := range list {
			posts = append(posts, PostID(digit-'0'))
		}
		applicants = append(applicants, Applicant{Name: string(rune('a' + i)), Choices: Ranking(posts...)})
	}
	return applicants
}

func TestReasonsAndConflictsNameTheirCause(t *testing.T) {
	team := func(p *Problem) { p.Applicants[0].Team, p.Applicants[1].Team = "T", "T" }
	group := func(most int) func(*Problem) {
		return func(p *Problem) { p.Groups = []Group{{Name: "Ada", Max: most, Posts: []PostID{0, 1}}} }
	}
	required := func(p *Problem) { p.Posts[0].Required = true }
	needy := func(p *Problem) {
		for i := range p.Applicants {
			p.Applicants[i].MinPlaces = 1
		}
	}
	mix := func(least, most int) func(*Problem) {
		return func(p *Problem) { p.Mixes = []Mix{{Name: "law", Who: []ApplicantID{0, 1}, Min: least, Max: most}} }
	}
	open := func(least, most int) func(*Problem) {
		return func(p *Problem) {
			p.Groups = []Group{{Name: "Ada", Max: Unlimited, MinOpen: least, MaxOpen: most, Posts: []PostID{0, 1}}}
		}
	}
	monday := func(p *Problem) { p.Periods = []Period{{"Mon", []PostID{0, 1}}} }
	course := func(p *Problem) { p.Posts[0].Course, p.Posts[1].Course = "C", "C" }
	twice := func(p *Problem) { p.Applicants[0].Places, p.Applicants[0].MinPlaces = 2, 2 }
	priority := func(p *Problem) { p.Applicants[0].Priority = 1 }
	for _, c := range []struct {
		least, most int
		lists       []string
		changes     []func(*Problem)
		want        string
	}{
		{1, 1, []string{"0", "0"}, nil, "P is full (an equal claim won the lottery)"},
		{1, 1, []string{"0", ""}, nil, "b: made no choice\nQ: nobody listed it"},
		{3, 4, []string{"0", "0"}, nil, "P does not run (it needs 3)"},
		{3, 4, []string{"0", "0"}, nil, "P: it needs 3, but only 2 listed it"},
		{1, 2, []string{"01", "01"}, nil, "Q: 2 listed it, but each got a choice at least as good"},
		{1, 1, []string{"0", "0"}, []func(*Problem){team}, "P is too small for a team of 2"},
		{1, 2, []string{"0", "1"}, []func(*Problem){team}, "a: P was not listed by teammate b"},
		{1, 2, []string{"0", "0", "1"}, []func(*Problem){group(2)}, "falls under Ada's limit of 2"},
		{1, 1, []string{"0", "0"}, []func(*Problem){needy}, "a and b must be placed, but they can only go to P, and P takes at most 1\nraise the maximum of P from 1 to 2"},
		{1, 1, []string{""}, []func(*Problem){needy}, "a must be placed, but made no choice\nlet a go without a place\nlet applicants be filled"},
		{1, 2, []string{"0", "1"}, []func(*Problem){needy, group(1)}, "Ada takes at most 1 in all\nraise the maximum of Ada from 1 to 2"},
		{3, 4, []string{"0", "1"}, []func(*Problem){required, group(3)}, "P must run, but P takes 3 to 4, and only a can go there\n"},
		{1, 1, []string{"0", "0"}, []func(*Problem){priority}, "b: P is full\n"},
		{1, 2, []string{"0", "0"}, []func(*Problem){mix(0, 1)}, `P falls under the rule "law", which allows at most 1`},
		{1, 2, []string{"0", "0"}, []func(*Problem){mix(0, 0)}, `a: P is ruled out by the rule "law"`},
		{1, 2, []string{"0", "0", "1"}, []func(*Problem){mix(1, 2)}, `c: Q falls under the rule "law", which needs 1 to 2`},
		{1, 2, []string{"0", "0", "1"}, []func(*Problem){open(0, 1)}, "c: Q does not run (Ada runs at most 1 post)\nQ: 1 listed it, but Ada runs at most 1 post"},
		{1, 2, []string{"0", "0"}, []func(*Problem){needy, mix(0, 1), monday}, `the rule "law" allows at most 1` + "\n" + `raise the maximum of the rule "law" from 1 to 2`},
		{1, 2, []string{"0", "0"}, []func(*Problem){needy, mix(0, 0)}, `no post is open to them (P is ruled out by the rule "law")`},
		{1, 2, []string{"0", "1"}, []func(*Problem){needy, open(0, 1)}, "Ada runs at most 1 post\nraise the maximum of Ada's open posts from 1 to 2"},
		{1, 2, []string{"01"}, []func(*Problem){open(2, 0)}, "Ada must run at least 2 posts, but"},
		{1, 2, []string{"01", ""}, []func(*Problem){twice, monday, mix(0, 1)}, "Q (Mon) takes at most 2; nobody can have two posts in one period\nlet a have only 1 place"},
		{1, 2, []string{"01"}, []func(*Problem){twice, course}, "nobody can take the same post twice"},
	} {
		p := &Problem{Posts: []Post{{Name: "P", Min: c.least, Max: c.most}, {Name: "Q", Min: c.least, Max: c.most}}, Applicants: wanting(c.lists...)}
		for _, change := range c.changes {
			change(p)
		}
		r, said := solved(t, p, Options{}), &strings.Builder{}
		for _, u := range r.Unplaced {
			fmt.Fprintf(said, "%s: %s\n", p.Applicants[u.Applicant].Name, u.Reason)
		}
		for _, closed := range r.Closed {
			fmt.Fprintf(said, "%s: %s\n", p.Posts[closed.Post].Name, closed.Reason)
		}
		if r.Conflict != nil {
			fmt.Fprintln(said, r.Conflict.Description)
			for _, mend := range r.Conflict.Mends {
				fmt.Fprintln(said, mend.Description)
			}
		}
		if !strings.Contains(said.String(), c.want) {
			t.Errorf("got\n%swant\n%s", said, c.want)
		}
	}
}

func TestSolutionSurvivesJSON(t *testing.T) {
	p := &Problem{Posts: []Post{{Name: "Lab", Max: 2}}, Applicants: []Applicant{{Choices: Ranking(0)}, {}}, Fill: true}
	want := solved(t, p, Options{})
	var got Solution
	data, err := json.Marshal(want)
	err = errors.Join(err, json.Unmarshal(data, &got))
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s reads back as %+v, %v", data, got, err)
	}
}
