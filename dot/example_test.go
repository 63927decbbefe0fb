package dot_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
)

func ExampleRead() {
	g, _, err := dot.Read(strings.NewReader(`graph {
		Lab [lower=2, upper=3]
		{ann bob} -- Lab [utility=2.5]
	}`), dot.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Name(0), "may have the degrees", g.Domains[0])
	for _, e := range g.Edges {
		fmt.Println(g.Name(e.U), g.Name(e.V), g.FormatWeight(e.Weight))
	}
	// Output:
	// Lab may have the degrees 0,2-3
	// ann Lab 2.5
	// bob Lab 2.5
}

func ExampleWrite() {
	var g graph.Graph
	lab := g.AddVertex("R&D lab", graph.Quota(2, 3))
	g.AddEdge(g.AddVertex("ann", graph.AtMostOne()), lab, 5)
	if err := dot.Write(os.Stdout, &g, dot.Options{Plain: true}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// graph {
	// 	"R&D lab" [lower=2, upper=3]
	// 	ann
	// 	ann -- "R&D lab" [utility=5]
	// }
}

// This example needs Graphviz.
func ExampleRender() {
	ctx := context.Background()
	g, _, err := dot.Read(strings.NewReader(`graph { Lab [lower=2, upper=2]; {ann bob cyd} -- Lab }`), dot.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	best, err := dmatch.Solve(ctx, dmatch.Instance{Graph: g}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := dot.Render(ctx, os.Stdout, g, dot.SVG, dot.Options{Solution: &dot.Solution{Edges: best.Edges}}); err != nil {
		log.Fatal(err)
	}
}
