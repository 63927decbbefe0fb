package search

import (
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/primal"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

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
	p := program.FromGraph(g)
	red, _ := program.Reduce(p)
	s := newStage(newRun(t.Context(), p, Options{Tiebreaks: [][]graph.Weight{ranks}}), red, nil, true)
	defer s.stopMethods()
	s.await(s.start("warm-up", (*method).warmUp))
	if !(&primal.Diver{Relaxation: s.root}).IsFlat() {
		t.Fatal("the objective does not count as flat")
	}
	s.diveFromRoot()
	if !s.proved() || s.external(s.weight) != placed {
		t.Errorf("the root gave %d <= %d, want %d", s.external(s.weight), s.external(s.bound), placed)
	}
}
