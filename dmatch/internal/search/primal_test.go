package search

import (
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/generate"
)

// warmStage returns the first stage of a search, after its warm-up.
func warmStage(t *testing.T, g *graph.Graph) *stage {
	t.Helper()
	p := program.FromGraph(g)
	red, feasible := program.Reduce(p)
	if !feasible {
		t.Fatal("the instance is infeasible")
	}
	s := newStage(&run{ctx: t.Context(), report: newReport(p, Options{})}, red, nil, true)
	s.root.relax = lagrange.New(s.root.partial)
	s.warmUp()
	return s
}

func TestMendingFindsASolutionWhereRoundingFails(t *testing.T) {
	failed := 0
	for seed := range 2 * seeds(4) {
		s := warmStage(t, generate.Must("fixed", 1000, seed))
		if s.root.round(0) == nil {
			failed++
		}
		s.offer(s.root.mend(0))
		if s.best == nil || s.weight < s.bound*97/100 {
			t.Errorf("seed %d: mending gave %d, under a bound of %d", seed, s.weight, s.bound)
		}
	}
	if failed == 0 {
		t.Error("rounding never failed")
	}
}

func TestNeighbourhoodsLeadFromNothingToTheOptimum(t *testing.T) {
	g := generate.Must("projects", 60, 1)
	want := Solve(t.Context(), g, Options{}).Weight
	s := warmStage(t, g)
	s.offer(make([]bool, s.p.Cols()))
	s.roamer = newRoamer(0)
	for range 40 {
		s.solveNeighbourhoods()
	}
	if s.external(s.weight) != want {
		t.Errorf("got %d, want %d", s.external(s.weight), want)
	}
}

// Counting who is placed makes every column tie, and teams then keep a plain
// dive from settling.
func TestAFlatObjectiveWithTeamsIsSolvedAtTheRoot(t *testing.T) {
	const posts, units, choices = 40, 500, 6
	g, placed := graph.New(0), graph.Weight(0)
	for range posts {
		g.AddVertex("", graph.Quota(12, 24))
	}
	var ranks []graph.Weight
	for unit := range units {
		size, team := 1+unit%5/3*(unit%5-2), g.AddVertex("", graph.AtMostOne())
		placed += graph.Weight(size)
		for rank := range choices {
			together := g.AddVertex("", graph.Quota(size+1, size+1))
			g.AddEdge(team, together, graph.Weight(size))
			ranks = append(ranks, graph.Weight(size*(choices-rank)))
			for range size {
				g.AddEdge(together, graph.Vertex((unit*unit/7+rank*(1+unit%6))%posts), 0)
				ranks = append(ranks, 0)
			}
		}
	}
	s := warmStage(t, g)
	s.later = [][]graph.Weight{ranks}
	if s.guide() == nil {
		t.Fatal("the objective does not count as flat")
	}
	s.solveRoot()
	if !s.proved() || s.external(s.weight) != placed {
		t.Errorf("the root gave %d <= %d, want %d", s.external(s.weight), s.external(s.bound), placed)
	}
}
