package tree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// knapsack is a relaxation with Dantzig's bound. Its items are by falling worth.
type knapsack struct {
	weights, sizes []int64
	room           int64
	rng            *rand.Rand // if set, its advice is noise and it is often interrupted

	fixings []program.Fixing
	told    int
	work    int64
}

const startBytes = 1000

func randomKnapsack(rng *rand.Rand, items int) knapsack {
	var k knapsack
	for range items {
		k.sizes = append(k.sizes, 20+rng.Int64N(80))
	}
	slices.Sort(k.sizes)
	for _, size := range k.sizes {
		k.weights, k.room = append(k.weights, size+10), k.room+size/2
	}
	return k
}

func (k *knapsack) byDP() graph.Weight {
	best := make([]int64, k.room+1)
	for i, size := range k.sizes {
		for room := k.room; room >= size; room-- {
			best[room] = max(best[room], best[room-size]+k.weights[i])
		}
	}
	return graph.Weight(best[k.room])
}

func (k *knapsack) Jump(path []program.Fixing, _ *int) bool {
	k.fixings, k.told = append(k.fixings[:0], path...), len(path)
	return true
}

func (k *knapsack) Fix(f program.Fixing) bool {
	k.fixings = append(k.fixings, f)
	return true
}

func (k *knapsack) Evaluate(cutoff graph.Weight, _ int64) (e Evaluation) {
	k.work += 20_000
	if k.rng != nil && k.rng.IntN(3) == 0 {
		return Evaluation{Interrupted: true}
	}
	chosen, fixed := make([]bool, len(k.sizes)), make([]bool, len(k.sizes))
	room, weight := k.room, int64(0)
	for _, f := range k.fixings {
		fixed[f.Var], chosen[f.Var] = true, f.Lo > 0
		room, weight = room-int64(f.Lo)*k.sizes[f.Var], weight+int64(f.Lo)*k.weights[f.Var]
	}
	if room < 0 {
		return Evaluation{Bound: math.MinInt64, Estimate: math.Inf(-1)}
	}
	part := int64(0)
	for i, size := range k.sizes {
		switch {
		case fixed[i]:
		case len(e.Candidates) > 0:
			e.Candidates = append(e.Candidates[:1], Candidate{Var: program.Var(i)})
		case size <= room:
			chosen[i], room, weight = true, room-size, weight+k.weights[i]
		default:
			part, e.Candidates = k.weights[i]*room/size, []Candidate{{Var: program.Var(i), Share: float64(room) / float64(size)}}
		}
	}
	e.Bound, e.Estimate = graph.Weight(weight+part), float64(weight+part)
	if graph.Weight(weight) >= cutoff {
		e.Solution, e.Weight = chosen, graph.Weight(weight)
	}
	if k.rng != nil {
		e.Estimate = []float64{math.NaN(), math.Inf(1), k.rng.NormFloat64()}[k.rng.IntN(3)]
	}
	return e
}

func (k *knapsack) Probe(f program.Fixing) (loss float64, possible bool) {
	room := k.room - int64(f.Lo)*k.sizes[f.Var]
	for _, made := range k.fixings {
		room -= int64(made.Lo) * k.sizes[made.Var]
	}
	if k.rng != nil {
		return math.NaN(), room >= 0
	}
	return 1, room >= 0
}

func (k *knapsack) Trail() []program.Fixing {
	fresh := slices.Clone(k.fixings[k.told:])
	k.told = len(k.fixings)
	return fresh
}

func (k *knapsack) EndProbes()          {}
func (k *knapsack) Save() (*int, int64) { return new(int), startBytes }
func (k *knapsack) Work() int64         { return k.work }

// outcome is all that a search must repeat.
type outcome struct {
	best        graph.Weight
	nodes, work int64
	workers     int
}

// solve checks every step's bound, and the memory of the warm starts.
func solve(t *testing.T, k knapsack, opts Options, noisy bool) (o outcome) {
	t.Helper()
	want := k.byDP()
	opts.Bound, opts.Pseudocosts, opts.Unit = graph.MaxTotalWeight, new(Pseudocosts), 1
	opts.Name = func(v program.Var) program.Var { return v }
	tr := New(t.Context(), opts, func() Relaxation[int] {
		own := k
		if noisy {
			own.rng = rand.New(rand.NewPCG(1, uint64(o.workers)))
		}
		o.workers++
		return &own
	})
	o.best = -1
	for bound := opts.Bound; bound > o.best; {
		r := tr.Step(o.best+1, 1e6)
		if r.Solution != nil {
			o.best = 0
			for i, in := range r.Solution {
				if in {
					o.best += graph.Weight(k.weights[i])
				}
			}
		}
		kept := int64(0)
		for _, w := range tr.workers {
			for _, n := range w.open.nodes {
				if n.start != nil {
					kept += startBytes
				}
			}
		}
		if r.Bound < want || r.Bound > bound || kept > 2*opts.Memory+startBytes*int64(o.workers) {
			t.Fatalf("the bound %d follows %d, with the optimum at %d; warm starts take %d bytes", r.Bound, bound, want, kept)
		}
		bound, o.nodes, o.work = r.Bound, o.nodes+r.Nodes, o.work+r.Work
	}
	if o.best != want {
		t.Fatalf("got %d, want %d", o.best, want)
	}
	return o
}

func TestFindsTheOptimumInAnyOrderAndMemory(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		opts := Options{DepthFirst: seed%2 == 0, Memory: 1 << rng.IntN(20), Solo: seed%5 == 0}
		solve(t, randomKnapsack(rng, 1+rng.IntN(16)), opts, seed%3 == 0)
	}
}

func TestThreadsDoNotChangeTheOutcome(t *testing.T) {
	k := randomKnapsack(rand.New(rand.NewPCG(3, 1)), 34)
	k.work = crowdWork // which the first step bills, so that the tree gets more workers
	one := solve(t, k, Options{Memory: 1 << 20}, false)
	three := solve(t, k, Options{Memory: 1 << 20, Team: parallel.NewTeam(3)}, false)
	if one != three || one.workers <= 2 {
		t.Errorf("one thread gives %+v, and three give %+v", one, three)
	}
}

func TestTargetsStepFurtherWhileRoundsAreCheap(t *testing.T) {
	targets, bound := Targets{Step: 2}, graph.Weight(100)
	var got []graph.Weight
	for _, work := range []int64{10, 10, 40, 4000, 4000, 4000, 4000, 4000, 4000, 4000} {
		target := targets.Next(bound, 50)
		got, bound = append(got, target), target-1
		if target == 50 {
			break
		}
		targets.Done(work)
	}
	if want := []graph.Weight{99, 97, 93, 89, 87, 83, 75, 59, 50}; !slices.Equal(got, want) {
		t.Errorf("the targets are %v, want %v", got, want)
	}
}
