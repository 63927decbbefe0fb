package dmatch

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// depots returns a transport problem in multiples of a unit. Each shop needs 1 to 3, and a
// depot is closed or sends 3 to 9. The relaxation of each case has a whole optimum, so the
// best weight is in proportion to the unit.
func depots(seed uint64, count, shops, unit int) *graph.Graph {
	rng, g := rand.New(rand.NewPCG(seed, 23)), &graph.Graph{}
	for range count {
		g.AddVertex("", graph.Quota(3*unit, 9*unit))
	}
	for range shops {
		shop := g.AddVertex("", graph.Exactly((1+rng.IntN(3))*unit))
		for depot := range graph.Vertex(count) {
			g.SetCapacity(g.AddEdge(depot, shop, graph.Weight(1+rng.IntN(100))), 10*unit)
		}
	}
	return g
}

func TestCapacitiesOfAMillionAreSolvedAndCertified(t *testing.T) {
	const unit = 100_000
	for seed := range uint64(10) {
		small, large := depots(seed, 8, 12, 1), depots(seed, 8, 12, unit)
		if seed%2 == 1 {
			members := []graph.Vertex{0, 1, 2}
			small.Groups = []graph.Group{{Domain: graph.Quota(5, 7), Members: members}}
			large.Groups = []graph.Group{{Domain: graph.Quota(5*unit, 7*unit), Members: members}}
		}
		want := mustSolve(t.Context(), t, Instance{Graph: small, Minimize: true}, Options{})
		inst := Instance{Graph: large, Minimize: true}
		sol := mustSolve(t.Context(), t, inst, Options{Certificate: true})
		if sol.Status != Optimal || sol.Weight != unit*want.Weight || sol.Certificate == nil || sol.Check(inst) != nil {
			t.Fatalf("seed %d: %v of weight %d, not %d: %v", seed, sol.Status, sol.Weight, unit*want.Weight,
				sol.Check(inst))
		}
		early := mustSolve(t.Context(), t, inst, Options{Certificate: true, WorkLimit: 1})
		if early.Bound > sol.Weight || early.Certificate == nil || early.Check(inst) != nil {
			t.Fatalf("seed %d: the bound %d for %d: %v", seed, early.Bound, sol.Weight, early.Check(inst))
		}
	}
}

func TestEnginesThatCannotTakeLargeCapacitiesSaySo(t *testing.T) {
	inst := Instance{Graph: depots(1, 8, 12, 100_000)}
	for _, algorithm := range []Algorithm{Factor, Treewidth, Greedy} {
		if _, err := Solve(t.Context(), inst, Options{Algorithm: algorithm}); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%v: %v", algorithm, err)
		}
	}
	outline, err := Inspect(t.Context(), inst, Options{})
	if err != nil || outline.Choices[0].Algorithm != Search ||
		!strings.Contains(outline.Choices[0].Reason, "capacities") {
		t.Errorf("%+v: %v", outline, err)
	}
}

func TestAPolynomialComponentKeepsItsCapacities(t *testing.T) {
	g := star(graph.Quota(3, 4), 5)
	corners := []graph.Vertex{g.AddVertex("", graph.Between(0, 1_000_001)), g.AddVertex("", graph.Even()),
		g.AddVertex("", graph.Between(0, 1_000_001))}
	for i, v := range corners {
		g.SetCapacity(g.AddEdge(v, corners[(i+1)%3], 1), graph.Unbounded)
	}
	inst := Instance{Graph: g}
	sol := mustSolve(t.Context(), t, inst, Options{Certificate: true})
	if sol.Weight != 4+2_000_002 || sol.Algorithm != Treewidth || sol.Certificate == nil || sol.Check(inst) != nil {
		t.Errorf("%+v: %v", sol, sol.Check(inst))
	}
}

func TestConflictsHoldWithCapacities(t *testing.T) {
	rng, conflicts := rand.New(rand.NewPCG(24, 24)), 0
	for range trialsOf(3000) {
		g := brute.WithCapacities(rng, brute.Random(rng, 6))
		c := mustSolve(t.Context(), t, Instance{Graph: g}, Options{}).Conflict
		if c == nil {
			continue
		}
		conflicts++
		only := *g
		only.Domains, only.Groups = slices.Repeat([]graph.Domain{graph.Between(0, graph.Unbounded)}, g.Order()), nil
		for _, v := range c.Vertices {
			only.Domains[v] = g.Domains[v]
		}
		for _, i := range c.Groups {
			only.Groups = append(only.Groups, g.Groups[i])
		}
		if brute.Solutions(&only) != nil || !c.Minimal || c.Describe(g) == "" {
			t.Fatalf("%+v\nhas no conflict in %+v", *g, c)
		}
	}
	if conflicts < 50 {
		t.Errorf("only %d conflicts", conflicts)
	}
}

func TestConflictsSpeakOfCapacitiesAndParity(t *testing.T) {
	pair := func(a, b graph.Domain, capacity int) *graph.Graph {
		g := &graph.Graph{}
		g.SetCapacity(g.AddEdge(g.AddVertex("a", a), g.AddVertex("b", b), 1), capacity)
		return g
	}
	for want, g := range map[string]*graph.Graph{
		"a must have degree 5, but has edges whose capacities allow a degree of only 4": pair(graph.Exactly(5),
			graph.Between(0, 9), 4),
		"a must have degree odd, but has edges whose capacities allow a degree of only 0": pair(graph.Odd(),
			graph.Even(), 0),
		"a must have degree odd; b must have degree even": pair(graph.Odd(),
			graph.Even(), 1e6),
	} {
		if got := mustSolve(t.Context(), t, Instance{Graph: g},
			Options{}).Conflict.Describe(g); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCheckRejectsWhatIsNoSolution(t *testing.T) {
	g := &graph.Graph{Domains: []graph.Domain{graph.Between(0, 9), graph.Between(0, 9)}, Capacities: []int{3, 0}}
	g.AddEdge(0, 1, 2)
	g.AddEdge(0, 1, 2)
	for want, sol := range map[string]Solution{
		"capacity is 3":       {Edges: []graph.EdgeID{0}, Times: []int{4}, Weight: 8},
		"capacity is 0":       {Edges: []graph.EdgeID{1}, Weight: 2},
		"used -1":             {Edges: []graph.EdgeID{0}, Times: []int{-1}, Weight: -2},
		"2 times for 1 edges": {Edges: []graph.EdgeID{0}, Times: []int{1, 1}},
		"its edges weigh 6":   {Edges: []graph.EdgeID{0}, Times: []int{3}, Weight: 2},
	} {
		sol.Status = Feasible
		if err := sol.Check(Instance{Graph: g}); !errors.Is(err, ErrRejected) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkDepots(b *testing.B) {
	benchmarkSolve(b, Instance{Graph: depots(1, 30, 60, 100_000), Minimize: true}, Options{})
}
