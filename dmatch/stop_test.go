package dmatch

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/greedy"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// fuse is a context that ends when it has been asked so many times whether it
// has, which interrupts a run at any point without a clock.
type fuse struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func newFuse(t *testing.T, polls int) *fuse {
	f := &fuse{}
	f.Context, f.cancel = context.WithCancel(t.Context())
	f.left.Store(int64(polls))
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

// allocation returns students who each list four projects of one exact size.
func allocation(rng *rand.Rand, students int, offset graph.Weight) *graph.Graph {
	g := graph.New(students)
	for range students / 3 {
		size := 3 + rng.IntN(3)
		g.AddVertex("", graph.Quota(size, size))
	}
	for v := range graph.Vertex(students) {
		for _, p := range rng.Perm(students / 3)[:4] {
			g.AddEdge(v, graph.Vertex(students+p), offset+graph.Weight(rng.IntN(50)))
		}
	}
	return g
}

// allocations returns several allocations side by side, and the sum of their
// optima. Each is solved alone, which takes no rounds.
func allocations(t *testing.T, rng *rand.Rand, sizes ...int) sample {
	s := sample{Instance{Graph: &graph.Graph{}}, []graph.Weight{0}}
	for _, size := range sizes {
		g := allocation(rng, size, 0)
		s.best[0] += mustSolve(t.Context(), t, Instance{Graph: g}, Options{Algorithm: Search}).Weight
		appendGraph(s.Graph, g)
	}
	return s
}

func TestAnInterruptedRunTellsTheTruth(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	statuses := map[Status]int{}
	for trial := range trialsOf(1500) {
		s := union(rng, 1+rng.IntN(3), trial%4/3, func() *graph.Graph { return brute.Random(rng, 10) })
		opts := Options{Algorithm: []Algorithm{Auto, Search}[trial%2]}
		sol := mustSolve(newFuse(t, rng.IntN(8)), t, s.Instance, opts)
		s.checkTrue(t, sol)
		statuses[sol.Status]++
	}
	if statuses[Unknown] == 0 || statuses[Feasible] == 0 || statuses[Optimal] == 0 {
		t.Errorf("the runs ended %v", statuses)
	}
}

func TestAnInterruptedSearchIsNoWorseThanGreedyOrItsStart(t *testing.T) {
	s := allocations(t, rand.New(rand.NewPCG(6, 6)), 90, 30, 60)
	floor, err := greedy.Solve(t.Context(), s.Graph)
	if err != nil || floor.Weight == s.best[0] {
		t.Fatalf("greedy gives %d of %d: %v", floor.Weight, s.best[0], err)
	}
	best := mustSolve(t.Context(), t, s.Instance, Options{})
	for polls := 0; polls < 300; polls += 1 + polls/2 {
		sol := mustSolve(newFuse(t, polls), t, s.Instance, Options{})
		s.checkTrue(t, sol)
		if !sol.Found() || sol.Weight < floor.Weight {
			t.Errorf("after %d polls: %v with %d, but greedy has %d", polls, sol.Status, sol.Weight, floor.Weight)
		}
		if sol := mustSolve(newFuse(t, polls), t, s.Instance, Options{Start: best.Edges}); sol.Weight != best.Weight {
			t.Errorf("after %d polls: %d from a start of %d", polls, sol.Weight, best.Weight)
		}
	}
}

func TestAWorkLimitStopsTheSearchAlikeOnEveryRun(t *testing.T) {
	for _, sizes := range [][]int{{300}, {240, 150, 30}} {
		s := allocations(t, rand.New(rand.NewPCG(10, 10)), sizes...)
		whole := mustSolve(t.Context(), t, s.Instance, Options{Algorithm: Search}).Counters.Work
		overrun := whole / 4 // for the steps under way
		for _, limit := range []int64{1, whole / 30, whole / 3} {
			opts := Options{Algorithm: Search, WorkLimit: limit, Threads: 1}
			sol := mustSolve(t.Context(), t, s.Instance, opts)
			s.checkTrue(t, sol)
			if work := sol.Counters.Work; sol.Status != Feasible || work < limit/2 || work > limit+overrun {
				t.Errorf("%v within %d: %v after %d", sizes, limit, sol.Status, work)
			}
			opts.Threads = 3
			if !reflect.DeepEqual(sol, mustSolve(t.Context(), t, s.Instance, opts)) {
				t.Errorf("%v within %d: one thread and three differ", sizes, limit)
			}
		}
		s.checkSettled(t, mustSolve(t.Context(), t, s.Instance, Options{Algorithm: Search, WorkLimit: math.MaxInt64}))
	}
}

func TestTheWorkLimitSparesTheOtherEngines(t *testing.T) {
	inst := Instance{Graph: star(graph.Between(1, 4), 5)}
	for _, algorithm := range []Algorithm{Auto, Factor, Treewidth} {
		sol := mustSolve(t.Context(), t, inst, Options{Algorithm: algorithm, WorkLimit: 1})
		if sol.Status != Optimal || sol.Weight != 4 || sol.Counters.Work != 0 {
			t.Errorf("%v: %+v", algorithm, sol)
		}
	}
}

// The command waits past its time limit only for a solve that has reported a solution.
func TestGreedyCountsAsProgressOnALargeInstance(t *testing.T) {
	const posts = instantEdges/12 + 1
	rng := rand.New(rand.NewPCG(9, 9))
	g := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Quota(3, 4)}, posts)}
	for range 3 * posts {
		student := g.AddVertex("", graph.AtMostOne())
		for range 4 {
			g.AddEdge(student, graph.Vertex(rng.IntN(posts)), graph.Weight(rng.IntN(50)))
		}
	}
	floor, err := greedy.Solve(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var first Progress
	sol := mustSolve(ctx, t, Instance{Graph: g}, Options{Algorithm: Search, Threads: 1, Progress: func(p Progress) {
		if p.Found && !first.Found {
			first = p
			cancel()
		}
	}})
	if first.Weight != floor.Weight || sol.Weight != floor.Weight {
		t.Errorf("first %+v, then %d, but greedy has %d", first, sol.Weight, floor.Weight)
	}
}

func TestAStartThatIsNoSolutionIsIgnored(t *testing.T) {
	inst := Instance{Graph: star(graph.Quota(3, 4), 5)}
	for _, start := range [][]graph.EdgeID{{0, 1, 2, 3, 4}, {-1}, {9}, {0, 0, 0}} {
		if sol := mustSolve(t.Context(), t, inst, Options{Algorithm: Search, Start: start}); sol.Weight != 4 {
			t.Errorf("from %v: %+v", start, sol)
		}
	}
}

func TestTheGapIsOnTheTotal(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	stoppedEarly := 0
	for _, sizes := range [][]int{{120}, {90, 90, 60}, {150, 30, 30}} {
		s := allocations(t, rng, sizes...)
		// A forced edge cancels ever more of the total, and at last turns its sign.
		forced := s.Graph.AddEdge(s.Graph.AddVertex("", graph.Exactly(1)), s.Graph.AddVertex("", graph.Exactly(1)), 0)
		alone := s.best[0]
		for _, offset := range []graph.Weight{0, -alone * 9 / 10, -alone, -3 * alone} {
			s.Graph.Edges[forced].Weight, s.best[0] = offset, alone+offset
			opts := Options{Algorithm: Search, Gap: 0.05, Threads: 1}
			sol := mustSolve(t.Context(), t, s.Instance, opts)
			s.checkTrue(t, sol)
			if sol.Gap() > opts.Gap {
				t.Errorf("%v less %d: the gap is %g", sizes, -offset, sol.Gap())
			}
			opts.Threads = 3
			if !reflect.DeepEqual(sol, mustSolve(t.Context(), t, s.Instance, opts)) {
				t.Errorf("%v less %d: one thread and three differ", sizes, -offset)
			}
			if sol.Status == Feasible {
				stoppedEarly++
			}
		}
	}
	if stoppedEarly == 0 {
		t.Error("no run made use of the gap")
	}
}

// The small component stops at a gap of its own while the large one has no
// solution yet, and a forced edge leaves the total no room for that.
func TestTheGapHoldsWhenAComponentStoppedBeforeThereWasATotal(t *testing.T) {
	for seed := range uint64(5) {
		s := allocations(t, rand.New(rand.NewPCG(seed, 8)), 60, 21)
		s.Graph.AddEdge(s.Graph.AddVertex("", graph.Exactly(1)), s.Graph.AddVertex("", graph.Exactly(1)), -s.best[0])
		s.best[0] = 0
		sol := mustSolve(t.Context(), t, s.Instance, Options{Algorithm: Search, Gap: 0.5})
		s.checkTrue(t, sol)
		if sol.Weight != 0 || sol.Bound != 0 {
			t.Errorf("seed %d: got %d <= %d, but only 0 <= 0 is within the gap", seed, sol.Weight, sol.Bound)
		}
	}
}

func TestAnEndlessGapStillAsksForASolution(t *testing.T) {
	g := star(graph.NewDomain(graph.Interval{Lo: 2, Hi: 2}, graph.Interval{Lo: 5, Hi: 5}), 6)
	if sol := mustSolve(t.Context(), t, Instance{Graph: g}, Options{Algorithm: Search, Gap: math.Inf(1)}); !sol.Found() {
		t.Errorf("the status is %v", sol.Status)
	}
}

func TestProgressOnlyImprovesAndEndsAtTheAnswer(t *testing.T) {
	s := allocations(t, rand.New(rand.NewPCG(8, 8)), 120, 90, 30)
	s.Graph, s.Minimize = scaled(s.Graph, -1), true
	var seen []Progress
	sol := mustSolve(t.Context(), t, s.Instance, Options{Progress: func(p Progress) { seen = append(seen, p) }})
	s.checkSettled(t, sol)
	if len(seen) < 3 || seen[len(seen)-1] != (Progress{true, sol.Weight, sol.Bound}) {
		t.Fatalf("progress %v, then %d", seen, sol.Weight)
	}
	for i, p := range slices.All(seen[1:]) {
		if was := seen[i]; p.Bound < was.Bound || p.Bound > sol.Weight || was.Found && (!p.Found || p.Weight > was.Weight) {
			t.Errorf("%+v follows %+v", p, was)
		}
	}
}
