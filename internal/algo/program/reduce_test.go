package program

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// solutions calls visit with each solution of p and its weight.
func solutions(p *Program, visit func([]bool, graph.Weight)) {
	chosen := make([]bool, p.Cols())
	for mask := range 1 << p.Cols() {
		for c := range chosen {
			chosen[c] = mask>>c&1 == 1
		}
		if w, ok := p.Weigh(chosen); ok {
			visit(chosen, w)
		}
	}
}

func TestReductionKeepsEverySolution(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 3000 {
		g := brute.Random(rng, 9)
		p := FromGraph(g)
		var want, got []graph.Weight
		solutions(p, func(_ []bool, w graph.Weight) { want = append(want, w) })
		if best, ok := brute.Best(g); ok != (want != nil) || ok && best != slices.Max(want) {
			t.Fatalf("trial %d: the program has the weights %v, the graph the optimum %d", trial, want, best)
		}
		if red, ok := Reduce(p); ok {
			solutions(red.Program, func(chosen []bool, w graph.Weight) {
				lifted := red.Lift(chosen)
				if full, ok := p.Weigh(lifted); !ok || full != w+red.Offset || !slices.Equal(red.Project(lifted), chosen) {
					t.Fatalf("trial %d: %v lifts to %v", trial, chosen, lifted)
				}
				got = append(got, w+red.Offset)
			})
		}
		slices.Sort(want)
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("trial %d: weights %v, want %v", trial, got, want)
		}
	}
}

func TestATeamBecomesOneColumnForEachPost(t *testing.T) {
	g := graph.New(3) // the team, and two people on their own
	for range 2 {
		post := g.AddVertex("", graph.Quota(3, 4))
		together := g.AddVertex("", graph.Quota(4, 4))
		g.AddEdge(0, together, 6)
		for range 3 {
			g.AddEdge(together, post, 0)
		}
		g.AddEdge(1, post, 1)
		g.AddEdge(2, post, 1)
	}
	red, ok := Reduce(FromGraph(g))
	if !ok || red.Program.Cols() != 6 || red.Program.Rows() != 5 {
		t.Fatalf("feasible %v, %d columns, %d rows", ok, red.Program.Cols(), red.Program.Rows())
	}
}
