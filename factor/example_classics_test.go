package factor_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/cmplx"
	"slices"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// Two mills supply two towns at the least cost. A route is one edge, however much it carries.
func ExampleSolve_transport() {
	g := &graph.Graph{}
	north, south := g.AddVertex("north", graph.Between(0, 900_000)), g.AddVertex("south", graph.Between(0, 800_000))
	ash, elm := g.AddVertex("Ash", graph.Exactly(700_000)), g.AddVertex("Elm", graph.Exactly(600_000))
	g.SetCapacity(g.AddEdge(north, ash, 2), 500_000)
	g.SetCapacity(g.AddEdge(north, elm, 3), graph.Unbounded)
	g.SetCapacity(g.AddEdge(south, ash, 6), graph.Unbounded)
	g.SetCapacity(g.AddEdge(south, elm, 4), graph.Unbounded)

	opts := factor.Options{Minimize: true}
	s, err := factor.Solve(context.Background(), g, opts)
	if err != nil {
		log.Fatal(err)
	}
	for i, id := range s.Edges {
		fmt.Println(g.Name(g.Edges[id].U), "to", g.Name(g.Edges[id].V), s.Times[i])
	}
	fmt.Println("cost", s.Weight, "proved", s.Check(g, opts) == nil)
	// Output:
	// north to Ash 500000
	// north to Elm 400000
	// south to Ash 200000
	// south to Elm 200000
	// cost 4200000 proved true
}

// Christofides' tour is at most half as long again as the shortest. It joins a least spanning
// tree to a lightest perfect matching of the tree's odd vertices, walks along all those edges,
// and skips the towns that it has seen.
func ExampleSolve_christofides() {
	towns := []complex128{0, 40, 80 + 5i, 42 + 30i, 45 + 65i, 5 + 50i}
	distance := func(u, v graph.Vertex) graph.Weight { return graph.Weight(math.Round(cmplx.Abs(towns[u] - towns[v]))) }
	n := graph.Vertex(len(towns))
	links := make([][]graph.Vertex, n)
	link := func(e graph.Edge) { links[e.U], links[e.V] = append(links[e.U], e.V), append(links[e.V], e.U) }
	for tree := []graph.Vertex{0}; len(tree) < len(towns); {
		best := graph.Edge{Weight: graph.MaxWeight}
		for _, u := range tree {
			for v := range n {
				if !slices.Contains(tree, v) && distance(u, v) < best.Weight {
					best = graph.Edge{U: u, V: v, Weight: distance(u, v)}
				}
			}
		}
		link(best)
		tree = append(tree, best.V)
	}

	g := graph.New(len(towns))
	for v := range n {
		g.Domains[v] = graph.Exactly(len(links[v]) % 2)
		for u := range v {
			g.AddEdge(u, v, distance(u, v))
		}
	}
	s, err := factor.Solve(context.Background(), g, factor.Options{Minimize: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, id := range s.Edges {
		link(g.Edges[id])
	}

	var tour []graph.Vertex
	for walk := []graph.Vertex{0}; len(walk) > 0; {
		u := walk[len(walk)-1]
		if len(links[u]) > 0 {
			v := links[u][0]
			back := slices.Index(links[v], u)
			links[u], links[v], walk = links[u][1:], slices.Delete(links[v], back, back+1), append(walk, v)
			continue
		}
		walk = walk[:len(walk)-1]
		if !slices.Contains(tour, u) {
			tour = append(tour, u)
		}
	}
	fmt.Println("the matching weighs", s.Weight, "and the tour is", tour)
	// Output: the matching weighs 125 and the tour is [0 5 3 4 1 2]
}

// A postman walks every street and returns. The streets to walk twice are the lightest set with
// an odd degree just at the corners where an odd number of streets meet.
func ExampleSolve_chinesePostman() {
	g := graph.New(5)
	g.Names = []string{"a", "b", "c", "d", "e"}
	g.Edges = []graph.Edge{
		{U: 0, V: 1, Weight: 3}, {U: 1, V: 2, Weight: 4}, {U: 0, V: 2, Weight: 9},
		{U: 0, V: 3, Weight: 5}, {U: 3, V: 4, Weight: 2}, {U: 4, V: 2, Weight: 6},
	}
	streets := g.Incidence()
	for v := range g.Domains {
		g.Domains[v] = graph.Even()
		if len(streets.At(graph.Vertex(v)))%2 == 1 {
			g.Domains[v] = graph.Odd()
		}
	}
	s, err := factor.Solve(context.Background(), g, factor.Options{Minimize: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, id := range s.Edges {
		fmt.Println("twice:", g.Name(g.Edges[id].U), g.Name(g.Edges[id].V))
	}
	fmt.Println("extra length", s.Weight)
	// Output:
	// twice: a b
	// twice: b c
	// extra length 7
}

// A hub has two leaves, a triangle and a pair hanging from it.
func ExampleGallaiEdmonds() {
	g := graph.New(8)
	for _, e := range [][2]graph.Vertex{{0, 1}, {0, 2}, {0, 3}, {3, 4}, {4, 5}, {5, 3}, {0, 6}, {6, 7}} {
		g.AddEdge(e[0], e[1], 0)
	}
	parts, err := factor.GallaiEdmonds(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("D", parts.Deficient, "A", parts.Adjacent, "C", parts.Covered)
	// Output: D [[1] [2] [3 4 5]] A [0] C [6 7]
}

// Equations 0 to 3 use the unknowns 4 to 8. Solve the square blocks from the last to the first.
func ExampleDulmageMendelsohn() {
	g := graph.New(9)
	for equation, unknowns := range [][]graph.Vertex{{4}, {4, 5, 6}, {5, 6}, {6, 7, 8}} {
		for _, unknown := range unknowns {
			g.AddEdge(graph.Vertex(equation), unknown, 0)
		}
	}
	parts, err := factor.DulmageMendelsohn(context.Background(), g, func(v graph.Vertex) bool { return v < 4 })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("underdetermined:", parts.Wide.Rows, "for", parts.Wide.Columns)
	for _, block := range parts.Square {
		fmt.Println("block:", block.Rows, "for", slices.Sorted(slices.Values(block.Columns)))
	}
	// Output:
	// underdetermined: [3] for [7 8]
	// block: [1 2] for [5 6]
	// block: [0] for [4]
}

// The fewest lines that cross out all the marks in a table of three rows and three columns.
func ExampleVertexCover() {
	g := graph.New(6)
	g.Names = []string{"row 1", "row 2", "row 3", "column 1", "column 2", "column 3"}
	for _, mark := range [][2]graph.Vertex{{0, 0}, {0, 1}, {0, 2}, {1, 2}, {2, 2}} {
		g.AddEdge(mark[0], 3+mark[1], 0)
	}
	cover, _, err := factor.VertexCover(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range cover {
		fmt.Println(g.Name(v))
	}
	// Output:
	// row 1
	// column 3
}
