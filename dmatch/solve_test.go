package dmatch

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// sample is an instance with its best gains, one for each objective, or nil.
type sample struct {
	Instance
	best []graph.Weight
}

func randomSample(rng *rand.Rand, g *graph.Graph, tiebreaks int, minimize bool) sample {
	inst := Instance{Graph: g, Minimize: minimize}
	var gains [][]graph.Weight
	for range tiebreaks {
		weights, gain := make([]graph.Weight, len(g.Edges)), make([]graph.Weight, len(g.Edges))
		spread := []int64{1, 4, 1e9}[rng.IntN(3)]
		for id := range weights {
			weights[id] = graph.Weight(rng.Int64N(2*spread+1) - spread)
			gain[id] = inst.sign() * weights[id]
		}
		inst.Tiebreaks, gains = append(inst.Tiebreaks, weights), append(gains, gain)
	}
	return sample{inst, brute.Lexicographic(scaled(g, inst.sign()), gains)}
}

// union returns many feasible samples side by side, with their edges shuffled.
func union(rng *rand.Rand, count, tiebreaks int, next func() *graph.Graph) sample {
	all := sample{Instance{&graph.Graph{}, rng.IntN(2) == 0, make([][]graph.Weight, tiebreaks), nil},
		make([]graph.Weight, 1+tiebreaks)}
	g := all.Graph
	for count > 0 {
		s := randomSample(rng, next(), tiebreaks, all.Minimize)
		if s.best == nil {
			continue
		}
		count--
		appendGraph(g, s.Graph)
		for i, gain := range s.best {
			all.best[i] += gain
			if i > 0 {
				all.Tiebreaks[i-1] = append(all.Tiebreaks[i-1], s.Tiebreaks[i-1]...)
			}
		}
	}
	rng.Shuffle(len(g.Edges), func(i, j int) {
		g.Edges[i], g.Edges[j] = g.Edges[j], g.Edges[i]
		for _, weights := range all.Tiebreaks {
			weights[i], weights[j] = weights[j], weights[i]
		}
	})
	return all
}

func appendGraph(g, more *graph.Graph) {
	first := graph.Vertex(g.Order())
	g.Domains = append(g.Domains, more.Domains...)
	for _, e := range more.Edges {
		g.AddEdge(first+e.U, first+e.V, e.Weight)
	}
	for _, group := range more.Groups {
		moved := graph.Group{Domain: group.Domain}
		for _, v := range group.Members {
			moved.Members = append(moved.Members, first+v)
		}
		g.Groups = append(g.Groups, moved)
	}
}

func weigh(g *graph.Graph, edges []graph.EdgeID) (total graph.Weight) {
	for _, id := range edges {
		total += g.Edges[id].Weight
	}
	return total
}

// gains returns what a solution gains in each objective.
func (s sample) gains(edges []graph.EdgeID) []graph.Weight {
	gains := []graph.Weight{s.sign() * weigh(s.Graph, edges)}
	for _, weights := range s.Tiebreaks {
		gains = append(gains, s.sign()*weigh(reweighed(s.Graph, weights), edges))
	}
	return gains
}

// checkTrue fails unless all that sol claims is so.
func (s sample) checkTrue(t *testing.T, sol Solution) {
	t.Helper()
	weight, feasible := brute.Weigh(s.Graph, sol.Edges)
	switch {
	case sol.Found() && (!feasible || weight != sol.Weight || !slices.IsSorted(sol.Edges)):
		t.Fatalf("%+v\nhas the broken solution %+v", *s.Graph, sol)
	case s.best != nil && (sol.Status == Infeasible || s.sign()*sol.Bound < s.best[0]):
		t.Fatalf("%+v\nattains %v, against %+v", *s.Graph, s.best, sol)
	case sol.Status == Optimal && (!slices.Equal(s.gains(sol.Edges), s.best) || sol.Bound != sol.Weight):
		t.Fatalf("%+v\nattains %v, not just %v: %+v", *s.Graph, s.best, s.gains(sol.Edges), sol)
	case (sol.Conflict != nil) != (sol.Status == Infeasible):
		t.Fatalf("status %v with the conflict %v", sol.Status, sol.Conflict)
	}
}

// checkSettled fails unless sol is true, and leaves nothing open.
func (s sample) checkSettled(t *testing.T, sol Solution) {
	t.Helper()
	s.checkTrue(t, sol)
	if sol.Status != Optimal && sol.Status != Infeasible {
		t.Fatalf("%+v\nis left %v", *s.Graph, sol.Status)
	}
}

// trialsOf returns n, or a fifth of it in a short run.
func trialsOf(n int) int {
	if testing.Short() {
		return n / 5
	}
	return n
}

func mustSolve(ctx context.Context, t *testing.T, inst Instance, opts Options) Solution {
	t.Helper()
	sol, err := Solve(ctx, inst, opts)
	if err != nil {
		t.Fatalf("%+v\nwith %+v: %v", *inst.Graph, opts, err)
	}
	return sol
}

func TestEveryEngineAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	ran := map[Algorithm]int{}
	for range trialsOf(4000) {
		s := randomSample(rng, brute.Random(rng, 11), max(0, rng.IntN(6)-3), rng.IntN(3) == 0)
		for _, algorithm := range []Algorithm{Auto, Factor, Treewidth, Search, Greedy} {
			sol, err := Solve(t.Context(), s.Instance, Options{Algorithm: algorithm, Seed: rng.Uint64()})
			if errors.Is(err, errors.ErrUnsupported) && algorithm != Auto && algorithm != Search {
				continue
			}
			if err != nil || algorithm != Auto && sol.Algorithm != algorithm {
				t.Fatalf("%+v\nby %v: %v, %v", *s.Graph, algorithm, sol.Algorithm, err)
			}
			ran[algorithm]++
			if algorithm == Greedy {
				s.checkTrue(t, sol)
			} else {
				s.checkSettled(t, sol)
			}
		}
	}
	if ran[Factor] < trialsOf(1000) || ran[Treewidth] < trialsOf(1000) || ran[Greedy] == 0 {
		t.Errorf("the engines ran too seldom: %v", ran)
	}
}

func TestManyComponentsGiveOneAnswerOnAnyThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial, count := range []int{2, 3, 5, 40, 200, 2500} {
		s := union(rng, count, trial%3, func() *graph.Graph { return brute.Random(rng, 9) })
		for _, algorithm := range []Algorithm{Auto, Search} {
			one := mustSolve(t.Context(), t, s.Instance, Options{Algorithm: algorithm, Threads: 1})
			s.checkSettled(t, one)
			if many := mustSolve(t.Context(), t, s.Instance, Options{Algorithm: algorithm, Threads: 5}); !reflect.DeepEqual(one, many) {
				t.Fatalf("%d components by %v: one thread and five differ", count, algorithm)
			}
		}
	}
}

func TestComponentsThatQualifyGoToTheFactorEngine(t *testing.T) {
	g := &graph.Graph{}
	triangle := &graph.Graph{Domains: graph.New(3).Domains, Edges: []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 0}}}
	for _, part := range []*graph.Graph{triangle, star(graph.Quota(3, 4), 5), star(graph.Quota(3, 9), 2), triangle, star(graph.Quota(2, 9), 2)} {
		appendGraph(g, part)
	}
	outline, err := Inspect(t.Context(), Instance{Graph: g}, Options{})
	for i := range outline.Choices {
		outline.Choices[i].Reason = ""
	}
	want := Outline{Counters{Impossible: 2, Components: 4}, false, []Choice{{Factor, 3, 8, ""}, {Treewidth, 1, 5, ""}}}
	if err != nil || !reflect.DeepEqual(outline, want) {
		t.Errorf("got %+v, %v; want %+v", outline, err, want)
	}
}

func star(hub graph.Domain, leaves int) *graph.Graph {
	g := &graph.Graph{}
	g.AddVertex("hub", hub)
	for range leaves {
		g.AddEdge(0, g.AddVertex("", graph.AtMostOne()), 1)
	}
	return g
}

func TestADecompositionSurvivesSimplification(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range trialsOf(500) {
		s := randomSample(rng, brute.Random(rng, 10), 0, rng.IntN(2) == 0)
		// Bag i holds vertex i, and each earlier one with a neighbour from i on.
		path := decomp.Decomposition{Bags: make([][]graph.Vertex, s.Graph.Order())}
		for v := range graph.Vertex(s.Graph.Order()) {
			last := v
			for _, id := range s.Graph.Incidence().At(v) {
				last = max(last, s.Graph.Edges[id].Other(v))
			}
			for i := v; i <= last; i++ {
				path.Bags[i] = append(path.Bags[i], v)
			}
			if v > 0 {
				path.Links = append(path.Links, [2]int{int(v) - 1, int(v)})
			}
		}
		sol := mustSolve(t.Context(), t, s.Instance, Options{Decomposition: &path})
		s.checkSettled(t, sol)
		if sol.Algorithm != Treewidth {
			t.Fatalf("solved by %v", sol.Algorithm)
		}
	}
}

func TestSolvesShareAnInstance(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	s := union(rng, 60, 1, func() *graph.Graph { return brute.Random(rng, 9) })
	before := slices.Clone(s.Graph.Edges)
	var solutions [4]Solution
	var errs [4]error
	var running sync.WaitGroup
	for i := range solutions {
		running.Go(func() {
			solutions[i], errs[i] = Solve(t.Context(), s.Instance, Options{Algorithm: []Algorithm{Auto, Search}[i%2]})
		})
	}
	running.Wait()
	if err := errors.Join(errs[:]...); err != nil || !slices.Equal(before, s.Graph.Edges) {
		t.Fatalf("the instance changed, or: %v", err)
	}
	for _, sol := range solutions {
		s.checkSettled(t, sol)
	}
}

func TestIsolatedVerticesAreLeftOutButStillCount(t *testing.T) {
	g := graph.New(2 * instantEdges)
	g.AddEdge(7, 9, 4)
	sol := mustSolve(t.Context(), t, Instance{Graph: g}, Options{Certificate: true})
	if sol.Weight != 4 || sol.Counters.Components != 1 || sol.Certificate.Check(g, sol.Edges) != nil {
		t.Errorf("%v with weight %d and %+v", sol.Status, sol.Weight, sol.Counters)
	}
	g.Domains[8] = graph.Domain{}
	if sol := mustSolve(t.Context(), t, Instance{Graph: g}, Options{}); sol.Conflict.Describe(g) != "9 is allowed no degree at all, not even 0" {
		t.Error(sol.Conflict.Describe(g))
	}
}

func TestASolutionSurvivesJSON(t *testing.T) {
	sol := mustSolve(t.Context(), t, Instance{Graph: star(graph.Quota(3, 4), 5)}, Options{})
	var back Solution
	if data, err := json.Marshal(sol); err != nil || json.Unmarshal(data, &back) != nil || !reflect.DeepEqual(sol, back) {
		t.Errorf("%s reads as %+v: %v", data, back, err)
	}
}

func TestMalformedInstancesAreRefused(t *testing.T) {
	edge := star(graph.AtMostOne(), 1)
	for name, inst := range map[string]Instance{
		"no graph":       {},
		"stray edge":     {Graph: &graph.Graph{Edges: []graph.Edge{{V: 1}}}},
		"short tiebreak": {Graph: edge, Tiebreaks: [][]graph.Weight{{}}},
		"huge tiebreak":  {Graph: edge, Tiebreaks: [][]graph.Weight{{graph.MaxWeight + 1}}},
	} {
		if _, err := Solve(t.Context(), inst, Options{}); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := Solve(t.Context(), Instance{Graph: edge}, Options{Algorithm: 9}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("an unknown algorithm: %v", err)
	}
}

func TestTheSearchLimitSparesTheOtherEngines(t *testing.T) {
	g := star(graph.Quota(3, 4), 5)
	appendGraph(g, star(graph.Between(0, 2), 3))
	if sol := mustSolve(t.Context(), t, Instance{Graph: g}, Options{SearchLimit: time.Nanosecond}); sol.Status != Optimal || sol.Weight != 6 {
		t.Errorf("got %+v", sol)
	}
}

func BenchmarkTinyComponents(b *testing.B) {
	g := &graph.Graph{}
	for i := range 100_000 {
		appendGraph(g, star(graph.Quota(2+i%2, 3), 4))
	}
	for b.Loop() {
		if sol, err := Solve(b.Context(), Instance{Graph: g}, Options{}); err != nil || sol.Weight != 300_000 {
			b.Fatal(sol.Weight, err)
		}
	}
}
