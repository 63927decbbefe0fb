package blossom_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// events are small graphs that force an event when solved from duals of zero. An
// edge is written U-V:WEIGHT. A change to the order of work may take a graph past
// its event: a coverage profile of its subtest shows whether it still gets there.
var events = []struct{ name, schedule, domains, edges string }{
	{"shrink a loop", "together", "0-1 0-1", "0-0:2"},
	{"shrink a triangle", "together", "0-1 0-1 0-1", "0-1:4 0-2:6 2-1:4"},
	{"shrink two edges", "usual", "0,2,4 0 0-2 1-2", "3-0:0 3-0:-8"},
	{"nest a blossom", "usual", "0,2,4 0 0-2 1-2", "3-0:0 3-0:-8"},
	{"nest an inner blossom", "together", "1 1,3 1,3 1,3", "0-2:6 2-1:4 1-0:6 3-1:-8"},
	{"nest two blossoms", "whole", "0-3 0,2,4", "0-1:5 1-0:6 0-0:6"},
	{"end at a lack on the cycle", "together", "0 2-4", "1-1:-7"},
	{"end at a surplus on the cycle", "usual", "0,2 0", "1-1:2"},
	{"make a half cycle whole", "usual", "1 1", "0-0:-3 1-0:-6"},
	{"augment into an idle blossom", "usual", "0,2,4 0,2", "0-1:-2 0-1:0"},
	{"augment through an inner blossom", "whole", "0-2 0", "0-0:1 1-0:6"},
	{"base a blossom on a dropped edge", "together", "0-3 1-4", "1-1:-5"},
	{"base a blossom on the ground", "together", "0-1 0-1", "0-0:2"},
	{"expand and keep a blossom in the tree", "whole", "0 1,3 0 1 1 1 1 1", "1-3:-3 4-1:-4 1-5:5 3-1:1 7-7:6 4-7:0 6-5:5"},
	{"expand and set a blossom free", "whole", "1,3 2,4 1 2,4", "2-1:3 1-3:-8 1-3:3 2-0:6 2-1:4 1-0:2 1-0:-1"},
	{"expand at the base", "together", "2 1 2 1 2 2", "5-0:-3 2-3:4 1-2:-1 5-2:-1 5-1:1 0-5:5 4-4:-8 4-5:-3"},
	{"expand backwards", "whole", "1 1 2 4", "2-1:-5 3-3:-4 3-2:-2 1-0:0 3-1:-5 0-2:3 3-2:4"},
	{"expand forwards", "whole", "0,2,4 0,2,4 1 1,3,5 0,2 0,2 3 1,3,5", "1-3:2 3-2:-6 6-7:-6 6-3:-1 1-0:-1 7-0:0 7-6:-5 0-2:-4"},
	{"expand into the whole cycle", "whole", "0 4 2-3 0 3", "4-2:6 2-4:-7 1-4:-6 1-1:0 1-1:-9 2-4:-2 1-4:-4 3-4:1"},
	{"wait on another tree", "together", "1 1,3", "0-1:-6 0-0:1 0-0:6"},
	{"outlive the tree at the tail", "together", "0 0-1", "1-0:4 0-1:6"},
}

func TestEachRareEventKeepsTheOptimum(t *testing.T) {
	for _, event := range events {
		t.Run(event.name, func(t *testing.T) {
			g := parse(t, event.domains, event.edges)
			s, err := blossom.SolveBy(t.Context(), trial.Problem(g), make([]int64, g.Order()), event.schedule)
			trial.Confirm(t, g, s, err)
			want, _ := brute.Best(g)
			if got, feasible := brute.Weigh(g, s.Edges); !feasible || got != want {
				t.Errorf("%v weighs %d, want %d", s.Edges, got, want)
			}
		})
	}
}

func parse(t *testing.T, domains, edges string) *graph.Graph {
	t.Helper()
	g := &graph.Graph{}
	for text := range strings.FieldsSeq(domains) {
		d, err := graph.ParseDomain(text)
		if err != nil {
			t.Fatal(err)
		}
		g.AddVertex("", d)
	}
	for text := range strings.FieldsSeq(edges) {
		var e graph.Edge
		if _, err := fmt.Sscanf(text, "%d-%d:%d", &e.U, &e.V, &e.Weight); err != nil {
			t.Fatal(err)
		}
		g.Edges = append(g.Edges, e)
	}
	return g
}
