package factor_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// withDomain gives every vertex of g the domain d.
func withDomain(g *graph.Graph, d graph.Domain) *graph.Graph {
	g.Domains = slices.Repeat([]graph.Domain{d}, g.Order())
	return g
}

// oddWithout counts the components of odd order that g has without some vertices.
func oddWithout(g *graph.Graph, removed []graph.Vertex) (odd int) {
	component := make([]int, g.Order())
	for v := range component {
		component[v] = v
	}
	for range g.Domains {
		for _, e := range g.Edges {
			if !slices.Contains(removed, e.U) && !slices.Contains(removed, e.V) {
				least := min(component[e.U], component[e.V])
				component[e.U], component[e.V] = least, least
			}
		}
	}
	sizes := make([]int, g.Order())
	for _, c := range component {
		sizes[c]++
	}
	for _, size := range sizes {
		odd += size % 2
	}
	return odd - len(removed)
}

func TestFullIsATutteSet(t *testing.T) {
	rng, telling := rand.New(rand.NewPCG(11, 11)), 0
	for range trial.Rounds(2000) {
		n := 4 + 2*rng.IntN(8)
		g := withDomain(trial.Random(rng, n, 2*n), graph.Exactly(1))
		r, feasible := prove(t, g, randomOptions(rng))
		if feasible {
			continue
		}
		full := r.Certificate.Barrier.Full
		if odd := oddWithout(g, full); odd <= len(full) {
			t.Fatalf("%v leaves %d odd components\n%s", full, odd, trial.Brief(g))
		}
		telling += min(1, len(full))
	}
	if telling < trial.Rounds(40) {
		t.Errorf("only %d Tutte sets are not empty", telling)
	}
}

func TestShortIsAHallViolator(t *testing.T) {
	rng, violators := rand.New(rand.NewPCG(12, 12)), 0
	for range trial.Rounds(1000) {
		const applicants, posts = 8, 9
		g := graph.New(posts)
		for range applicants {
			a := g.AddVertex("", graph.Exactly(1))
			g.AddEdge(a, graph.Vertex(rng.IntN(posts)), 1)
			g.AddEdge(a, graph.Vertex(rng.IntN(posts)), graph.Weight(rng.IntN(9)))
		}
		r, feasible := prove(t, g, factor.Options{})
		if feasible {
			continue
		}
		b, wanted := r.Certificate.Barrier, map[graph.Vertex]bool{}
		for _, e := range g.Edges {
			if slices.Contains(b.Short, e.U) {
				wanted[e.V] = true
			}
		}
		violators++
		if len(wanted) >= len(b.Short) || b.Short[0] < posts {
			t.Fatalf("%+v is no violator\n%s", b, trial.Brief(g))
		}
	}
	if violators < trial.Rounds(100) {
		t.Errorf("only %d violators", violators)
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	grouped := func(g *graph.Graph, d graph.Domain, members ...graph.Vertex) *graph.Graph {
		g.Groups = append(g.Groups, graph.Group{Domain: d, Members: members})
		return g
	}
	star := func(centre, leaf graph.Domain) *graph.Graph {
		g := &graph.Graph{}
		g.AddVertex("hub", centre)
		for range 8 {
			g.AddEdge(0, g.AddVertex("", leaf), 1)
		}
		return g
	}
	one, most := graph.Exactly(1), graph.AtMostOne()
	for _, c := range []struct {
		g    *graph.Graph
		kind error
		want string
	}{
		{nil, graph.ErrInvalid, "nil"},
		{&graph.Graph{Edges: []graph.Edge{{U: 0, V: 1}}}, graph.ErrInvalid, "edge 0"},
		{star(graph.Quota(3, 3), most), errors.ErrUnsupported, `0,3 of vertex "hub"`},
		{star(graph.Quota(2, 3), most), errors.ErrUnsupported, `0,2-3 of vertex "hub"`},
		{grouped(triangle(), most, 0), errors.ErrUnsupported, "group 1 does not lie on one side"},
		{grouped(star(most, most), most, 0, 1), errors.ErrUnsupported, "group 1 does not lie on one side"},
		{grouped(grouped(star(most, most), most, 1), most, 1), errors.ErrUnsupported, `vertex "2" is in group 2 and in an earlier`},
		{grouped(star(most, most), graph.Quota(2, 2), 1, 2), errors.ErrUnsupported, "0,2 of group 1 is not an interval"},
		{grouped(star(graph.Quota(2, 2), most), most, 1), errors.ErrUnsupported, `"hub" has gaps`},
		{star(graph.Exactly(9), most), factor.ErrInfeasible, `left for "hub"`},
		{star(graph.Domain{}, most), factor.ErrInfeasible, `left for "hub"`},
		{star(graph.Exactly(7), one), factor.ErrInfeasible, `"6" and 3 more`},
		{grouped(star(most, most), graph.Exactly(2), 1, 2), factor.ErrInfeasible, "group 1"},
		{withDomain(triangle(), one), factor.ErrInfeasible, `the odd component of "1"`},
	} {
		_, err := factor.Solve(t.Context(), c.g, factor.Options{})
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
		if applies := factor.Applies(c.g); (applies == nil) != errors.Is(err, factor.ErrInfeasible) {
			t.Errorf("with %q, Applies gives %v", c.want, applies)
		}
	}
	if _, err := factor.Solve(t.Context(), triangle(), factor.Options{Objective: 3}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("for an unknown objective: %v", err)
	}
}

func TestMatchingRefusesWeightsThatAreNoNumbers(t *testing.T) {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(1), T: simple.Node(2), W: math.NaN()})
	if _, _, err := factor.Matching(t.Context(), g, factor.Options{}); !errors.Is(err, graph.ErrInvalid) {
		t.Error(err)
	}
}
