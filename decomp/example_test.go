package decomp_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
)

// wheel returns a cycle of n vertices, each also joined to a last one.
func wheel(n graph.Vertex) *graph.Graph {
	g := graph.New(int(n) + 1)
	for v := range n {
		g.AddEdge(v, (v+1)%n, 1)
		g.AddEdge(v, n, 2)
	}
	return g
}

func ExampleDecompose() {
	found, err := decomp.Decompose(context.Background(), wheel(100), decomp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("width", found.Width(), "optimal", found.Optimal())
	// Output: width 3 optimal true
}

func ExampleDecompose_gonum() {
	path := simple.NewUndirectedGraph()
	path.SetEdge(simple.Edge{F: simple.Node(10), T: simple.Node(20)})
	path.SetEdge(simple.Edge{F: simple.Node(20), T: simple.Node(30)})

	adapter, err := graph.FromGonum(path)
	if err != nil {
		log.Fatal(err)
	}
	found, err := decomp.Decompose(context.Background(), adapter.Graph, decomp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, bag := range found.Bags {
		fmt.Println(adapter.Node(bag[0]).ID(), adapter.Node(bag[1]).ID())
	}
	// Unordered output:
	// 10 20
	// 20 30
}

func ExampleSolve() {
	g := wheel(5)
	for v := range 5 {
		g.Domains[v] = graph.Quota(3, 3) // all of its edges, or none
	}
	g.Domains[5] = graph.Quota(2, 6)
	best, err := decomp.Solve(context.Background(), g, decomp.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("weight", best.Weight, "edges", len(best.Edges))
	// Output: weight 15 edges 10
}

// A plan says what solving would take, before any of it is spent.
func ExampleNewPlan() {
	plan, err := decomp.NewPlan(context.Background(), wheel(1000), decomp.SolveOptions{MemoryLimit: 1 << 20})
	if err != nil {
		log.Fatal(err) // a *decomp.TooWideError, if a megabyte is not enough
	}
	fmt.Println("width", plan.Cost().Width)
	// Output: width 3
}

func ExampleDecomposition_Validate() {
	d, err := decomp.ReadTD(strings.NewReader("s td 2 3 4\nb 1 1 2 4\nb 2 2 3 4\n1 2\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Validate(wheel(3)))
	// Output: every edge must lie in a bag, but none holds both "3" and "1"
}

func ExampleDecomposition_Nice() {
	g := graph.New(3)
	g.AddEdge(0, 1, 1)
	g.AddEdge(1, 2, 1)
	d := decomp.Decomposition{Bags: [][]graph.Vertex{{0, 1}, {1, 2}}, Links: [][2]int{{0, 1}}}
	nice, err := d.Nice(g)
	if err != nil {
		log.Fatal(err)
	}
	for _, bag := range nice {
		fmt.Println(bag.Kind, bag.Vertex, bag.Vertices)
	}
	// Output:
	// leaf 1 [1]
	// introduce 2 [1 2]
	// forget 2 [1]
	// introduce 0 [0 1]
	// forget 0 [1]
	// forget 1 []
}

func ExampleWriteTD() {
	d := decomp.Decomposition{Bags: [][]graph.Vertex{{0, 1}, {1, 2}}, Links: [][2]int{{0, 1}}}
	if err := decomp.WriteTD(os.Stdout, d); err != nil {
		log.Fatal(err)
	}
	// Output:
	// s td 2 2 3
	// b 1 1 2
	// b 2 2 3
	// 1 2
}
