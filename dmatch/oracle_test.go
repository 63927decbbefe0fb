package dmatch

// Brute force for capacities and any objectives, which the further questions are held against.

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// oracle knows every solution of a small instance, as uses by edge, best first.
type oracle struct {
	inst      Instance
	solutions [][]int
}

func newOracle(inst Instance) oracle {
	o := oracle{inst, brute.Solutions(inst.Graph)}
	slices.SortStableFunc(o.solutions, func(a, b []int) int { return slices.Compare(o.key(b), o.key(a)) })
	return o
}

func (o oracle) direction() int64 {
	if o.inst.Minimize {
		return -1
	}
	return 1
}

// key ranks a solution: the greater, the better.
func (o oracle) key(uses []int) (key []int64) {
	values, totals := [...]int64{ByBottleneck: math.MaxInt64}, make([]int64, len(o.inst.Tiebreaks))
	for id, e := range o.inst.Graph.Edges {
		for range uses[id] {
			gain := o.direction() * int64(e.Weight)
			values[ByWeight] += gain
			values[BySize]++
			values[ByBottleneck] = min(values[ByBottleneck], gain)
			for j, weights := range o.inst.Tiebreaks {
				totals[j] += o.direction() * int64(weights[id])
			}
		}
	}
	if len(o.inst.Objectives) == 0 {
		key = append(key, values[ByWeight])
	}
	for _, objective := range o.inst.Objectives {
		key = append(key, values[objective])
	}
	return append(key, totals...)
}

func (o oracle) has(uses []int) bool {
	return slices.ContainsFunc(o.solutions, func(s []int) bool { return slices.Equal(s, uses) })
}

func (o oracle) isOptimum(uses []int) bool {
	return o.has(uses) && slices.Equal(o.key(uses), o.key(o.solutions[0]))
}

// respects reports whether the best solution is within a bound on the first objective.
func (o oracle) respects(bound graph.Weight) bool {
	best := o.key(o.solutions[0])[0]
	if len(o.inst.Objectives) > 0 && o.inst.Objectives[0] == BySize {
		return best <= int64(bound)
	}
	return best == math.MaxInt64 || best <= o.direction()*int64(bound)
}

// checkForm fails unless sol holds a solution, and describes it truly. It returns its uses.
func (o oracle) checkForm(t *testing.T, sol Solution) []int {
	t.Helper()
	g := o.inst.Graph
	uses := brute.Uses(g, sol.Edges, sol.Times)
	plain := oracle{inst: Instance{Graph: g, Minimize: o.inst.Minimize,
		Objectives: []Objective{ByWeight, BySize, ByBottleneck}}}
	stated := []int64{o.direction() * int64(sol.Weight), sol.Size(), o.direction() * int64(sol.Worst)}
	if len(sol.Edges) == 0 {
		stated[2] = math.MaxInt64
	}
	isTidy := slices.IsSorted(sol.Edges) && (sol.Times != nil) == (slices.Max(uses) > 1) &&
		!slices.Contains(sol.Times, 0)
	if !o.has(uses) || !isTidy || !slices.Equal(stated, plain.key(uses)) || (sol.Status == Optimal && sol.Gap() != 0) {
		o.fail(t, "the broken solution", sol)
	}
	return uses
}

// checkTrue fails unless all that sol claims is so.
func (o oracle) checkTrue(t *testing.T, sol Solution) {
	t.Helper()
	switch {
	case sol.Found() && !o.isOptimum(o.checkForm(t, sol)) && sol.Status == Optimal:
		o.fail(t, "the false optimum", sol)
	case len(o.solutions) > 0 && (sol.Status == Infeasible || !o.respects(sol.Bound)):
		o.fail(t, "the false bound", sol)
	case (sol.Status == Infeasible) != (sol.Conflict != nil):
		o.fail(t, "the wrong conflict", sol)
	case sol.Check(o.inst) != nil:
		o.fail(t, sol.Check(o.inst).Error(), sol)
	}
}

func (o oracle) fail(t *testing.T, what string, sol Solution) {
	t.Helper()
	t.Fatalf("%+v\nwith %+v: %s %+v\nagainst %v", *o.inst.Graph, o.inst, what, sol,
		o.solutions[:min(3, len(o.solutions))])
}

// randomQuestion returns a small instance with any objectives and tiebreaks, and often capacities.
func randomQuestion(rng *rand.Rand) Instance {
	g := brute.Random(rng, 7)
	if rng.IntN(3) == 0 { // polynomial
		g.Groups = nil
		for v := range g.Domains {
			g.Domains[v] = []graph.Domain{graph.AtMostOne(), graph.Between(0, 3), graph.Between(1, 3),
				graph.Quota(2, 2)}[rng.IntN(4)]
		}
	}
	if rng.IntN(3) > 0 {
		brute.WithCapacities(rng, g)
	}
	inst := Instance{Graph: g, Minimize: rng.IntN(3) == 0}
	for _, o := range rng.Perm(3)[:rng.IntN(4)] {
		inst.Objectives = append(inst.Objectives, Objective(o))
	}
	for range rng.IntN(2) * rng.IntN(4) {
		weights, step := make([]graph.Weight, len(g.Edges)), []graph.Weight{1, 1e9}[rng.IntN(2)]
		for id := range weights {
			weights[id] = step * graph.Weight(rng.IntN(3)-1)
		}
		inst.Tiebreaks = append(inst.Tiebreaks, weights)
	}
	return inst
}

// underEachEngine asks random questions of each exact engine, and of the search by cases. ask
// returns the error of a call that fails.
func underEachEngine(t *testing.T, trials int, ask func(t *testing.T, rng *rand.Rand, o oracle, opts Options) error) {
	t.Helper()
	engines := map[string]Algorithm{"auto": Auto, "factor": Factor, "treewidth": Treewidth, "search": Search,
		"cases": Search}
	for name, algorithm := range engines {
		t.Run(name, func(t *testing.T) {
			if usual := copyCost; name == "cases" {
				copyCost.cheapPerEdge, copyCost.spare, copyCost.bytes = 0, 0, math.MaxInt64
				defer func() { copyCost = usual }()
			}
			rng, refused := rand.New(rand.NewPCG(uint64(len(name)), uint64(algorithm))), 0
			for range trialsOf(trials) {
				o := newOracle(randomQuestion(rng))
				opts := Options{Algorithm: algorithm, Threads: 1 + rng.IntN(2), Seed: rng.Uint64N(3)}
				if algorithm == Treewidth && rng.IntN(2) == 0 {
					opts.Decomposition = &decomp.Decomposition{Bags: make([][]graph.Vertex, 1)}
					for v := range graph.Vertex(o.inst.Graph.Order()) {
						opts.Decomposition.Bags[0] = append(opts.Decomposition.Bags[0], v)
					}
				}
				err := ask(t, rng, o, opts)
				if errors.Is(err, errors.ErrUnsupported) && (algorithm == Factor || algorithm == Treewidth) {
					refused++
				} else if err != nil {
					o.fail(t, err.Error(), Solution{})
				}
			}
			if 2*refused > trialsOf(trials) {
				t.Errorf("%d were refused", refused)
			}
		})
	}
}
