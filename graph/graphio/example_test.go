package graphio_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
)

func ExampleReadFile() {
	g, _, err := graphio.ReadFile("testdata/networkx.graphml", graphio.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Names, g.Domains)
	// Output: [Lab Zoë R&D Gym] [0,2-3 1 0-1 0,2]
}

func ExampleRead() {
	const edges = "a b 1\nb a 1\n"
	_, notes, err := graphio.Read(strings.NewReader(edges), "edges.txt", graphio.ReadOptions{Domain: new(graph.Between(0, 2))})
	if err != nil {
		log.Fatal(err)
	}
	for _, note := range notes {
		fmt.Println(note.Warning, note.Text[:strings.Index(note.Text, " (")])
	}
	// Output: true edges.txt: the edge between "b" and "a" is listed twice
}

func ExampleRead_bipartite() {
	g, _, err := graphio.Read(strings.NewReader("student,project\n1,1\n2,1\n"), "choices.csv", graphio.ReadOptions{
		Bipartite: new(true),
		Quotas:    []graphio.Table{{Name: "projects.csv", Content: strings.NewReader("project,min,max\n1,2,3\n")}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q %v\n", g.Names, g.Domains)
	// Output: ["student 1" "student 2" "project 1"] [0-1 0-1 0,2-3]
}

func ExampleWrite() {
	var g graph.Graph
	g.AddEdge(g.AddVertex("Ann", graph.AtMostOne()), g.AddVertex("Lab", graph.AtMostOne()), 5)
	if _, err := graphio.Write(os.Stdout, &g, graphio.CSV, graphio.WriteOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// from,to,weight
	// Ann,Lab,5
}

func ExampleFormatOf() {
	fmt.Println(graphio.FormatOf("plans/network.GV"))
	// Output: dot
}

func ExampleParseFormat() {
	fmt.Println(graphio.ParseFormat("MatrixMarket"))
	// Output: mtx <nil>
}
