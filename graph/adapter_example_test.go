package graph_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/graph"
)

func ExampleFromGonum() {
	src := simple.NewWeightedUndirectedGraph(0, 0)
	src.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(10), T: simple.Node(20), W: 1.5})
	src.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(20), T: simple.Node(30), W: 2})

	a, err := graph.FromGonum(src)
	if err != nil {
		log.Fatal(err)
	}
	if v, ok := a.Vertex(20); ok {
		a.Graph.Domains[v] = graph.Quota(2, 2) // both edges or neither
	}

	// Any solver takes a.Graph, and returns IDs of edges, such as these.
	for _, id := range []graph.EdgeID{0, 1} {
		e := a.Edge(id)
		fmt.Println(e.From().ID(), e.To().ID(), e.Weight())
	}
	// Output:
	// 10 20 1.5
	// 20 30 2
}

func ExampleAdapter_AddEdge() {
	src := simple.NewWeightedUndirectedGraph(0, 0)
	src.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(0), T: simple.Node(1), W: 3})
	a, err := graph.FromGonum(src)
	if err != nil {
		log.Fatal(err)
	}
	spare := a.Graph.AddVertex("spare", graph.AtMostOne())
	if _, err := a.AddEdge(0, spare, 0.25); err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Edge(0).Weight(), a.Edge(1).Weight(), a.Graph.Decimals)
	// Output: 3 0.25 2
}

func ExampleAdapter_SourceEdge() {
	type road struct {
		simple.WeightedEdge
		name string
	}
	src := simple.NewWeightedUndirectedGraph(0, 0)
	src.SetWeightedEdge(road{simple.WeightedEdge{F: simple.Node(2), T: simple.Node(1), W: 3}, "High Street"})
	a, err := graph.FromGonum(src)
	if err != nil {
		log.Fatal(err)
	}
	if r, ok := a.SourceEdge(0).(road); ok {
		fmt.Println(r.name)
	}
	// Output: High Street
}

func ExampleAdapter_SourceLine() {
	type flight struct {
		multi.Line
		code string
	}
	src := multi.NewDirectedGraph()
	src.SetLine(flight{multi.Line{F: multi.Node(1), T: multi.Node(2), UID: 0}, "morning"})
	src.SetLine(flight{multi.Line{F: multi.Node(1), T: multi.Node(2), UID: 1}, "evening"})
	a, err := graph.FromGonum(src)
	if err != nil {
		log.Fatal(err)
	}
	if f, ok := a.SourceLine(1).(flight); ok {
		fmt.Println(f.code)
	}
	// Output: evening
}
