package dmatch_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// Ann would rather have the lab, but it does not open for fewer than two.
func Example() {
	var g graph.Graph
	lab := g.AddVertex("Lab", graph.Quota(2, 3)) // closed, or 2 to 3 students
	gym := g.AddVertex("Gym", graph.Quota(1, 2))
	ann := g.AddVertex("Ann", graph.AtMostOne())
	g.AddEdge(ann, lab, 5)
	g.AddEdge(ann, gym, 2)
	sol, err := dmatch.Solve(context.Background(), dmatch.Instance{Graph: &g}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status, sol.Weight, sol.Edges)
	// Output: optimal 2 [1]
}

// Two students prefer the lab, but it does not open for fewer than three.
func ExampleSolve() {
	var g graph.Graph
	lab := g.AddVertex("Lab", graph.Quota(3, 4)) // closed, or 3 to 4 students
	gym := g.AddVertex("Gym", graph.Quota(1, 2))
	for _, name := range []string{"ann", "bob"} {
		student := g.AddVertex(name, graph.AtMostOne())
		g.AddEdge(student, lab, 5)
		g.AddEdge(student, gym, 2)
	}

	sol, err := dmatch.Solve(context.Background(), dmatch.Instance{Graph: &g}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status, sol.Weight)
	for _, id := range sol.Edges {
		fmt.Println(g.Name(g.Edges[id].U), "goes to", g.Name(g.Edges[id].V))
	}
	// Output:
	// optimal 4
	// ann goes to Gym
	// bob goes to Gym
}

// The largest matching, and among those the heaviest.
func ExampleSolve_tiebreaks() {
	g := graph.New(4)
	g.AddEdge(0, 1, 1)
	g.AddEdge(1, 2, 1)
	g.AddEdge(2, 3, 1)
	g.AddEdge(3, 0, 1)
	inst := dmatch.Instance{Graph: g, Tiebreaks: [][]graph.Weight{{4, 9, 4, 0}}}

	sol, err := dmatch.Solve(context.Background(), inst, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Edges)
	// Output: [1 3]
}

// The cheapest perfect matching, with a limit on time. A run that the limit ends
// is no error: its status is Feasible or Unknown, and its bound is still true.
func ExampleSolve_timeLimit() {
	g := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Exactly(1)}, 4)}
	for v, cost := range []graph.Weight{1, 4, 9, 4} {
		g.AddEdge(graph.Vertex(v), graph.Vertex(v+1)%4, cost)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	sol, err := dmatch.Solve(ctx, dmatch.Instance{Graph: g, Minimize: true}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status, sol.Weight, sol.Bound, sol.Gap())
	// Output: optimal 8 8 0
}

func ExampleInspect() {
	g := graph.New(2)
	g.AddEdge(0, 1, 1)
	lab := g.AddVertex("Lab", graph.Quota(3, 4))
	for range 5 {
		g.AddEdge(g.AddVertex("", graph.AtMostOne()), lab, 1)
	}

	outline, err := dmatch.Inspect(context.Background(), dmatch.Instance{Graph: g}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, choice := range outline.Choices {
		fmt.Println(choice.Algorithm, choice.Edges)
	}
	// Output:
	// factor 1
	// treewidth 5
}

func ExampleConflict() {
	var g graph.Graph
	lab := g.AddVertex("Lab", graph.Between(0, 2))
	for _, name := range []string{"ann", "bob", "cyd"} {
		g.AddEdge(g.AddVertex(name, graph.Exactly(1)), lab, 1)
	}

	sol, err := dmatch.Solve(context.Background(), dmatch.Instance{Graph: &g}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status)
	fmt.Println(sol.Conflict.Describe(&g))
	// Output:
	// infeasible
	// ann, bob and cyd must be placed, but can only go to Lab, which takes 2
}

func ExampleCertificate() {
	g := graph.New(3)
	light, heavy := g.AddEdge(0, 1, 4), g.AddEdge(1, 2, 5)

	sol, err := dmatch.Solve(context.Background(), dmatch.Instance{Graph: g}, dmatch.Options{Certificate: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Certificate.Check(g, []graph.EdgeID{heavy}) == nil)
	fmt.Println(sol.Certificate.Check(g, []graph.EdgeID{light}) == nil)
	// Output:
	// true
	// false
}

func ExampleVerify() {
	var g graph.Graph
	lab := g.AddVertex("Lab", graph.Quota(2, 3))
	ann := g.AddEdge(g.AddVertex("ann", graph.AtMostOne()), lab, 5)
	bob := g.AddEdge(g.AddVertex("bob", graph.AtMostOne()), lab, 3)

	fmt.Println(dmatch.Verify(&g, []graph.EdgeID{ann, bob}))
	fmt.Println(dmatch.Verify(&g, []graph.EdgeID{ann}))
	// Output:
	// 8 <nil>
	// 0 "Lab" has degree 1, but may only have 0,2-3
}
