package dmatch

// The checker of a proof by cases, each of which is relaxed until the factor engine's
// proofs apply. It takes a pass over the part for each case, and keeps a stack of its own.

import (
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// factorCase either splits the present case, or ends it.
type factorCase struct {
	// Split is a vertex and a degree: the vertex has that at most, and then more.
	Split []int `json:"split,omitempty"`
	// Proof shows that the relaxed case has no solution, or none better than Edges.
	Proof *factor.Certificate `json:"proof,omitempty"`
	Edges []graph.EdgeID      `json:"edges,omitempty"`
}

// caseTree is the domains of the present case, and the splits that lead to it.
type caseTree struct {
	domains []graph.Domain
	path    []caseSplit
}

type caseSplit struct {
	vertex, most int
	before       graph.Domain
	second       bool
}

// newCaseTree cuts the domains down to the degrees that the vertices can reach.
func newCaseTree(g *graph.Graph) *caseTree {
	t, incidence := &caseTree{}, g.Incidence()
	for v, d := range g.Domains {
		t.domains = append(t.domains, d.Within(0, len(incidence.At(graph.Vertex(v)))))
	}
	return t
}

func (t *caseTree) split(vertex, most int) {
	t.path = append(t.path, caseSplit{vertex, most, t.domains[vertex], false})
	t.domains[vertex] = t.domains[vertex].Within(0, most)
}

// next ends the present case, and reports whether there is another.
func (t *caseTree) next() bool {
	for ; len(t.path) > 0; t.path = t.path[:len(t.path)-1] {
		s := &t.path[len(t.path)-1]
		t.domains[s.vertex] = s.before
		if !s.second {
			t.domains[s.vertex], s.second = s.before.Within(s.most+1, graph.Unbounded), true
			return true
		}
	}
	return false
}

// relaxed returns g in the present case, with the gaps filled in unless a domain goes in
// steps of two.
func (t *caseTree) relaxed(g graph.Graph) *graph.Graph {
	g.Domains = slices.Clone(t.domains)
	for v, d := range t.domains {
		next := d.Min()
		for in := range d.Intervals() {
			if in.Lo != next || in.Hi != next {
				g.Domains[v] = graph.Between(d.Min(), d.Max())
			}
			next += 2
		}
	}
	return &g
}

// checkCases confirms that no solution of g gains more than most.
func checkCases(g *graph.Graph, cases []factorCase, minimize bool, most graph.Weight) error {
	t, open := newCaseTree(g), true
	for i, c := range cases {
		switch {
		case open && c.Proof != nil && c.Split == nil:
			if err := c.Proof.Check(t.relaxed(*g), c.Edges, factor.Options{Minimize: minimize}); err != nil {
				return fmt.Errorf("case %d: %w", i+1, err)
			}
			if c.Proof.Barrier == nil && (Instance{Minimize: minimize}).sign()*weigh(g, c.Edges) > most {
				return rejectf("case %d leaves room for a better solution", i+1)
			}
			open = t.next()
		case open && c.Proof == nil && c.Edges == nil && len(c.Split) == 2 &&
			0 <= c.Split[0] && c.Split[0] < g.Order() && 0 <= c.Split[1] && c.Split[1] < graph.Unbounded:
			t.split(c.Split[0], c.Split[1])
		default:
			return rejectf("case %d is malformed, or comes after the last", i+1)
		}
	}
	if open {
		return rejectf("a case is still open at the end")
	}
	return nil
}
