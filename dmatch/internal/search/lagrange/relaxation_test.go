package lagrange

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
	"github.com/gfactor/gfactor/internal/testkit/closers"
)

// relaxed returns nil if reduction alone shows g to be infeasible. The bound of
// g is the relaxation's plus the offset.
func relaxed(g *graph.Graph, held ...program.ObjectiveConstraint) (r *Relaxation, offset graph.Weight) {
	p := program.FromGraph(g)
	p.ObjectiveConstraints = held
	return relaxedProgram(p)
}

func relaxedProgram(p *program.Program) (r *Relaxation, offset graph.Weight) {
	red, feasible := program.Reduce(p)
	if !feasible {
		return nil, 0
	}
	a := program.NewPartial(red.Program)
	if !a.Propagate() {
		return nil, 0
	}
	return New(clock.New(context.Background()), a), red.Offset
}

// solutions returns the weight of every solution that a partial assignment
// allows, by its set of columns.
func solutions(a *program.Partial) map[uint]graph.Weight {
	all, chosen := map[uint]graph.Weight{}, make([]bool, a.P.Cols())
	for set := range uint(1) << len(chosen) {
		fits := true
		for c, v := range a.Values {
			chosen[c] = set>>c&1 == 1
			fits = fits && (v == program.Free || chosen[c] == (v == program.In))
		}
		for row := program.Row(0); fits && int(row) < a.P.Rows(); row++ {
			fits = a.Domain(row).Contains(a.P.Sum(row, chosen))
		}
		if fits {
			if weight, feasible := a.P.Weigh(chosen); feasible {
				all[set] = weight
			}
		}
	}
	return all
}

// wander leaves the relaxation in some state that a search could reach, and
// reports false if its decisions contradict each other.
func wander(rng *rand.Rand, r *Relaxation) bool {
	for range rng.IntN(6) {
		switch rng.IntN(6) {
		case 0:
			r.PenaliseFractions(rng.Float64())
		case 1:
			r.Perturb(func(program.Col) float64 { return 2*rng.Float64() - 1 })
		case 2:
			if list := r.FractionalColumns(r.Candidates(nil, -1), -1); len(list) > 0 {
				r.partial.Apply(list[rng.IntN(len(list))].Fixing(tree.SideOf(rng.IntN(2) == 0)))
				if !r.partial.Propagate() {
					return false
				}
				r.Restrict()
			}
		}
		r.Improve()
	}
	return true
}

// inflate scales the weights until they nearly reach the limit on their total, as
// those of a few million edges can. Their last bits vary.
func inflate(g *graph.Graph) {
	total := graph.Weight(1)
	for _, e := range g.Edges {
		total += max(e.Weight, -e.Weight)
	}
	for id := range g.Edges {
		g.Edges[id].Weight *= (graph.MaxTotalWeight - 3*graph.Weight(len(g.Edges))) / total
		g.Edges[id].Weight += graph.Weight(id % 4)
	}
}

func TestNeitherBoundNorFixingLosesASolution(t *testing.T) {
	fixed := 0
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		g := brute.Random(rng, 9)
		if seed%5 == 0 {
			inflate(g)
		}
		held := make([]program.ObjectiveConstraint, rng.IntN(4)/3)
		for i := range held {
			for range g.Edges {
				held[i].Weights = append(held[i].Weights, graph.Weight(rng.IntN(5)-1))
			}
			held[i].Least = graph.Weight(rng.IntN(4))
		}
		r, _ := relaxed(g, held...)
		if seed%4 == 1 {
			r, _ = relaxedProgram(closers.Random(rng))
		}
		if r == nil || !wander(rng, r) {
			continue
		}
		before, best := solutions(r.partial), graph.Weight(math.MinInt64)
		for _, weight := range before {
			best = max(best, weight)
		}
		if bound, _ := r.Bound(); bound < best {
			t.Fatalf("seed %d: the bound is %d, but a solution weighs %d", seed, bound, best)
		}
		if len(before) == 0 {
			continue
		}
		least := best - graph.Weight(rng.IntN(3))
		r.FixByReducedCost(least)
		if !r.partial.Propagate() {
			t.Fatalf("seed %d: fixing left nothing", seed)
		}
		after := solutions(r.partial)
		fixed += len(before) - len(after)
		for set, weight := range before {
			if _, kept := after[set]; !kept && weight >= least {
				t.Fatalf("seed %d: fixing for %d lost %b, which weighs %d", seed, least, set, weight)
			}
		}
	}
	if fixed == 0 {
		t.Error("fixing never ruled anything out")
	}
}

func convergedBound(g *graph.Graph) graph.Weight {
	r, offset := relaxed(g)
	for range 200 {
		r.Improve()
	}
	bound, _ := r.Bound()
	return bound + offset
}

func TestBlocksKeepWhatAPriceCannotSee(t *testing.T) {
	// Two posts for exactly 3 share a lecturer who takes 5: one can run, where
	// fractions of them would place 5.
	lecturer := graph.New(0)
	posts := []graph.Vertex{lecturer.AddVertex("", graph.Quota(3, 3)), lecturer.AddVertex("", graph.Quota(3, 3))}
	lecturer.Groups = []graph.Group{{Members: posts, Domain: graph.Between(0, 5)}}
	for i := range 8 {
		lecturer.AddEdge(lecturer.AddVertex("", graph.AtMostOne()), posts[i%2], 10)
	}
	// A post takes 5, and three pairs want it: two fit, where fractions would fill it.
	teams := graph.New(0)
	post := teams.AddVertex("", graph.Between(0, 5))
	for range 3 {
		pair := teams.AddVertex("", graph.Quota(2, 2))
		teams.AddEdge(pair, post, 10)
		teams.AddEdge(pair, post, 10)
	}
	if got := [2]graph.Weight{convergedBound(lecturer), convergedBound(teams)}; got != [2]graph.Weight{30, 40} {
		t.Errorf("the bounds are %v, want 30 and 40", got)
	}
}

// A large post that opens must take some who cost it, and fractions of its quota
// would not. One pair among them makes it a knapsack.
func TestALargePostWithTeamsKeepsItsGap(t *testing.T) {
	g := graph.New(0)
	post, pair := g.AddVertex("", graph.Quota(300, 400)), g.AddVertex("", graph.Quota(2, 2))
	g.AddEdge(pair, post, 10)
	g.AddEdge(pair, post, 10)
	for i := range 500 {
		g.AddEdge(g.AddVertex("", graph.AtMostOne()), post, []graph.Weight{10, -1, -1, -1, -1}[i%5])
	}
	if got, want := convergedBound(g), graph.Weight(102*10-198); got != want {
		t.Errorf("the bound is %d, want %d", got, want)
	}
}

func TestTheBoundStaysCloseAtTheLimitOfTheTotalWeight(t *testing.T) {
	g := graph.New(6)
	for i := range graph.Vertex(9) {
		g.AddEdge(i/3, 3+i%3, graph.Weight((1+9*(i/3))*(1+9*(i%3))))
	}
	inflate(g)
	best, _ := brute.Best(g)
	if bound := convergedBound(g); bound < best || bound > best+best/1e6 {
		t.Errorf("the bound is %d, and the optimum %d", bound, best)
	}
}

func TestTheBoundIsTightOnAFlow(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := graph.New(8)
		for v := range g.Domains {
			g.Domains[v] = graph.Between(0, 1+rng.IntN(2))
		}
		for range 13 {
			g.AddEdge(graph.Vertex(rng.IntN(4)), graph.Vertex(4+rng.IntN(4)), graph.Weight(rng.IntN(50)))
		}
		if want, _ := brute.Best(g); convergedBound(g) != want {
			t.Fatalf("seed %d: the bound is %d, want %d", seed, convergedBound(g), want)
		}
	}
}

func TestSnapshotsAndClonesGoOnAlike(t *testing.T) {
	for _, family := range []string{"projects", "lecturers", "friends", "general"} {
		r, _ := relaxed(generate.Must(family, 100, 1))
		r.Improve()
		var saved Snapshot
		r.Save(&saved)
		clone := r.Clone(r.clock.Fork())
		want := r.Improve()
		r.PenaliseFractions(1)
		r.Improve()
		r.Restore(&saved)
		if restored, cloned := r.Improve(), clone.Improve(); restored != want || cloned != want {
			t.Errorf("%s: %v when restored and %v when cloned, want %v", family, restored, cloned, want)
		}
	}
}

func BenchmarkStride(b *testing.B) {
	for _, family := range []string{"projects", "lecturers", "friends"} {
		b.Run(family, func(b *testing.B) {
			r, _ := relaxed(generate.Must(family, 5000, 1))
			var start Snapshot
			r.Improve()
			r.Save(&start)
			b.ReportAllocs()
			for b.Loop() {
				r.Restore(&start)
				r.Improve()
			}
		})
	}
}
