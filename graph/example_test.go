package graph_test

import (
	"fmt"
	"log"

	"github.com/gfactor/gfactor/graph"
)

// Two projects whose lecturer takes four students at most.
func Example() {
	var g graph.Graph
	lab := g.AddVertex("Lab", graph.Quota(2, 3))
	gym := g.AddVertex("Gym", graph.Quota(1, 3))
	ann := g.AddVertex("Ann", graph.Exactly(1))
	g.AddEdge(ann, lab, 5)
	g.AddEdge(ann, gym, 2)
	g.Groups = append(g.Groups, graph.Group{Name: "Dr Lee", Domain: graph.Between(0, 4), Members: []graph.Vertex{lab, gym}})

	fmt.Println(g.Order(), g.Domains, g.Incidence().At(ann), g.Validate())
	// Output: 3 [0,2-3 0-3 1] [0 1] <nil>
}

func ExampleParseDomain() {
	d, err := graph.ParseDomain("0,3-5,8-")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Contains(2), d.Contains(100))
	fmt.Println(d.Within(0, 6) == graph.Quota(3, 5))
	// Output:
	// false true
	// true
}

func ExampleScaleWeights() {
	scaled, err := graph.ScaleWeights([]float64{0.1, 0.2, 1.25})
	if err != nil {
		log.Fatal(err)
	}
	g := graph.Graph{Decimals: scaled.Decimals}
	fmt.Println(scaled.Weights, g.FormatWeight(scaled.Weights[0]+scaled.Weights[1]))
	// Output: [10 20 125] 0.3
}

func ExampleGraph_Find() {
	var g graph.Graph
	g.AddVertex("Ann", graph.AtMostOne())
	g.AddVertex("Lab", graph.AtMostOne())
	if lab, ok := g.Find("Lab"); ok {
		g.Domains[lab] = graph.Quota(2, 3)
	}
	fmt.Println(g.Domains)
	// Output: [0-1 0,2-3]
}

func ExampleGraph_Position() {
	g := graph.New(2)
	g.Positions = map[graph.Vertex]graph.Point{0: {X: 13.4, Y: 52.5}}
	fmt.Println(g.Position(0))
	fmt.Println(g.Position(1))
	// Output:
	// {13.4 52.5} true
	// {0 0} false
}
