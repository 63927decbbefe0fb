package graph_test

import (
	"fmt"
	"log"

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
