package dmatch

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

// checkRanking fails unless Rank is true as far as it goes. It reports whether it was stopped.
func (o oracle) checkRanking(ctx context.Context, t *testing.T, opts Options) (stopped bool, _ error) {
	t.Helper()
	const most = 25
	seen := map[string]bool{}
	for sol, err := range Rank(ctx, o.inst, opts) {
		if err != nil {
			return false, err
		}
		rest := oracle{o.inst,
			slices.DeleteFunc(slices.Clone(o.solutions), func(s []int) bool { return seen[fmt.Sprint(s)] })}
		rest.checkTrue(t, sol)
		if stopped {
			o.fail(t, "after the end", sol)
		}
		stopped = sol.Status == Feasible || sol.Status == Unknown
		if sol.Status == Optimal {
			seen[fmt.Sprint(o.checkForm(t, sol))] = true
			clear(sol.Edges) // they are the caller's
		}
		if len(seen) == most {
			return false, nil
		}
	}
	if !stopped && len(seen) != len(o.solutions) {
		o.fail(t, fmt.Sprintf("%d of %d solutions", len(seen), len(o.solutions)), Solution{})
	}
	return stopped, nil
}

func TestRankListsEachSolutionOnceAndInOrder(t *testing.T) {
	underEachEngine(t, 500, func(t *testing.T, _ *rand.Rand, o oracle, opts Options) error {
		stopped, err := o.checkRanking(t.Context(), t, opts)
		if stopped {
			o.fail(t, "stopped", Solution{})
		}
		return err
	})
}

func TestAStoppedRankingClaimsNoUnprovedOrder(t *testing.T) {
	stops := 0
	underEachEngine(t, 500, func(t *testing.T, rng *rand.Rand, o oracle, opts Options) error {
		opts.WorkLimit = rng.Int64N(2) * rng.Int64N(100_000)
		stopped, err := o.checkRanking(newFuse(t, rng.IntN(150)), t, opts)
		if stopped {
			stops++
		}
		return err
	})
	if stops < 50 {
		t.Errorf("only %d were stopped", stops)
	}
}

// checkStructure fails unless what StructureOf decides is true. It returns how much it left open.
func (o oracle) checkStructure(ctx context.Context, t *testing.T, opts Options) (open int, _ error) {
	t.Helper()
	got, err := StructureOf(ctx, o.inst, opts)
	if err != nil {
		return 0, err
	}
	o.checkTrue(t, got.Solution)
	g, want := o.inst.Graph, Structure{}
	optima := slices.DeleteFunc(slices.Clone(o.solutions),
		func(s []int) bool { return !slices.Equal(o.key(s), o.key(o.solutions[0])) })
	for id := range graph.EdgeID(len(g.Edges)) {
		switch {
		case slices.Contains(got.UndecidedEdges, id) ||
			!slices.ContainsFunc(optima, func(s []int) bool { return s[id] > 0 }):
		case slices.ContainsFunc(optima, func(s []int) bool { return s[id] == 0 }):
			want.Some = append(want.Some, id)
		default:
			want.Every = append(want.Every, id)
		}
	}
	for v := range graph.Vertex(g.Order()) {
		avoids := func(s []int) bool {
			for id, e := range g.Edges {
				if s[id] > 0 && (e.U == v || e.V == v) {
					return false
				}
			}
			return true
		}
		if slices.ContainsFunc(optima, avoids) && !slices.Contains(got.UndecidedVertices, v) {
			want.Avoidable = append(want.Avoidable, v)
		}
	}
	if fmt.Sprint(got.Every, got.Some, got.Avoidable) != fmt.Sprint(want.Every, want.Some, want.Avoidable) {
		o.fail(t, fmt.Sprintf("%+v, not %+v", got, want), got.Solution)
	}
	return len(got.UndecidedEdges) + len(got.UndecidedVertices), nil
}

func TestStructureAgreesWithBruteForce(t *testing.T) {
	underEachEngine(t, 1500, func(t *testing.T, _ *rand.Rand, o oracle, opts Options) error {
		open, err := o.checkStructure(t.Context(), t, opts)
		if open > 0 {
			o.fail(t, "undecided", Solution{})
		}
		return err
	})
}

func TestAStoppedStructureIsTrueWhereItDecides(t *testing.T) {
	stops := 0
	underEachEngine(t, 1500, func(t *testing.T, rng *rand.Rand, o oracle, opts Options) error {
		opts.WorkLimit = rng.Int64N(2) * rng.Int64N(100_000)
		open, err := o.checkStructure(newFuse(t, rng.IntN(60)), t, opts)
		stops += min(1, open)
		return err
	})
	if stops < 50 {
		t.Errorf("only %d were stopped", stops)
	}
}

// Mid-sized instances of several components are beyond brute force, but the structure has to
// agree with the optima that Rank lists.
func TestStructureAgreesWithTheListOfOptima(t *testing.T) {
	rng := rand.New(rand.NewPCG(25, 25))
	for range trialsOf(30) {
		g := depots(rng.Uint64(), 3, 5, 1)
		appendGraph(g, teamsAndQuotas(rng))
		appendGraph(g, star(graph.AtMostOne(), 2))
		inst, optima, in := Instance{Graph: g}, 0, make([]int, len(g.Edges))
		got, err := StructureOf(t.Context(), inst, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for sol, err := range Rank(t.Context(), inst, Options{}) {
			if err != nil || sol.Status != Optimal || sol.Weight < got.Solution.Weight {
				break
			}
			optima++
			for _, id := range sol.Edges {
				in[id]++
			}
		}
		for i, count := range in {
			every, some := slices.Contains(got.Every, graph.EdgeID(i)), slices.Contains(got.Some, graph.EdgeID(i))
			if every != (count > 0 && count == optima) || some != (count > 0 && count < optima) {
				t.Fatalf("%+v\nhas edge %d in %d of %d optima, against %+v", *g, i, count, optima, got)
			}
		}
	}
}

func BenchmarkRankWithQuotas(b *testing.B) {
	inst := Instance{Graph: depots(1, 10, 20, 1), Minimize: true}
	for b.Loop() {
		count := 0
		for _, err := range Rank(b.Context(), inst, Options{}) {
			count++
			if err != nil {
				b.Fatal(err)
			}
			if count == 10 {
				break
			}
		}
	}
}

func BenchmarkStructureWithQuotas(b *testing.B) {
	inst := Instance{Graph: depots(1, 10, 20, 1), Minimize: true}
	for b.Loop() {
		if st, err := StructureOf(b.Context(), inst, Options{}); err != nil || st.UndecidedEdges != nil {
			b.Fatal(st.UndecidedEdges, err)
		}
	}
}
