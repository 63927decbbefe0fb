package dmatch

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// keeping returns g with no constraints but those of some vertices and groups.
func keeping(g *graph.Graph, vertices []graph.Vertex, groups []int) *graph.Graph {
	h := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Between(0, graph.Unbounded)}, g.Order()), Edges: g.Edges}
	for _, v := range vertices {
		h.Domains[v] = g.Domains[v]
	}
	for _, i := range groups {
		h.Groups = append(h.Groups, g.Groups[i])
	}
	return h
}

func without[T any](list []T, i int) []T { return slices.Concat(list[:i], list[i+1:]) }

func TestConflictsAreTrueAndMinimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for found := 0; found < 1500; {
		g := brute.Random(rng, 10)
		for v := range g.Domains {
			if rng.IntN(3) == 0 {
				g.Domains[v] = graph.Exactly(1 + rng.IntN(2))
			}
		}
		c := mustSolve(t.Context(), t, Instance{Graph: g}, Options{Algorithm: []Algorithm{Auto, Search}[found%2]}).Conflict
		if c == nil {
			continue
		}
		found++
		feasible := func(vertices []graph.Vertex, groups []int) bool {
			_, ok := brute.Best(keeping(g, vertices, groups))
			return ok
		}
		minimal := c.Minimal
		for i := range c.Vertices {
			minimal = minimal && feasible(without(c.Vertices, i), c.Groups)
		}
		for i := range c.Groups {
			minimal = minimal && feasible(c.Vertices, without(c.Groups, i))
		}
		if feasible(c.Vertices, c.Groups) || !minimal || c.Describe(g) == "" {
			t.Fatalf("%+v\nhas no minimal conflict %+v", *g, *c)
		}
	}
}

// sketch builds a graph from words such as "a=1" for a domain, "a-b" for an edge
// and "a+b<0-1" for a group. A vertex without a domain has 0-1.
func sketch(t *testing.T, words string) *graph.Graph {
	g := &graph.Graph{}
	vertex := func(name string) graph.Vertex {
		if v := slices.Index(g.Names, name); v >= 0 {
			return graph.Vertex(v)
		}
		return g.AddVertex(name, graph.AtMostOne())
	}
	domain := func(text string) graph.Domain {
		d, err := graph.ParseDomain(text)
		if err != nil {
			t.Fatal(err)
		}
		return d
	}
	for word := range strings.FieldsSeq(words) {
		if name, text, ok := strings.Cut(word, "="); ok {
			v := vertex(name)
			g.Domains[v] = domain(text)
		} else if names, text, ok := strings.Cut(word, "<"); ok {
			group := graph.Group{Domain: domain(text)}
			for name := range strings.SplitSeq(names, "+") {
				group.Members = append(group.Members, vertex(name))
			}
			g.Groups = append(g.Groups, group)
		} else {
			u, v, _ := strings.Cut(word, "-")
			g.AddEdge(vertex(u), vertex(v), 1)
		}
	}
	return g
}

func TestConflictsInWords(t *testing.T) {
	for words, want := range map[string]string{
		"ann=1 bob=1 cyd=1 dan=1 Lab=0-2 Gym=0-5 ann-Lab bob-Lab cyd-Lab dan-Gym": "ann, bob and cyd must be placed, but can only go to Lab, which takes 2",

		"a=1 b=1 c=1 a-P a-Q b-P b-Q c-P c-Q d-Q": "a, b and c must be placed, but can only go to P and Q, which together take 2",
		"a=2 b=2 P=0-3 a-P a-P b-P b-P":           "a and b need 4 edges in all, but can only go to P, which takes 3",
		"a=1 P=0,3-4 a-P b-P":                     "a must be placed, but can only go to P, which takes 0 or 3 to 4 and has only 2 edges",
		"a=1 b=1 a-P b-Q P+Q<0-1":                 "a and b must be placed, but can only go to P and Q, while the degrees in group 1 (P and Q) must sum to at most 1",
		"a=1 b-c":                                 "a must have degree 1, but has no edges",
		"P=3- a-P b-P":                            "P must have degree at least 3, but has only 2 edges",
		"a=1 a-a":                                 "a must have degree 1, but has only loops, which count twice",
		"a=1 b=1 c=1 a-b b-c c-a":                 "a, b and c must each have degree 1, an odd sum, but have edges only among themselves",
		"a=1 b=2 a-b b-a":                         "no set of edges lets all of this hold: a must have degree 1; b must have degree 2",
	} {
		g := sketch(t, words)
		if c := mustSolve(t.Context(), t, Instance{Graph: g}, Options{}).Conflict; c == nil {
			t.Errorf("%s: no conflict", words)
		} else if got := c.Describe(g); got != want {
			t.Errorf("%s:\n got %s\nwant %s", words, got, want)
		}
	}
}

func TestASmallConflictIsFoundInALargeInstance(t *testing.T) {
	for words, want := range map[string]int{
		"P=0,2-3 Q=0,2-3 a=1 b=1 c=1 d=1 e=1 f=1 g=1 a-P a-Q b-P b-Q c-P c-Q d-P d-Q e-P e-Q f-P f-Q g-P g-Q": 9,
		"hub=1 a=1 b=1 c=1 x=1 y=1 z=1 hub-a a-b b-c c-a hub-x x-y y-z z-x":                                   7,
	} {
		// A ring that needs a perfect matching hangs from the first vertex.
		const ring = 20_000
		g := sketch(t, words)
		first := graph.Vertex(g.Order())
		for i := range graph.Vertex(ring) {
			g.AddEdge(g.AddVertex("", graph.Exactly(1)), first+(i+1)%ring, 1)
		}
		g.AddEdge(0, first, 1)
		c := mustSolve(t.Context(), t, Instance{Graph: g}, Options{}).Conflict
		if c == nil || len(c.Vertices) != want || !c.Minimal {
			t.Errorf("%s: %.200s", words, c.Describe(g))
		}
	}
}

func TestASolvedInstanceHasNoConflictToDescribe(t *testing.T) {
	g := star(graph.AtMostOne(), 2)
	if got := mustSolve(t.Context(), t, Instance{Graph: g}, Options{}).Conflict.Describe(g); got != "" {
		t.Errorf("got %q", got)
	}
}
