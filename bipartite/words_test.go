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
	if err = errors.Join(err, json.Unmarshal(data, &got)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s reads back as %+v, %v", data, got, err)
	}
}
