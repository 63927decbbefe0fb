package bipartite

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

func solved(t *testing.T, p *Problem, opts Options) Solution {
	t.Helper()
	r, err := Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatalf("%v\n%+v", err, p)
	}
	return r
}

// forRandomProblems calls check, which returns what is wrong, on seeded problems.
func forRandomProblems(t *testing.T, count int, check func(p *Problem, opts Options, rng *rand.Rand) string) {
	t.Helper()
	if testing.Short() {
		count /= 8
	}
	for seed := range uint64(count) {
		rng := rand.New(rand.NewPCG(seed, 5))
		p, opts := randomProblem(rng), Options{Objectives: randomObjectives(rng), Seed: seed, Threads: 1}
		if fault := check(p, opts, rng); fault != "" {
			t.Fatalf("seed %d, objectives %v: %s\n%+v", seed, opts.Objectives, fault, p)
		}
	}
}

// inconsistency checks a result against the rules, and its parts against each other.
func inconsistency(p *Problem, r Solution) string {
	al, weight, counts := allocationOf(p, r), 0, make([]int, len(r.Profile))
	people, sectionOf := map[[2]int][]int{}, map[[2]int]int{}
	for _, at := range r.Placements {
		rank, w := worth(p, int(at.Applicant), at.Post)
		if rank != at.Rank || w != int(at.Weight) || (at.Basis == Listed) != (rank > 0) ||
			(at.Basis == Filled) != (rank == 0 && !needsNoFill(p, int(at.Applicant), at.Post)) {
			return fmt.Sprintf("the placement %+v is mislabelled", at)
		}
		weight += w
		if rank > 0 {
			counts[rank-1]++
		}
		team := [2]int{mates(p, int(at.Applicant))[0], int(at.Post)}
		if s := sectionOf[team]; s != 0 && s != at.Section || at.Section < 1 || at.Section > p.Posts[at.Post].sections() {
			return fmt.Sprintf("the placement %+v is in the wrong section", at)
		}
		sectionOf[team] = at.Section
		key := [2]int{int(at.Post), at.Section}
		people[key] = append(people[key], int(at.Applicant))
	}
	running := map[int]bool{}
	for key, section := range people {
		running[key[0]] = true
		if !suitsSection(p, PostID(key[0]), section) || key[1] > 1 && people[[2]int{key[0], key[1] - 1}] == nil {
			return fmt.Sprintf("section %v has %v", key, section)
		}
	}
	f := figuresOf(p, al)
	values := map[Objective]int{Size: f.size, Weight: f.weight, Minimax: f.worst, Even: f.even[0], EvenLoad: f.evenLoad[0], Priority: f.priority, Posts: f.posts, Keep: f.moved}
	for _, o := range r.Objectives {
		if int(r.Values[o]) != values[o] || len(r.Moved) != f.moved {
			return fmt.Sprintf("the values are %v with %d moved, want %v", r.Values, len(r.Moved), values)
		}
	}
	unplaced := 0
	for a, mask := range al {
		unplaced += 1 - min(bits.OnesCount(mask), 1)
		if !suitsApplicant(p, a, mask) || mask != al[mates(p, a)[0]] {
			return fmt.Sprintf("applicant %d may not have %b", a, mask)
		}
	}
	if !suitsPosts(p, al) || weight != int(r.Weight) || r.Bound < r.Weight || !slices.Equal(counts, r.Profile) ||
		len(r.Unplaced) != unplaced || len(r.Closed) != len(p.Posts)-len(running) ||
		slices.ContainsFunc(r.Unplaced, func(u Unplaced) bool { return u.Reason == "" || al[u.Applicant] != 0 }) ||
		slices.ContainsFunc(r.Closed, func(c Closed) bool { return c.Reason == "" || running[int(c.Post)] }) {
		return fmt.Sprintf("the result does not add up: %+v", r)
	}
	return ""
}

// disagreement compares a result with the best of the given allocations.
func disagreement(p *Problem, r Solution, all []allocation) string {
	if len(all) == 0 {
		if r.Status != dmatch.Infeasible || r.Conflict.Description == "" {
			return fmt.Sprintf("infeasible, but got %+v", r)
		}
		return ""
	}
	_, want := bestOf(p, r.Objectives, all)
	if got := merit(p, r.Objectives, allocationOf(p, r)); r.Status != dmatch.Optimal || !slices.Equal(got, want) {
		return fmt.Sprintf("got %v of merit %v, want %v", r.Status, got, want)
	}
	return inconsistency(p, r)
}

func TestEveryObjectiveAndRuleAgreesWithBruteForce(t *testing.T) {
	forRandomProblems(t, 5000, func(p *Problem, opts Options, rng *rand.Rand) string {
		p.Fill = rng.IntN(3) == 0
		r := solved(t, p, opts)
		all, winner := defined(p, r.Objectives, opts.Seed)
		if r.Found() && (r.Draw != Proved || !slices.Equal(allocationOf(p, r), winner)) {
			return fmt.Sprintf("the draw is %v and gives %v, want %v", r.Draw, allocationOf(p, r), winner)
		}
		return disagreement(p, r, all)
	})
}

func TestEveryConflictHasAMendThatWorks(t *testing.T) {
	conflicts := 0
	forRandomProblems(t, 2000, func(p *Problem, opts Options, rng *rand.Rand) string {
		p.Fill = rng.IntN(3) == 0
		r := solved(t, p, opts)
		if r.Status != dmatch.Infeasible {
			return ""
		}
		conflicts++
		if len(r.Conflict.Mends) == 0 {
			return "no mend for: " + r.Conflict.Description
		}
		for _, mend := range r.Conflict.Mends {
			if err := mend.Problem.Validate(); err != nil || len(everyAllocation(mend.Problem)) == 0 {
				return fmt.Sprintf("%q does not mend %q: %v", mend.Description, r.Conflict.Description, err)
			}
		}
		return ""
	})
	if conflicts < 12 {
		t.Errorf("only %d problems were infeasible", conflicts)
	}
}

func TestWhyAgreesWithBruteForce(t *testing.T) {
	forRandomProblems(t, 1000, func(p *Problem, opts Options, rng *rand.Rand) string {
		r := solved(t, p, opts)
		if !r.Found() {
			return ""
		}
		who, post, before := rng.IntN(len(p.Applicants)), PostID(rng.IntN(len(p.Posts))), allocationOf(p, r)
		alternatives, errWho := WhyNot(t.Context(), p, r, ApplicantID(who), opts)
		open, errPost := WhyClosed(t.Context(), p, r, post, opts)
		if err := errors.Join(errWho, errPost); err != nil {
			return err.Error()
		}
		required := p.clone()
		required.Posts[post].Required, required.Posts[post].Closed = true, false
		fault := disagreement(p, open.Solution, everyAllocation(required))
		if p.Posts[post].Closed {
			fault = disagreement(required, open.Solution, everyAllocation(required))
		}
		moved := func(al allocation) (n int) {
			for a := range al {
				n += min(int(al[a]^before[a]), 1)
			}
			return n
		}
		for _, alt := range alternatives {
			granted := func(al allocation) bool {
				return slices.ContainsFunc(p.Applicants[who].Choices, func(c Choice) bool {
					rank, _ := worth(p, who, c.Post)
					return al.has(who, c.Post) && sameCourse(p, c.Post, alt.Post) && rank == alt.Rank
				})
			}
			all := slices.DeleteFunc(everyAllocation(p), func(al allocation) bool { return !granted(al) })
			fault += disagreement(p, alt.Solution, all)
			if alt.Solution.Conflict != nil && slices.ContainsFunc(alt.Solution.Conflict.Mends, func(m Mend) bool {
				return !slices.ContainsFunc(everyAllocation(m.Problem), granted)
			}) {
				fault += "a mend does not give the applicant the post"
			}
			best, _ := bestOf(p, r.Objectives, all)
			single := !slices.ContainsFunc(p.Applicants, func(a Applicant) bool { return a.Places > 1 })
			if len(best) > 0 && len(alt.Moves) != moved(allocationOf(p, alt.Solution)) ||
				single && slices.ContainsFunc(best, func(al allocation) bool { return moved(al) < len(alt.Moves) }) {
				fault += fmt.Sprintf("the moves %v are not the fewest", alt.Moves)
			}
		}
		return fault
	})
}

func TestOrderOfTheInputHasNoEffect(t *testing.T) {
	names := func(p *Problem, r Solution) (pairs []string) {
		for _, at := range r.Placements {
			pairs = append(pairs, fmt.Sprint(p.Applicants[at.Applicant].Name, p.Posts[at.Post].Name, at.Section))
		}
		return slices.Sorted(slices.Values(pairs))
	}
	forRandomProblems(t, 600, func(p *Problem, opts Options, rng *rand.Rand) string {
		p.Fill = rng.IntN(3) == 0
		q := p.clone()
		mirror := func(posts []PostID) (mirrored []PostID) {
			for _, post := range posts {
				mirrored = append(mirrored, PostID(len(p.Posts))-1-post)
			}
			return mirrored
		}
		slices.Reverse(q.Applicants)
		slices.Reverse(q.Posts)
		slices.Reverse(q.Groups)
		for i := range q.Groups {
			q.Groups[i].Posts = mirror(q.Groups[i].Posts)
		}
		last := ApplicantID(len(p.Applicants) - 1)
		q.Periods, q.Preferences = nil, nil
		for _, period := range slices.Backward(p.Periods) {
			q.Periods = append(q.Periods, Period{period.Name, mirror(period.Posts)})
		}
		for _, pref := range p.Preferences {
			q.Preferences = append(q.Preferences, Preference{mirror([]PostID{pref.Post})[0], last - pref.Applicant, pref.Score})
		}
		slices.Reverse(q.Mixes)
		for i, mix := range q.Mixes {
			q.Mixes[i].Posts, q.Mixes[i].Who = mirror(mix.Posts), nil
			for _, id := range mix.Who {
				q.Mixes[i].Who = append(q.Mixes[i].Who, last-id)
			}
		}
		for i := range q.Applicants {
			a := &q.Applicants[i]
			a.Previous = slices.Clone(a.Previous)
			for k, old := range a.Previous {
				if old.Post != Gone {
					a.Previous[k].Post = mirror([]PostID{old.Post})[0]
				}
			}
			a.Choices, a.Pinned, a.Forbidden = slices.Clone(a.Choices), mirror(a.Pinned), mirror(a.Forbidden)
			slices.Reverse(a.Choices)
			for k, c := range a.Choices {
				a.Choices[k].Post = PostID(len(p.Posts)) - 1 - c.Post
			}
		}
		if a, b := names(p, solved(t, p, opts)), names(q, solved(t, q, opts)); !slices.Equal(a, b) {
			return fmt.Sprint(a, " became ", b)
		}
		return ""
	})
}

// Of applicants in the same position, each loses as often as the others, whichever
// engine decides. The limit is four standard deviations from the mean of 100.
func TestLotteryIsFair(t *testing.T) {
	names := []string{"aaron", "ab", "zoe", "1", "2"}
	for name, p := range map[string]*Problem{
		"a flow":       {Posts: []Post{{Max: 4}}},
		"lower quotas": {Posts: []Post{{Min: 4, Max: 4}, {Min: 2, Max: 2}}},
		"filling":      {Posts: []Post{{Max: 0}, {Max: 0}, {Max: 4}}, Fill: true},
	} {
		for _, name := range names {
			p.Applicants = append(p.Applicants, Applicant{Name: name, Choices: Ranking(0, 1)[:min(2, len(p.Posts))]})
		}
		losses := make([]int, len(names))
		for seed := range uint64(100 * len(names)) {
			losses[solved(t, p, Options{Seed: seed, Threads: 1}).Unplaced[0].Applicant]++
		}
		if slices.Min(losses) < 64 || slices.Max(losses) > 136 {
			t.Errorf("%s: losses %v", name, losses)
		}
	}
}

// Long lists take the paths that first cut down the ranks. Most posts take nobody, so
// that the worst ranks are needed too.
func TestProfilesAreExactOverManyRanks(t *testing.T) {
	const posts = 60
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 6))
		p, open := &Problem{Posts: make([]Post, posts)}, rng.Perm(posts)[:3+seed%6]
		masks := []uint{0}
		for _, post := range open {
			p.Posts[post], masks = Post{Min: rng.IntN(3), Max: 2}, append(masks, 1<<post)
		}
		for range 3 {
			var list []PostID
			for _, post := range rng.Perm(posts) {
				list = append(list, PostID(post))
			}
			p.Applicants = append(p.Applicants, Applicant{Choices: Ranking(list...)})
		}
		var all []allocation
		for i, n := 0, len(masks); i < n*n*n; i++ {
			if al := (allocation{masks[i%n], masks[i/n%n], masks[i/n/n]}); suitsPosts(p, al) {
				all = append(all, al)
			}
		}
		objectives := [][]Objective{{Size, Greedy}, {Greedy}, {Generous}, {Minimax, Greedy}}[seed%4]
		if fault := disagreement(p, solved(t, p, Options{Objectives: objectives}), all); fault != "" {
			t.Errorf("seed %d: %s", seed, fault)
		}
	}
}

func TestTeamsThatFitTheTotalButNoSections(t *testing.T) {
	p := &Problem{Posts: []Post{{Min: 3, Max: 3, Sections: 2}}}
	for _, team := range "aabbcc " {
		p.Applicants = append(p.Applicants, Applicant{Team: string(team), Choices: Ranking(0)})
	}
	if r := solved(t, p, Options{}); len(r.Placements) != 3 || inconsistency(p, r) != "" {
		t.Errorf("got %+v", r)
	}
}

func TestSectionsAreEven(t *testing.T) {
	for teams, want := range map[string][]int{"abcdefghij": {5, 5}, "aaabbbccddee": {6, 6}, "abcdefghijklmnopq": {6, 6, 5}, "aaaaaabcd": {6, 3}} {
		p := &Problem{Posts: []Post{{Min: 2, Max: 8, Sections: 4}}}
		for _, team := range teams {
			p.Applicants = append(p.Applicants, Applicant{Team: string(team), Choices: Ranking(0)})
		}
		got := make([]int, len(want))
		for _, at := range solved(t, p, Options{}).Placements {
			got[min(at.Section, len(got))-1]++
		}
		if !slices.Equal(got, want) {
			t.Errorf("teams %s: sections of %v, want %v", teams, got, want)
		}
	}
}

func TestThoseWhoStayKeepTheirSections(t *testing.T) {
	p := &Problem{Posts: []Post{{Min: 2, Max: 4, Sections: 3}}}
	previous := []int{2, 2, 1, 2, 1, 2, 0}
	for i, section := range previous {
		p.Applicants = append(p.Applicants, Applicant{Name: fmt.Sprint(i), Choices: Ranking(0), Previous: []Place{{0, section}}})
	}
	var got []int
	for _, at := range solved(t, p, Options{}).Placements {
		got = append(got, at.Section)
	}
	if want := []int{2, 2, 1, 2, 1, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("got the sections %v, want %v", got, want)
	}
}

func TestMalformedProblems(t *testing.T) {
	post := []Post{{Name: "P", Max: 2}}
	for want, p := range map[string]*Problem{
		"the problem is nil":                        nil,
		"Lab: the minimum 5 is above the maximum 2": {Posts: []Post{{Name: "Lab", Min: 5, Max: 2}}},
		"group 1: names P twice":                    {Posts: post, Groups: []Group{{Posts: []PostID{0, 0}}}},
		"applicant 1: names P twice":                {Posts: post, Applicants: []Applicant{{Choices: Ranking(0, 0)}}},
		"a: the rank 0 is not from 1 to 100000":     {Posts: post, Applicants: []Applicant{{Name: "a", Choices: []Choice{{}}}}},
		"a: must have 2 places and may have 1":      {Applicants: []Applicant{{Name: "a", MinPlaces: 2}}},
		"Mon: names P twice":                        {Posts: post, Periods: []Period{{"Mon", []PostID{0, 0}}}},
		"P: scores a twice":                         {Posts: post, Applicants: []Applicant{{Name: "a"}}, Preferences: make([]Preference, 2)},
		"rule 1: names a twice":                     {Applicants: []Applicant{{Name: "a"}}, Mixes: []Mix{{Who: []ApplicantID{0, 0}}}},

		"a: the priority 600000000000 times the weight 2 passes the limit of 10^12": {
			Posts: make([]Post, 2), Applicants: []Applicant{{Name: "a", Priority: 6e11, Choices: Ranking(0, 1)}},
		},
		"a: names the post with index 3, but there are 1 posts":   {Posts: post, Applicants: []Applicant{{Name: "a", Pinned: []PostID{3}}}},
		"b: has 2 places, but another member of the team t has 1": {Applicants: []Applicant{{Team: "t"}, {Name: "b", Team: "t", Places: 2}}},
	} {
		if _, err := Solve(t.Context(), p, Options{}); !errors.Is(err, graph.ErrInvalid) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
