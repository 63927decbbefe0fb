package factor_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

func TestMatchingTellsWhenRoundingMayMatter(t *testing.T) {
	for _, c := range []struct {
		path []float64 // the weights along a path
		want float64   // NaN for ErrRounded
	}{
		{[]float64{1e12, 0, 0.1, 0.4}, math.NaN()},
		{[]float64{1e12, 0, 1000.1, 1000.4}, math.NaN()},
		{[]float64{1e12, 0, 10.1, 20.25}, 1e12 + 20.25},
		{[]float64{1.0 / 3, 1e-20, 2.0 / 3}, 1},
	} {
		g := simple.NewWeightedUndirectedGraph(0, 0)
		for i, w := range c.path {
			g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(i), T: simple.Node(i + 1), W: w})
		}
		edges, weight, err := factor.Matching(t.Context(), g, factor.Options{})
		if errors.Is(err, factor.ErrRounded) != math.IsNaN(c.want) || len(edges) == 0 || math.Abs(weight-c.want) > 1e-15*c.want {
			t.Errorf("%v: got %v, %v", c.path, weight, err)
		}
		for _, e := range edges {
			if e.Weight() != c.path[e.From().ID()] {
				t.Errorf("%v: the edge %v has another weight", c.path, e)
			}
		}
	}
}

func TestObjectivesAsText(t *testing.T) {
	var got factor.Objective
	data, err := json.Marshal(factor.BySizeThenWeight)
	err = errors.Join(err, json.Unmarshal(data, &got))
	if err != nil || string(data) != `"size,weight"` || got != factor.BySizeThenWeight {
		t.Errorf("got %s, %v, %v", data, got, err)
	}
}

func ExampleObjective_UnmarshalText() {
	var opts factor.Options
	if err := json.Unmarshal([]byte(`{"Objective": "size,weight"}`), &opts); err != nil {
		log.Fatal(err)
	}
	fmt.Println(opts.Objective == factor.BySizeThenWeight)
	// Output: true
}

// BenchmarkMatching times a complete gonum graph of 100 nodes, and the solve within that.
func BenchmarkMatching(b *testing.B) {
	rng, g := rand.New(rand.NewPCG(1, 1)), simple.NewWeightedUndirectedGraph(0, 0)
	for u := range 100 {
		for v := range u {
			g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(u), T: simple.Node(v), W: rng.Float64()})
		}
	}
	adapter, err := graph.FromGonum(g)
	if err != nil {
		b.Fatal(err)
	}
	run := func(name string, call func() error) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := call(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	matching := func(g gonum.Graph) error {
		_, _, err := factor.Matching(b.Context(), g, factor.Options{})
		return err
	}
	run("simple", func() error { return matching(g) })
	run("own-type", func() error { return matching(struct{ gonum.WeightedUndirected }{g}) })
	run("solve", func() error {
		_, err := factor.Solve(b.Context(), adapter.Graph, factor.Options{})
		return err
	})
}
