package graph_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/graph"
)

func TestShortCutsCopyTheSameEdges(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		undirected, directed := simple.NewWeightedUndirectedGraph(0, 0), simple.NewWeightedDirectedGraph(0, 0)
		n, step, first := 1+rng.IntN(12), 1+rng.IntN(2), -rng.IntN(2)
		for range rng.IntN(2 * n * n) {
			if u, v := simple.Node(first+step*rng.IntN(n)), simple.Node(first+step*rng.IntN(n)); u != v {
				e := simple.WeightedEdge{F: u, T: v, W: float64(rng.IntN(9))}
				undirected.SetWeightedEdge(e)
				directed.SetWeightedEdge(e)
			}
		}
		for own, wrapped := range map[gonum.Graph]gonum.Graph{
			undirected: struct{ gonum.WeightedUndirected }{undirected},
			directed:   struct{ *simple.WeightedDirectedGraph }{directed},
		} {
			got, err := graph.FromGonum(own)
			want, wantErr := graph.FromGonum(wrapped)
			if err != nil || wantErr != nil || !reflect.DeepEqual(got.Graph, want.Graph) {
				t.Fatalf("got %v, %v; want %v, %v", got.Graph, err, want.Graph, wantErr)
			}
		}
	}
}

func TestFromGonumScalesAsScaleWeightsDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		size, grain := math.Pow10(rng.IntN(30)-17), math.Pow10(rng.IntN(16))
		kinds := []func() float64{
			func() float64 { return size * rng.NormFloat64() },
			func() float64 { return math.Round(rng.NormFloat64()*1e3) / grain },
			func() float64 { return float64(rng.Int64N(1e13)/5*5) / grain }, // half of them are ties
			func() float64 { return float64(rng.IntN(30)) * 0.1 },
			func() float64 {
				return []float64{0, size, math.Nextafter(size, 0), 1e12, 1e-300, math.NaN()}[rng.IntN(6)]
			},
		}
		usual, rare := kinds[rng.IntN(len(kinds))], kinds[rng.IntN(len(kinds))]
		path, values := simple.NewWeightedUndirectedGraph(0, 0), make([]float64, 1+rng.IntN(30))
		for i := range values {
			if values[i] = usual(); rng.IntN(10) == 0 {
				values[i] = rare()
			}
			path.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(i), T: simple.Node(i + 1), W: values[i]})
		}
		want, wantErr := graph.ScaleWeights(values)
		a, err := graph.FromGonum(path)
		if err != nil || wantErr != nil {
			if err == nil || wantErr == nil {
				t.Fatalf("%v: got %v, want %v", values, err, wantErr)
			}
			continue
		}
		weighs := func(e graph.Edge, w graph.Weight) bool { return e.Weight == w }
		same := slices.EqualFunc(a.Graph.Edges, want.Weights, weighs)
		if !same || a.Graph.Decimals != want.Decimals || a.MaxError != want.MaxError {
			t.Fatalf("%v: got %v with the error %v, want %+v", values, a.Graph, a.MaxError, want)
		}
	}
}

func TestTheAdapterHonoursCapacities(t *testing.T) {
	g := graph.New(2)
	g.Domains[0], g.Domains[1] = graph.Between(0, 1e8), graph.Between(0, 1e8)
	g.SetCapacity(g.AddEdge(0, 1, 7), 1e8)
	a := &graph.Adapter{Graph: g}
	// Eleven decimal places would suit each weight, but not the first one's total.
	if _, err := a.AddEdge(0, 1, 1.0/3); err != nil || g.Validate() != nil || g.Decimals != 9 {
		t.Errorf("%v, %v, with %d places", err, g.Validate(), g.Decimals)
	}
	lines, err := a.Multi([]graph.EdgeID{0, 1, 0, 0})
	if err != nil || lines.Lines(0, 1).Len() != 4 {
		t.Errorf("an edge that is used three times: %v", err)
	}
	if _, err := a.Multi([]graph.EdgeID{1, 1}); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("an edge beyond its capacity: %v", err)
	}
	if _, err := a.Simple([]graph.EdgeID{0, 0}); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("a repeated edge in a simple graph: %v", err)
	}
}
