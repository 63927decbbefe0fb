package dmatch_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// A round of a Swiss tournament pairs as many players as it can, and nobody twice. Then it
// keeps the widest difference in points small, then their sum, and only then does it keep
// apart those who are due the same colour, and those from one club.
func Example_swissRound() {
	players := []struct {
		name, club, due string
		points          graph.Weight
	}{
		{"Ada", "Rooks", "white", 3}, {"Ben", "Rooks", "black", 3}, {"Cai", "Pawns", "black", 2},
		{"Dee", "Pawns", "white", 2}, {"Eli", "Rooks", "white", 2}, {"Fay", "Pawns", "black", 2},
		{"Gus", "Rooks", "black", 0},
	}
	played := map[[2]string]bool{{"Ada", "Ben"}: true, {"Ada", "Fay"}: true, {"Cai", "Dee"}: true}
	cost := map[bool]graph.Weight{true: 1}

	var g graph.Graph
	var sameColour, sameClub []graph.Weight
	for _, a := range players {
		v := g.AddVertex(a.name, graph.AtMostOne())
		for u, b := range players[:v] {
			if !played[[2]string{b.name, a.name}] {
				g.AddEdge(graph.Vertex(u), v, b.points-a.points)
				sameColour = append(sameColour, cost[a.due == b.due])
				sameClub = append(sameClub, cost[a.club == b.club])
			}
		}
	}
	round := dmatch.Instance{
		Graph: &g, Minimize: true,
		Objectives: []dmatch.Objective{dmatch.BySize, dmatch.ByBottleneck, dmatch.ByWeight},
		Tiebreaks:  [][]graph.Weight{sameColour, sameClub},
	}
	sol, err := dmatch.Solve(context.Background(), round, dmatch.Options{Certificate: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, id := range sol.Edges {
		fmt.Println(g.Name(g.Edges[id].U), "plays", g.Name(g.Edges[id].V))
	}
	fmt.Println(sol.Status, "by", sol.Algorithm, "- checked:", sol.Check(round) == nil)
	// Unordered output:
	// Ada plays Cai
	// Ben plays Dee
	// Eli plays Fay
	// optimal by factor - checked: true
}

// A depot is closed, or sends at least 300,000 units. That rules out the cheapest plan, in
// which the south sends just what the north cannot.
func Example_capacities() {
	var g graph.Graph
	shop := g.AddVertex("shop", graph.Exactly(1_000_000))
	for _, depot := range []struct {
		name string
		cost graph.Weight
	}{{"north", 2}, {"south", 3}} {
		road := g.AddEdge(g.AddVertex(depot.name, graph.Quota(300_000, 900_000)), shop, depot.cost)
		g.SetCapacity(road, graph.Unbounded)
	}
	sol, err := dmatch.Solve(context.Background(), dmatch.Instance{Graph: &g, Minimize: true}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status, sol.Weight, sol.Edges, sol.Times)
	// Output: optimal 2300000 [0 1] [700000 300000]
}

// labAndGym has three students, of whom the lab takes two or none.
func labAndGym() *graph.Graph {
	var g graph.Graph
	lab, gym := g.AddVertex("Lab", graph.Quota(2, 2)), g.AddVertex("Gym", graph.AtMostOne())
	ann, bob := g.AddVertex("Ann", graph.AtMostOne()), g.AddVertex("Bob", graph.AtMostOne())
	cyd := g.AddVertex("Cyd", graph.AtMostOne())
	g.AddEdge(ann, lab, 5)
	g.AddEdge(bob, lab, 3)
	g.AddEdge(cyd, lab, 3)
	g.AddEdge(ann, gym, 1)
	return &g
}

// To list all optima, stop at the first solution that is worse.
func ExampleRank() {
	var best graph.Weight
	for sol, err := range dmatch.Rank(context.Background(), dmatch.Instance{Graph: labAndGym()}, dmatch.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		if sol.Status != dmatch.Optimal || sol.Weight < best {
			break
		}
		best = sol.Weight
		fmt.Println(sol.Weight, sol.Edges)
	}
	// Unordered output:
	// 8 [0 1]
	// 8 [0 2]
}

func ExampleStructureOf() {
	g := labAndGym()
	found, err := dmatch.StructureOf(context.Background(), dmatch.Instance{Graph: g}, dmatch.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("always:", found.Every, "sometimes:", found.Some)
	for _, v := range found.Avoidable {
		fmt.Println(g.Name(v), "may go without")
	}
	// Output:
	// always: [0] sometimes: [1 2]
	// Gym may go without
	// Bob may go without
	// Cyd may go without
}
