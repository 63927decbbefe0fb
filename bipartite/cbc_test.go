package bipartite

// Mid-sized problems against CBC, on a model that is written from the manual's words and
// shares nothing with the solver's: a variable for each applicant in each section.

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// A mip is an integer program in the LP format, all of whose variables are 0 or 1.
type mip struct {
	*Problem
	rows       []string
	variables  []string
	objectives map[Objective]string
}

func (m *mip) variable(format string, args ...any) string {
	m.variables = append(m.variables, fmt.Sprintf(format, args...))
	return m.variables[len(m.variables)-1]
}

func term(coefficient int, variable string) string {
	return fmt.Sprintf(" %+d %s\n", coefficient, variable)
}

func (m *mip) row(sum, relation string, bound int) {
	m.rows = append(m.rows, fmt.Sprintf("r%d: 0 zero\n%s %s %d", len(m.rows), sum, relation, bound))
}

// in returns the applicant's variables for all sections of a post, times a coefficient.
func (m *mip) in(coefficient, a int, post PostID) (sum string) {
	for s := 0; post != Gone && needsNoFill(m.Problem, a, post) && s < max(m.Posts[post].Sections, 1); s++ {
		sum += term(coefficient, fmt.Sprintf("x%d_%d_%d", a, post, s))
	}
	return sum
}

// squared gives a sum one variable for each of its values, and returns minus its square.
func (m *mip) squared(sum string, most int, name string) (square string) {
	one := ""
	for k := range most + 1 {
		is := m.variable("%s_is%d", name, k)
		one, sum, square = one+term(1, is), sum+term(-k, is), square+term(-k*k, is)
	}
	m.row(one, "=", 1)
	m.row(sum, "=", 0)
	return square
}

func (m *mip) addSection(id PostID, s int) (runs string) {
	runs = m.variable("y%d_%d", id, s)
	count := func(names func(a int) bool, least, most int) {
		sum := ""
		for a := range m.Applicants {
			if names(a) && needsNoFill(m.Problem, a, id) {
				sum += term(1, fmt.Sprintf("x%d_%d_%d", a, id, s))
			}
		}
		m.row(sum+term(-least, runs), ">=", 0)
		m.row(sum+term(-min(most, len(m.Applicants)), runs), "<=", 0)
	}
	for a := range m.Applicants {
		if needsNoFill(m.Problem, a, id) {
			x := m.variable("x%d_%d_%d", a, id, s)
			m.row(term(1, x)+term(-1, runs), "<=", 0)
			if first := mates(m.Problem, a)[0]; first != a {
				m.row(term(1, x)+term(-1, fmt.Sprintf("x%d_%d_%d", first, id, s)), "=", 0)
			}
		}
	}
	count(func(int) bool { return true }, max(m.Posts[id].Min, 1), m.Posts[id].Max)
	for _, mix := range m.Mixes {
		if mix.Posts == nil || slices.Contains(mix.Posts, id) {
			count(func(a int) bool { return slices.Contains(mix.Who, ApplicantID(a)) }, mix.Min, mix.Max)
		}
	}
	return runs
}

// addPost numbers the sections that run from the first, so y_0 says whether the post runs.
func (m *mip) addPost(id PostID) (size string) {
	post := m.Posts[id]
	for s := range max(post.Sections, 1) {
		runs := m.addSection(id, s)
		if s > 0 {
			m.row(term(1, runs)+term(-1, fmt.Sprintf("y%d_%d", id, s-1)), "<=", 0)
		}
	}
	for a := range m.Applicants {
		size += m.in(1, a, id)
	}
	m.objectives[Even] += m.squared(size, post.Max*max(post.Sections, 1), fmt.Sprint("size", id))
	return size
}

func (m *mip) addApplicant(a int) {
	who, load := m.Applicants[a], ""
	for post := range PostID(len(m.Posts)) {
		_, weight := worth(m.Problem, a, post)
		load += m.in(1, a, post)
		m.objectives[Weight] += m.in(weight, a, post)
		m.objectives[Priority] += m.in(weight*int(who.Priority), a, post)
		course := ""
		for other := range PostID(len(m.Posts)) {
			if sameCourse(m.Problem, post, other) {
				course += m.in(1, a, other)
			}
		}
		m.row(course, "<=", 1)
	}
	m.objectives[Size] += load
	m.objectives[EvenLoad] += m.squared(load, max(who.Places, 1), fmt.Sprint("load", a))
	for _, period := range m.Periods {
		during := ""
		for _, post := range period.Posts {
			during += m.in(1, a, post)
		}
		m.row(during, "<=", 1)
	}
	moved := m.variable("moved%d", a)
	m.objectives[Keep] += term(-1, moved)
	for _, old := range who.Previous {
		m.row(m.in(1, a, old.Post)+term(1, moved), ">=", 1)
	}
}

func newMIP(p *Problem) *mip {
	m := &mip{Problem: p, objectives: map[Objective]string{}}
	var sizes []string
	for id := range PostID(len(p.Posts)) {
		sizes = append(sizes, m.addPost(id))
	}
	for a := range p.Applicants {
		m.addApplicant(a)
	}
	for _, g := range p.Groups {
		people, open := "", ""
		for _, post := range g.Posts {
			people, open = people+sizes[post], open+term(1, fmt.Sprintf("y%d_0", post))
		}
		m.row(people, "<=", g.Max)
		m.row(open, ">=", g.MinOpen)
		m.row(open, "<=", g.MaxOpen)
	}
	for _, pref := range p.Preferences {
		m.objectives[Posts] += m.in(int(pref.Score), int(pref.Applicant), pref.Post)
	}
	return m
}

// maximise returns CBC's optimum of an objective, and holds later ones to it.
func (m *mip) maximise(t *testing.T, o Objective) (best int, feasible bool) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.lp")
	model := fmt.Sprintf("Maximize\nobj: 0 zero\n%sSubject To\n%s\nBinary\nzero\n%s\nEnd\n", m.objectives[o], strings.Join(m.rows, "\n"), strings.Join(m.variables, "\n"))
	if err := os.WriteFile(path, []byte(model), 0o600); err != nil {
		t.Fatal(err)
	}
	log, _ := exec.CommandContext(t.Context(), "cbc", path, "preprocess", "off", "ratio", "0", "solve", "solution", path+".out").CombinedOutput()
	solution, _ := os.ReadFile(path + ".out") // a failure of either shows in the next lines
	verdict, _, _ := strings.Cut(string(solution), "\n")
	if strings.Contains(strings.ToLower(verdict), "infeasible") {
		return 0, false
	}
	var value float64
	if _, err := fmt.Sscanf(verdict, "Optimal - objective value %f", &value); err != nil {
		t.Fatalf("CBC says %q\n%s", verdict, log)
	}
	best = int(math.Round(value))
	m.row(m.objectives[o], ">=", best)
	return best, true
}

// school returns 40 applicants and a dozen posts, with a random mixture of the rules.
func school(rng *rand.Rand) *Problem {
	p, often := &Problem{}, func() bool { return rng.IntN(2) == 0 }
	if often() {
		p.Periods = []Period{{Name: "Mon"}, {Name: "Tue"}}
	}
	runs := make([][]PostID, 9)
	for course := range runs {
		for range 1 + rng.IntN(2)*len(p.Periods)/2 {
			id := PostID(len(p.Posts))
			runs[course] = append(runs[course], id)
			p.Posts = append(p.Posts, Post{Name: fmt.Sprint("P", course), Course: fmt.Sprint("P", course), Min: 2 + rng.IntN(3), Max: 4 + rng.IntN(3), Sections: 1 + rng.IntN(5)/4})
			for i := range p.Periods {
				if int(id)%2 == i || rng.IntN(8) == 0 {
					p.Periods[i].Posts = append(p.Periods[i].Posts, id)
				}
			}
		}
	}
	var kind []ApplicantID
	priorities, preferences, previous := often(), often(), often()
	for id := range ApplicantID(40) {
		a := Applicant{Name: fmt.Sprint("a", id), Places: len(p.Periods), Priority: countIf(priorities) * graph.Weight(rng.IntN(4))}
		for rank, course := range rng.Perm(len(runs))[:3] {
			for _, post := range runs[course] {
				a.Choices = append(a.Choices, Choice{Post: post, Rank: rank + 1})
				if preferences {
					p.Preferences = append(p.Preferences, Preference{post, id, graph.Weight(rng.IntN(4))})
				}
			}
			if previous && len(a.Previous) < a.places() && often() {
				a.Previous = append(a.Previous, Place{Post: runs[course][0]})
			}
		}
		if id%10 == 1 {
			p.Applicants[id-1].Team, a.Team, a.Choices = a.Name, a.Name, p.Applicants[id-1].Choices
		}
		if often() {
			kind = append(kind, id)
		}
		p.Applicants = append(p.Applicants, a)
	}
	for _, mix := range []Mix{{Who: kind, Max: 3}, {Who: kind, Min: 1 + rng.IntN(2), Max: Unlimited}, {Who: kind[:5], Max: 1}, {Who: kind, Posts: runs[0]}} {
		if rng.IntN(3) == 0 {
			p.Mixes = append(p.Mixes, mix)
		}
	}
	if often() {
		p.Groups = []Group{{Max: 14, Posts: slices.Concat(runs[1:5]...), MinOpen: rng.IntN(3), MaxOpen: 2 + rng.IntN(2)}}
	}
	return p
}

func TestMixturesAgreeWithCBC(t *testing.T) {
	_, missing := exec.LookPath("cbc")
	if missing != nil && os.Getenv("CI") == "true" {
		t.Fatal(missing)
	}
	if missing != nil || testing.Short() {
		t.Skip("this needs CBC, and some seconds")
	}
	lists := [][]Objective{{Size, Weight}, {Size, Even, Weight}, {Weight, EvenLoad}, {Size, Weight, Even}, {Size, EvenLoad, Weight}}
	for seed := range uint64(10) {
		p := school(rand.New(rand.NewPCG(seed, 9)))
		r, m := solved(t, p, Options{Objectives: lists[seed%5]}), newMIP(p)
		for _, o := range r.Objectives {
			want, feasible := m.maximise(t, o)
			if !feasible && r.Status == dmatch.Infeasible {
				break
			}
			if got := merit(p, []Objective{o}, allocationOf(p, r))[0]; !feasible || r.Status != dmatch.Optimal || got != want || inconsistency(p, r) != "" {
				t.Fatalf("seed %d: %v with %d for %v, where CBC has %d (feasible: %t) %s", seed, r.Status, got, o, want, feasible, inconsistency(p, r))
			}
		}
	}
}
