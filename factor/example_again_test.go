package factor_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// square returns four vertices in a ring with the given weights, each of which needs one edge.
func square(weights ...graph.Weight) *graph.Graph {
	g := &graph.Graph{}
	for i, w := range weights {
		g.AddVertex(string(rune('a'+i)), graph.Exactly(1))
		g.AddEdge(graph.Vertex(i), graph.Vertex((i+1)%len(weights)), w)
	}
	return g
}

// A change that leaves no solution can be taken back.
func ExampleSolver() {
	s, err := factor.NewSolver(square(5, 1, 5, 1), factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	show := func(change error) {
		if change != nil {
			log.Fatal(change)
		}
		if sol, err := s.Solve(context.Background()); err != nil {
			fmt.Println("no solution")
		} else {
			fmt.Println(sol.Edges, sol.Weight)
		}
	}
	show(nil)
	show(s.SetWeight(1, 20))
	show(s.Forbid(3))
	show(s.Force(1))
	show(s.Release(3))
	// Output:
	// [0 2] 10
	// [1 3] 21
	// [0 2] 10
	// no solution
	// [1 3] 21
}

// A decoder for a repetition code. Each edge is a bit that may have flipped, and each vertex
// a check of two neighbours. The likeliest errors are the lightest edges that are odd at just
// the checks that fail.
func ExampleSolver_decoder() {
	const bits = 7
	g := &graph.Graph{}
	for range bits - 1 {
		g.AddVertex("", graph.Even())
	}
	boundary := g.AddVertex("boundary", graph.Between(0, graph.Unbounded))
	for bit := range graph.Vertex(bits) {
		g.AddEdge((bit+boundary)%bits, bit, 1)
	}
	s, err := factor.NewSolver(g, factor.Options{Minimize: true})
	if err != nil {
		log.Fatal(err)
	}
	mark := func(checks []graph.Vertex, d graph.Domain) {
		for _, v := range checks {
			if err := s.SetDomain(v, d); err != nil {
				log.Fatal(err)
			}
		}
	}
	for _, failed := range [][]graph.Vertex{{2, 3}, {1}, {0, 5}} {
		mark(failed, graph.Odd())
		sol, err := s.Solve(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("checks", failed, "mean bits", sol.Edges)
		mark(failed, graph.Even())
	}
	// Output:
	// checks [2 3] mean bits [3]
	// checks [1] mean bits [0 1]
	// checks [0 5] mean bits [0 6]
}

// Both perfect matchings weigh 6, and tie in the first tiebreak too.
func ExampleSolveInOrder() {
	g, tiebreaks := square(3, 2, 3, 4), [][]graph.Weight{{1, 0, 0, 1}, {0, 7, 0, 0}}
	sol, err := factor.SolveInOrder(context.Background(), g, factor.Options{}, tiebreaks...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Edges, sol.Check(g, factor.Options{}, tiebreaks...))
	// Output: [1 3] <nil>
}

// The perfect matchings of four vertices, from the lightest up.
func ExampleRank() {
	g := square(1, 2, 3, 4)
	g.AddEdge(0, 2, 2)
	g.AddEdge(1, 3, 3)
	for sol, err := range factor.Rank(context.Background(), g, factor.Options{Minimize: true}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(sol.Weight, "with a paired to", g.Name(g.Mates(sol.Edges)[0]))
	}
	// Output:
	// 4 with a paired to b
	// 5 with a paired to c
	// 6 with a paired to d
}

// In a path of three vertices either edge will do, but a separate heavy one is always taken.
func ExampleStructureOf() {
	g := graph.New(5)
	g.AddEdge(0, 1, 1)
	g.AddEdge(1, 2, 1)
	g.AddEdge(3, 4, 9)
	s, err := factor.StructureOf(context.Background(), g, factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("every", s.Every, "some", s.Some, "avoidable", s.Avoidable)
	// Output: every [2] some [0 1] avoidable [0 2]
}
