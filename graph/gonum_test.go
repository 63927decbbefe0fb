package graph_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/testgraph"

	"github.com/gfactor/gfactor/graph"
)

// thereAndBack returns a testgraph builder whose graphs have been through an
// Adapter. It claims the nodes and edges that went in, so any change is caught.
func thereAndBack(t *testing.T, asMulti bool) testgraph.Builder {
	return func(nodes []gonum.Node, lines []testgraph.WeightedLine, _, _ float64) (gonum.Graph, []gonum.Node, []testgraph.Edge, float64, float64, bool) {
		simpleSource, multiSource := simple.NewWeightedUndirectedGraph(0, math.Inf(1)), multi.NewWeightedUndirectedGraph()
		for _, n := range nodes {
			simpleSource.AddNode(n)
			multiSource.AddNode(n)
		}
		var edges []testgraph.Edge
		for _, l := range lines {
			if from, to := l.From().ID(), l.To().ID(); asMulti {
				line := multi.WeightedLine{F: l.From(), T: l.To(), W: l.Weight(), UID: l.ID()}
				multiSource.SetWeightedLine(line)
				edges = append(edges, line)
			} else if from != to && !simpleSource.HasEdgeBetween(from, to) {
				edge := simple.WeightedEdge{F: l.From(), T: l.To(), W: l.Weight()}
				simpleSource.SetWeightedEdge(edge)
				edges = append(edges, edge)
			}
		}
		source := gonum.Graph(simpleSource)
		if asMulti {
			source = multiSource
		}
		a, err := graph.FromGonum(source)
		if err != nil {
			t.Fatal(err)
		}
		var back gonum.Graph
		if asMulti {
			back, err = a.Multi(a.Graph.EdgeIDs())
		} else {
			back, err = a.Simple(a.Graph.EdgeIDs())
		}
		if err != nil {
			t.Fatal(err)
		}
		return back, gonum.NodesOf(source.Nodes()), edges, 0, math.Inf(1), true
	}
}

func TestAdaptersPassGonumsChecks(t *testing.T) {
	for _, asMulti := range []bool{false, true} {
		b := thereAndBack(t, asMulti)
		testgraph.ReturnAllNodes(t, b, true)
		testgraph.ReturnNodeSlice(t, b, true)
		testgraph.NodeExistence(t, b)
		testgraph.EdgeExistence(t, b, true)
		testgraph.ReturnAdjacentNodes(t, b, true, true)
		if asMulti {
			testgraph.LineExistence(t, b, true, true)
			testgraph.ReturnAllLines(t, b, true)
			testgraph.ReturnAllWeightedLines(t, b, true)
		} else {
			testgraph.ReturnAllEdges(t, b, true)
			testgraph.ReturnAllWeightedEdges(t, b, true)
			testgraph.Weight(t, b)
		}
	}
}

func TestFromGonumRefusesWhatIsNoWeight(t *testing.T) {
	for _, w := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 2e12} {
		src := simple.NewWeightedUndirectedGraph(0, 0)
		src.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(-7), T: simple.Node(40), W: w})
		if _, err := graph.FromGonum(src); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), "node -7 to node 40") {
			t.Errorf("weight %v: error %v", w, err)
		}
	}
}

func TestOppositeArcsStayTwoEdges(t *testing.T) {
	src := multi.NewDirectedGraph()
	src.SetLine(multi.Line{F: multi.Node(5), T: multi.Node(9)})
	src.SetLine(multi.Line{F: multi.Node(9), T: multi.Node(5)})
	a, err := graph.FromGonum(src)
	if want := []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 0, Weight: 1}}; err != nil || !slices.Equal(a.Graph.Edges, want) {
		t.Fatal(a, err)
	}
	if back, err := a.Multi(a.Graph.EdgeIDs()); err != nil || back.Lines(5, 9).Len() != 2 {
		t.Errorf("Multi lost an arc: %v", err)
	}
	for _, edges := range [][]graph.EdgeID{{0, 1}, {0, 0}, {2}, {-1}} {
		if _, err := a.Simple(edges); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("Simple(%v): error %v", edges, err)
		}
	}
}

func TestAddedVerticesGetNewIDs(t *testing.T) {
	src := simple.NewUndirectedGraph()
	src.SetEdge(simple.Edge{F: simple.Node(1), T: simple.Node(30)})
	adapted, err := graph.FromGonum(src)
	if err != nil {
		t.Fatal(err)
	}
	adapted.Graph.AddVertex("", graph.AtMostOne())
	for a, ids := range map[*graph.Adapter][]int64{adapted: {1, 30, 31}, {Graph: graph.New(3)}: {0, 1, 2}} {
		for id := int64(-2); id < 35; id++ {
			v, ok := a.Vertex(id)
			if want := slices.Index(ids, id); ok != (want >= 0) || ok && (int(v) != want || a.Node(v).ID() != id) {
				t.Errorf("with the IDs %v, Vertex(%d) = %d, %v", ids, id, v, ok)
			}
		}
	}
}
