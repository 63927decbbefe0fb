package dmatch

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

func TestAnyObjectivesAgreeWithBruteForceAndAreCertified(t *testing.T) {
	underEachEngine(t, 1500, func(t *testing.T, rng *rand.Rand, o oracle, opts Options) error {
		opts.Certificate = rng.IntN(2) == 0
		sol, err := Solve(t.Context(), o.inst, opts)
		if err != nil {
			return err
		}
		o.checkTrue(t, sol)
		settled := sol.Status == Optimal || sol.Status == Infeasible
		if !settled || (opts.Certificate && sol.Certificate.Status() != sol.Status) {
			o.fail(t, "the open question", sol)
		}
		if sol.Status != Optimal || !opts.Certificate {
			return nil
		}
		// The certificate proves every optimum, and nothing else.
		other := o.solutions[rng.IntN(min(len(o.solutions), 4))]
		c := usesToChoice(other)
		sol.Edges, sol.Times, sol.Weight = c.Edges, c.Times, c.Weigh(o.inst.Graph)
		if err := sol.Check(o.inst); o.isOptimum(other) != (err == nil) {
			o.fail(t, fmt.Sprint(err, " for"), sol)
		}
		return nil
	})
}

func usesToChoice(uses []int) choice {
	c := choice{Edges: []graph.EdgeID{}}
	for id, times := range uses {
		c.Add(graph.EdgeID(id), times)
	}
	return c
}

func TestAStoppedRunIsTrueInAnyObjectivesAndKeepsItsStart(t *testing.T) {
	underEachEngine(t, 1500, func(t *testing.T, rng *rand.Rand, o oracle, opts Options) error {
		var start []int
		if len(o.solutions) > 0 && rng.IntN(2) == 0 {
			start = o.solutions[rng.IntN(len(o.solutions))]
			c := usesToChoice(start)
			opts.Start, opts.StartTimes = c.Edges, c.Times
		}
		opts.Certificate, opts.WorkLimit = rng.IntN(2) == 0, rng.Int64N(2)
		opts.Progress = func(p Progress) {
			if len(o.solutions) > 0 && !o.respects(p.Bound) {
				t.Errorf("%+v\nwith %+v reports %+v", *o.inst.Graph, o.inst, p)
			}
		}
		sol, err := Solve(newFuse(t, rng.IntN(30)), o.inst, opts)
		if err != nil {
			return err
		}
		o.checkTrue(t, sol)
		if start != nil && (!sol.Found() || o.key(o.checkForm(t, sol))[0] < o.key(start)[0]) {
			o.fail(t, fmt.Sprint("from ", start, " the worse"), sol)
		}
		return nil
	})
}

func TestGreedyIsTrueInAnyObjectives(t *testing.T) {
	rng, ran := rand.New(rand.NewPCG(20, 20)), 0
	for range 4000 {
		o := newOracle(randomQuestion(rng))
		if sol, err := Solve(t.Context(), o.inst, Options{Algorithm: Greedy}); !errors.Is(err, errors.ErrUnsupported) {
			o.checkTrue(t, sol)
			ran++
		}
	}
	if ran < 50 {
		t.Errorf("it ran only %d times", ran)
	}
}

func TestCertifyHeedsObjectivesAndCapacities(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 21))
	for range trialsOf(1500) {
		o := newOracle(randomQuestion(rng))
		uses := make([]int, len(o.inst.Graph.Edges))
		if len(o.solutions) > 0 {
			uses = slices.Clone(o.solutions[rng.IntN(min(3, len(o.solutions)))])
		}
		edges := usesToChoice(uses).Edges
		c, err := Certify(t.Context(), o.inst, edges, Options{Threads: 1})
		optimal := o.isOptimum(brute.Uses(o.inst.Graph, edges, nil))
		if (optimal && c.CheckInstance(o.inst, edges) != nil) || (!optimal && !errors.Is(err, ErrRejected)) {
			o.fail(t, fmt.Sprint(err, " for"), Solution{Edges: edges})
		}
	}
}

func TestBadObjectivesAreRefused(t *testing.T) {
	for _, objectives := range [][]Objective{{BySize, ByWeight, BySize}, {7}} {
		if _, err := Solve(t.Context(), Instance{Graph: graph.New(1), Objectives: objectives},
			Options{}); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%v: %v", objectives, err)
		}
	}
}

// swissRound returns players who must all be paired, by so many criteria that do not fold.
func swissRound(players, criteria int) Instance {
	rng := rand.New(rand.NewPCG(22, 22))
	inst := Instance{Graph: graph.New(players), Minimize: true, Tiebreaks: make([][]graph.Weight, criteria-1)}
	for u := range graph.Vertex(players) {
		inst.Graph.Domains[u] = graph.Exactly(1)
		for v := range u {
			inst.Graph.AddEdge(u, v, graph.Weight(u/29-v/29))
			for c := range inst.Tiebreaks {
				inst.Tiebreaks[c] = append(inst.Tiebreaks[c], graph.Weight(rng.IntN(4)/3*(1+rng.IntN(100))))
			}
		}
	}
	return inst
}

func TestManyCriteriaStayPolynomial(t *testing.T) {
	inst := swissRound(60, 20)
	sol := mustSolve(t.Context(), t, inst, Options{Certificate: true, WorkLimit: 1})
	if sol.Status != Optimal || sol.Algorithm != Factor || sol.Certificate == nil || sol.Check(inst) != nil {
		t.Errorf("%v by %v: %v", sol.Status, sol.Algorithm, sol.Check(inst))
	}
}

func TestTheSeedVariesTheOptimumUnderEachEngine(t *testing.T) {
	complete := graph.New(6)
	for u := range graph.Vertex(6) {
		for v := range u {
			complete.AddEdge(u, v, 1)
		}
	}
	for name, g := range map[string]*graph.Graph{"complete": complete, "star": star(graph.AtMostOne(), 3)} {
		for _, algorithm := range []Algorithm{Factor, Treewidth, Search} {
			for _, fixed := range []bool{false, true} {
				seen := map[string]bool{}
				for seed := range uint64(20) {
					sol := mustSolve(t.Context(), t, Instance{Graph: g},
						Options{Algorithm: algorithm, Seed: seed, FixedTies: fixed})
					seen[fmt.Sprint(sol.Edges)] = true
				}
				if (fixed && algorithm != Search && len(seen) > 1) || (!fixed && len(seen) < 3) {
					t.Errorf("%s by %v, fixed %t: %v", name, algorithm, fixed, seen)
				}
			}
		}
	}
}

func benchmarkSolve(b *testing.B, inst Instance, opts Options) {
	b.Helper()
	for b.Loop() {
		if sol, err := Solve(b.Context(), inst, opts); err != nil || sol.Status != Optimal {
			b.Fatal(sol.Status, err)
		}
	}
}

func BenchmarkSwissRound(b *testing.B) {
	for _, criteria := range []int{1, 2, 8} {
		b.Run(fmt.Sprint("criteria=", criteria),
			func(b *testing.B) { benchmarkSolve(b, swissRound(200, criteria), Options{}) })
	}
	b.Run("certified", func(b *testing.B) { benchmarkSolve(b, swissRound(200, 8), Options{Certificate: true}) })
	b.Run("bottleneck", func(b *testing.B) {
		inst := swissRound(200, 1)
		inst.Objectives = []Objective{ByBottleneck, ByWeight}
		benchmarkSolve(b, inst, Options{})
	})
}
