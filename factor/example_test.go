package factor_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// A maximum-weight matching of a gonum graph.
func ExampleMatching() {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(1), simple.Node(2), 2.5))
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(2), simple.Node(3), 4))
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(3), simple.Node(4), 2))

	edges, weight, err := factor.Matching(context.Background(), g, factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range edges {
		fmt.Println(e.From().ID(), "with", e.To().ID())
	}
	fmt.Println("weight", weight)
	// Output:
	// 1 with 2
	// 3 with 4
	// weight 4.5
}

// Three workers take one of four jobs each. The second cannot do the first job.
func ExampleAssign() {
	never := math.Inf(1)
	costs := mat.NewDense(3, 4, []float64{
		4, 1, 3, 7,
		never, 0, 5, 6,
		3, 2, 2.5, 9,
	})
	a, err := factor.Assign(context.Background(), costs, factor.AssignOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("jobs", a.ColumnOf, "cost", a.Cost)
	fmt.Println("the duals sum to", floats.Sum(a.RowDuals)+floats.Sum(a.ColumnDuals))
	// Output:
	// jobs [2 1 0] cost 6
	// the duals sum to 6
}

// A maximum-weight matching. Every vertex of a new graph takes at most one edge.
func ExampleSolve() {
	g := graph.New(4)
	g.AddEdge(0, 1, 2)
	g.AddEdge(1, 2, 7)
	g.AddEdge(2, 3, 3)

	r, err := factor.Solve(context.Background(), g, factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("edges", r.Edges, "weigh", r.Weight)
	// Output: edges [1] weigh 7
}

// A maximum-cardinality matching, and the heaviest of that size.
func ExampleSolve_largest() {
	g := graph.New(4)
	g.Edges = []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 7}, {U: 2, V: 3, Weight: 3}, {U: 0, V: 1, Weight: 1}}

	largest, err := factor.Solve(context.Background(), g, factor.Options{Objective: factor.BySize})
	if err != nil {
		log.Fatal(err)
	}
	best, err := factor.Solve(context.Background(), g, factor.Options{Objective: factor.BySizeThenWeight})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("at most", len(largest.Edges), "edges, of which", best.Edges, "weigh", best.Weight)
	// Output: at most 2 edges, of which [0 2] weigh 5
}

// The cheapest perfect matching: every vertex takes exactly one edge.
func ExampleSolve_perfectMatching() {
	g := &graph.Graph{}
	positions := []graph.Weight{0, 9, 10, 14}
	for _, x := range positions {
		v := g.AddVertex("", graph.Exactly(1))
		for u := range v {
			g.AddEdge(u, v, x-positions[u])
		}
	}

	r, err := factor.Solve(context.Background(), g, factor.Options{Minimize: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, id := range r.Edges {
		fmt.Println(positions[g.Edges[id].U], "with", positions[g.Edges[id].V])
	}
	// Output:
	// 0 with 9
	// 10 with 14
}

// An f-factor: the shortest cycles that cover all the towns, which is a lower
// bound on a tour.
func ExampleSolve_fFactor() {
	g := &graph.Graph{}
	positions := []graph.Weight{0, 1, 3, 20, 22, 25}
	for _, x := range positions {
		v := g.AddVertex("", graph.Exactly(2))
		for u := range v {
			g.AddEdge(u, v, x-positions[u])
		}
	}

	r, err := factor.Solve(context.Background(), g, factor.Options{Minimize: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(r.Edges), "edges of length", r.Weight)
	// Output: 6 edges of length 16
}

// A b-matching: each vertex has a capacity. An edge is taken at most once, so one
// that may be used twice is added twice.
func ExampleSolve_bMatching() {
	g := &graph.Graph{}
	a := g.AddVertex("a", graph.Between(0, 3))
	b := g.AddVertex("b", graph.Between(0, 2))
	c := g.AddVertex("c", graph.Between(0, 1))
	g.AddEdge(a, b, 5)
	g.AddEdge(a, b, 5)
	g.AddEdge(b, c, 7)
	g.AddEdge(a, c, 4)

	r, err := factor.Solve(context.Background(), g, factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("edges", r.Edges, "weigh", r.Weight)
	// Output: edges [0 1 3] weigh 14
}

// A (g,f)-factor has bounds on both sides. With at least one edge at each vertex,
// it is the cheapest edge cover.
func ExampleSolve_degreeRanges() {
	g := graph.New(4)
	for v := range g.Domains {
		g.Domains[v] = graph.Between(1, graph.Unbounded)
	}
	g.Edges = []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 0, V: 2, Weight: 2}, {U: 0, V: 3, Weight: 3}, {U: 2, V: 3, Weight: 6}}

	r, err := factor.Solve(context.Background(), g, factor.Options{Minimize: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("edges", r.Edges, "weigh", r.Weight)
	// Output: edges [0 1 2] weigh 6
}

// Lower quotas of at most two: a pair project runs with two students or not at all.
func ExampleSolve_pairProjects() {
	g := graph.New(3) // the students
	pair := g.AddVertex("robot", graph.Quota(2, 2))
	solo := g.AddVertex("essay", graph.AtMostOne())
	g.AddEdge(0, pair, 9)
	g.AddEdge(1, pair, 1)
	g.AddEdge(1, solo, 6)
	g.AddEdge(2, solo, 2)

	r, err := factor.Solve(context.Background(), g, factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, id := range r.Edges {
		fmt.Println("student", g.Name(g.Edges[id].U), "takes", g.Name(g.Edges[id].V))
	}
	// Output:
	// student 1 takes robot
	// student 2 takes robot
	// student 3 takes essay
}

// A bipartite graph may have disjoint groups: here one lecturer runs two projects,
// and takes two students in all.
func ExampleSolve_groups() {
	g := graph.New(3) // the students
	robot := g.AddVertex("robot", graph.Between(0, 2))
	essay := g.AddVertex("essay", graph.Between(1, 2))
	g.Groups = []graph.Group{{Name: "lecturer", Domain: graph.Between(0, 2), Members: []graph.Vertex{robot, essay}}}
	g.AddEdge(0, robot, 9)
	g.AddEdge(1, robot, 8)
	g.AddEdge(2, essay, 3)

	r, err := factor.Solve(context.Background(), g, factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("edges", r.Edges, "weigh", r.Weight)
	// Output: edges [0 2] weigh 12
}

// A star has no perfect matching, and its centre is the Tutte set that shows it.
func ExampleInfeasibleError() {
	g := &graph.Graph{}
	centre := g.AddVertex("centre", graph.Exactly(1))
	for _, name := range []string{"a", "b", "c"} {
		g.AddEdge(centre, g.AddVertex(name, graph.Exactly(1)), 1)
	}

	_, err := factor.Solve(context.Background(), g, factor.Options{})
	if none, ok := errors.AsType[*factor.InfeasibleError](err); ok {
		fmt.Println("full:", g.Name(none.Certificate.Barrier.Full[0]))
		fmt.Println("proved:", none.Certificate.Check(g, nil, factor.Options{}) == nil)
	}
	// Output:
	// full: centre
	// proved: true
}

// Whoever has the graph can check a solution against its certificate, without
// trusting the solver.
func ExampleCertificate_Check() {
	g := graph.New(3)
	g.Edges = []graph.Edge{{U: 0, V: 1, Weight: 4}, {U: 1, V: 2, Weight: 5}, {U: 2, V: 0, Weight: 6}}
	r, err := factor.Solve(context.Background(), g, factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sent, err := json.Marshal(r.Certificate)
	if err != nil {
		log.Fatal(err)
	}

	var received factor.Certificate
	if err := json.Unmarshal(sent, &received); err != nil {
		log.Fatal(err)
	}
	fmt.Println(received.Check(g, r.Edges, factor.Options{}))
	fmt.Println(received.Check(g, []graph.EdgeID{1}, factor.Options{}))
	// Output:
	// <nil>
	// the certificate is rejected: its bound leaves room for a better solution
}

func ExampleApplies() {
	g := graph.New(3)
	trio := g.AddVertex("trio", graph.Quota(3, 3))
	for v := range trio {
		g.AddEdge(v, trio, 1)
	}
	fmt.Println(factor.Applies(g))
	// Output: the factor engine does not apply: the domain 0,3 of vertex "trio" is neither an interval nor in steps of two
}
