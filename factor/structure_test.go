package factor_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// structureOf returns what the given optima, at least one, have in common.
func structureOf(g *graph.Graph, optima [][]int) (s factor.Structure) {
	for id := range graph.EdgeID(len(g.Edges)) {
		uses := slices.ContainsFunc(optima, func(amounts []int) bool { return amounts[id] > 0 })
		avoids := slices.ContainsFunc(optima, func(amounts []int) bool { return amounts[id] == 0 })
		if !avoids {
			s.Every = append(s.Every, id)
		} else if uses {
			s.Some = append(s.Some, id)
		}
	}
	bare := make([]bool, g.Order())
	for _, amounts := range optima {
		for v, degree := range degreesOf(g, amounts) {
			bare[v] = bare[v] || degree == 0
		}
	}
	for v := range graph.Vertex(g.Order()) {
		if bare[v] {
			s.Avoidable = append(s.Avoidable, v)
		}
	}
	return s
}

func TestStructureAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(51, 1))
	for range trial.Rounds(6000) {
		g, opts := smallInstance(rng), randomOptions(rng)
		tiebreaks, solutions := randomTiebreaks(rng, g, max(0, rng.IntN(6)-3)), everySolution(g)
		got, err := factor.StructureOf(t.Context(), g, opts, tiebreaks...)
		if len(solutions) == 0 && errors.Is(err, factor.ErrInfeasible) {
			continue
		}
		order := func(a, b []int) int {
			return bestFirst(totalsOf(g, a, opts, tiebreaks...), totalsOf(g, b, opts, tiebreaks...))
		}
		best := slices.MinFunc(solutions, order)
		want := structureOf(g, slices.DeleteFunc(solutions, func(amounts []int) bool { return order(amounts, best) != 0 }))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%+v: got %v, %v, want %v\n%s\n%v", opts, got, err, want, trial.Brief(g), tiebreaks)
		}
	}
}

func TestStructureOfLargestMatchings(t *testing.T) {
	rng := rand.New(rand.NewPCG(53, 1))
	for range trial.Rounds(1500) {
		g, opts, weight := graph.New(3+rng.IntN(7)), randomOptions(rng), graph.Weight(rng.IntN(3)-1)
		for range 3 + rng.IntN(9) {
			id := g.AddEdge(graph.Vertex(rng.IntN(g.Order())), graph.Vertex(rng.IntN(g.Order())), weight)
			g.SetCapacity(id, []int{0, 2, 1}[min(2, rng.IntN(16))])
		}
		g.Edges[1].Weight += graph.Weight(rng.IntN(5) / 4)
		ties := slices.Repeat([]graph.Weight{-2}, len(g.Edges))
		ties[2] += graph.Weight(rng.IntN(5) / 4)
		order := func(a, b []int) int { return bestFirst(totalsOf(g, a, opts, ties), totalsOf(g, b, opts, ties)) }
		solutions := everySolution(g)
		best := slices.MinFunc(solutions, order)
		want := structureOf(g, slices.DeleteFunc(solutions, func(amounts []int) bool { return order(amounts, best) != 0 }))
		if got, err := factor.StructureOf(t.Context(), g, opts, ties); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%+v: got %v, %v, want %v\n%s", opts, got, err, want, trial.Brief(g))
		}
	}
}

func TestAnOddCycleTakesNoSolveForEachVertex(t *testing.T) {
	const n = 2001
	g, ctx := graph.New(n), &countdown{Context: t.Context()}
	for v := range graph.Vertex(n) {
		g.AddEdge(v, (v+1)%n, 1)
	}
	ctx.left.Store(n / 4)
	if got, err := factor.StructureOf(ctx, g, factor.Options{}); err != nil || len(got.Avoidable) != n || len(got.Some) != n {
		t.Errorf("%d vertices are avoidable, and %d edges in some optimum: %v", len(got.Avoidable), len(got.Some), err)
	}
}

// extremeOptima returns optima that use each edge, avoid it and leave each vertex bare, if
// any does. Each is a cold solve in which that breaks the ties.
func extremeOptima(t *testing.T, g *graph.Graph) (optima [][]int) {
	var wishes [][]graph.Weight
	for id := range g.Edges {
		for _, sign := range []graph.Weight{1, -1} {
			wishes = append(wishes, make([]graph.Weight, len(g.Edges)))
			wishes[len(wishes)-1][id] = sign
		}
	}
	incidence := g.Incidence()
	for v := range graph.Vertex(g.Order()) {
		wishes = append(wishes, make([]graph.Weight, len(g.Edges)))
		for _, id := range incidence.At(v) {
			wishes[len(wishes)-1][id]--
		}
	}
	for _, wish := range wishes {
		steered := *g
		steered.Edges = slices.Clone(g.Edges)
		for id := range steered.Edges {
			steered.Edges[id].Weight = 100_000*g.Edges[id].Weight + wish[id]
		}
		r, _ := prove(t, &steered, factor.Options{})
		optima = append(optima, amountsOf(g, r))
	}
	return optima
}

func TestStructureAgreesWithColdSolvesOnLargerGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(52, 1))
	for range trial.Rounds(250) {
		n := 10 + rng.IntN(50)
		g := randomInstance(rng, n, n+rng.IntN(2*n), []int{1, 1, 1, 3, 200}[rng.IntN(5)])
		spread := 1 + rng.IntN(6)
		for id := range g.Edges {
			g.Edges[id].Weight = graph.Weight(1 + rng.IntN(spread))
		}
		got, err := factor.StructureOf(t.Context(), g, factor.Options{})
		if errors.Is(err, factor.ErrInfeasible) {
			continue
		}
		if want := structureOf(g, extremeOptima(t, g)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, %v, want %v\n%s", got, err, want, trial.Brief(g))
		}
	}
}

func TestAStoppedStructureIsTrue(t *testing.T) {
	g := trial.Family("mesh/ties/twofactor", 300, 1)
	want, _ := factor.StructureOf(t.Context(), g, factor.Options{})
	partial := 0
	for looks := int64(0); ; looks += 1 + looks/8 {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(looks)
		got, err := factor.StructureOf(ctx, g, factor.Options{Threads: 1})
		if err == nil {
			break
		}
		decided := func(ids []graph.EdgeID) []graph.EdgeID {
			return slices.DeleteFunc(slices.Clone(ids), func(id graph.EdgeID) bool { return slices.Contains(got.UndecidedEdges, id) })
		}
		if !errors.Is(err, context.Canceled) || !slices.Equal(got.Every, decided(want.Every)) || !slices.Equal(got.Some, decided(want.Some)) {
			t.Fatalf("after %d looks: %v, %v", looks, got, err)
		}
		if len(got.Every) > 0 && len(got.UndecidedEdges) > 0 {
			partial++
		}
	}
	if partial == 0 {
		t.Error("no call was stopped halfway")
	}
}

// BenchmarkStructure reports how many solves the structure costs.
func BenchmarkStructure(b *testing.B) {
	for _, name := range []string{
		"sparse/random/matching", "sparse/ties/matching", "sparse/equal/matching", "thin/equal/matching", "plane/natural/perfect",
		"bipartite/equal/matching", "bipartite/ties/capacity", "mesh/equal/matching", "mesh/ties/twofactor",
	} {
		b.Run(name, func(b *testing.B) {
			g := trial.Family(name, 100_000, 1)
			cold := coldTime(b, g, factor.Options{})
			for b.Loop() {
				if _, err := factor.StructureOf(b.Context(), g, factor.Options{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(cold), "solves")
		})
	}
}
