package graph_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/graph"
)

// bare hides every method but those of gonum's Graph.
type bare struct{ gonum.Graph }

// pairWeighted has weights by Weight(x, y) alone.
type pairWeighted struct{ gonum.Graph }

func (pairWeighted) Weight(x, y int64) (float64, bool) { return float64(10 * (x + y)), true }

func arcs(list ...[3]int) *simple.WeightedDirectedGraph {
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for _, arc := range list {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(arc[0]), T: simple.Node(arc[1]), W: float64(arc[2])})
	}
	return g
}

func TestGraphsWithFewMethods(t *testing.T) {
	for want, src := range map[string]gonum.Graph{
		"[{0 1 3} {2 1 4}]":   bare{arcs([3]int{0, 1, 3}, [3]int{2, 1, 4})},
		"[{0 1 3} {1 0 4}]":   bare{arcs([3]int{0, 1, 3}, [3]int{1, 0, 4})},
		"[{0 1 3}]":           bare{arcs([3]int{0, 1, 3}, [3]int{1, 0, 3})},
		"[{0 1 10} {2 1 30}]": pairWeighted{arcs([3]int{0, 1, 3}, [3]int{2, 1, 4})},
	} {
		if a, err := graph.FromGonum(src); err != nil || fmt.Sprint(a.Graph.Edges) != want {
			t.Errorf("got %v, %v; want %s", a, err, want)
		}
	}
}

func TestATypedNilIsInvalid(t *testing.T) {
	for _, src := range []gonum.Graph{(*simple.UndirectedGraph)(nil), (*multi.WeightedDirectedGraph)(nil)} {
		if _, err := graph.FromGonum(src); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%T: %v", src, err)
		}
	}
}

func TestAddedEdgesKeepEveryWeight(t *testing.T) {
	a, err := graph.FromGonum(arcs([3]int{0, 1, 3}))
	if err != nil {
		t.Fatal(err)
	}
	weights := []float64{3}
	for _, w := range []float64{2, 0.25, 7, 1.0 / 3, 2.0 / 3, 5e6, 1e-9} {
		weights = append(weights, w)
		if _, err := a.AddEdge(0, 1, w); err != nil {
			t.Fatal(err)
		}
		for id, want := range weights {
			held := a.Graph.Float(a.Graph.Edges[id].Weight)
			if a.Edge(graph.EdgeID(id)).Weight() != want || math.Abs(held-want) > 1.001*a.MaxError || a.MaxError > 1e-5 {
				t.Fatalf("after %v, edge %d holds %v for %v, within %v", w, id, held, want, a.MaxError)
			}
		}
	}
	if _, err := a.AddEdge(0, 1, math.NaN()); !errors.Is(err, graph.ErrInvalid) || len(a.Graph.Edges) != len(weights) {
		t.Errorf("NaN: %v", err)
	}
}
