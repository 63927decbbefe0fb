package factor_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// everySolution lists the amounts, by edge, of all solutions of a small graph.
func everySolution(g *graph.Graph) (solutions [][]int) {
	amounts := make([]int, len(g.Edges))
	for {
		if allowed(g, amounts) {
			solutions = append(solutions, slices.Clone(amounts))
		}
		id := 0
		for ; id < len(amounts) && amounts[id] == g.Capacity(graph.EdgeID(id)); id++ {
			amounts[id] = 0
		}
		if id == len(amounts) {
			return solutions
		}
		amounts[id]++
	}
}

func degreesOf(g *graph.Graph, amounts []int) []int {
	degrees := make([]int, g.Order())
	for id, e := range g.Edges {
		degrees[e.U] += amounts[id]
		degrees[e.V] += amounts[id]
	}
	return degrees
}

func allowed(g *graph.Graph, amounts []int) bool {
	degrees := degreesOf(g, amounts)
	for v, d := range g.Domains {
		if !d.Contains(degrees[v]) {
			return false
		}
	}
	return !slices.ContainsFunc(g.Groups, func(group graph.Group) bool {
		sum := 0
		for _, v := range group.Members {
			sum += degrees[v]
		}
		return !group.Domain.Contains(sum)
	})
}

func amountsOf(g *graph.Graph, r factor.Solution) []int {
	amounts := make([]int, len(g.Edges))
	for i, id := range r.Edges {
		amounts[id] = 1
		if r.Times != nil {
			amounts[id] = r.Times[i]
		}
	}
	return amounts
}

func solutionOf(g *graph.Graph, amounts []int) (r factor.Solution) {
	for id, amount := range amounts {
		if amount > 0 {
			r.Edges, r.Times = append(r.Edges, graph.EdgeID(id)), append(r.Times, amount)
			r.Weight += graph.Weight(amount) * g.Edges[id].Weight
		}
	}
	return r
}

// totalsOf returns what opts and then the tiebreaks maximise.
func totalsOf(g *graph.Graph, amounts []int, opts factor.Options, tiebreaks ...[]graph.Weight) []graph.Weight {
	size := 0
	for _, amount := range amounts {
		size += amount
	}
	totals := score(size, solutionOf(g, amounts).Weight, opts)
	for _, weights := range tiebreaks {
		var total graph.Weight
		for id, amount := range amounts {
			total += graph.Weight(amount) * weights[id]
		}
		totals = append(totals, score(0, total, factor.Options{Minimize: opts.Minimize})...)
	}
	return totals
}

// randomInstance returns any kind of instance that the engine takes, mostly with many ties.
func randomInstance(rng *rand.Rand, n, m, capacity int) *graph.Graph {
	var g *graph.Graph
	switch {
	case capacity > 1:
		g = randomCapacitated(rng, n, m, capacity)
	case rng.IntN(4) == 0:
		g = trial.RandomFlow(rng, n, m)
	default:
		g = trial.Random(rng, n, m)
	}
	if spread := rng.IntN(5); spread > 0 {
		for id := range g.Edges {
			g.Edges[id].Weight = graph.Weight(1 + rng.IntN(spread))
		}
	}
	return g
}

// smallInstance returns one whose solutions can all be listed.
func smallInstance(rng *rand.Rand) *graph.Graph {
	if rng.IntN(3) == 0 {
		return randomInstance(rng, 2+rng.IntN(4), 1+rng.IntN(7), 3)
	}
	return randomInstance(rng, 2+rng.IntN(7), 1+rng.IntN(12), 1)
}

func randomTiebreaks(rng *rand.Rand, g *graph.Graph, count int) [][]graph.Weight {
	tiebreaks := make([][]graph.Weight, count)
	for i := range tiebreaks {
		unit := []graph.Weight{1, 1e9, graph.MaxWeight}[rng.IntN(3)]
		if g.HasCapacities() {
			unit = min(unit, 1000)
		}
		for range g.Edges {
			tiebreaks[i] = append(tiebreaks[i], unit*graph.Weight(rng.IntN(5)/2-1))
		}
	}
	return tiebreaks
}

func TestCriteriaAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 1))
	for range trial.Rounds(4000) {
		g, opts := smallInstance(rng), randomOptions(rng)
		opts.Seed = rng.Uint64N(2)
		tiebreaks, solutions := randomTiebreaks(rng, g, rng.IntN(5)), everySolution(g)
		r, err := factor.SolveInOrder(t.Context(), g, opts, tiebreaks...)
		if len(solutions) == 0 && errors.Is(err, factor.ErrInfeasible) {
			continue
		}
		if err != nil || !allowed(g, amountsOf(g, r)) {
			t.Fatalf("%v, %v\n%s", r, err, trial.Brief(g))
		}
		// The certificate must prove every optimum, and nothing else.
		got := totalsOf(g, amountsOf(g, r), opts, tiebreaks...)
		for _, amounts := range solutions[:min(len(solutions), 200)] {
			other := solutionOf(g, amounts)
			other.Certificate = r.Certificate
			order, err := slices.Compare(totalsOf(g, amounts, opts, tiebreaks...), got), other.Check(g, opts, tiebreaks...)
			if order > 0 || (order == 0) != (err == nil) {
				t.Fatalf("%+v: %v against %v compares as %d: %v\n%s\n%v", opts, other, r, order, err, trial.Brief(g), tiebreaks)
			}
		}
	}
}

func TestManyCriteriaAreProved(t *testing.T) {
	rng := rand.New(rand.NewPCG(22, 1))
	for range trial.Rounds(600) {
		n := 10 + rng.IntN(150)
		g, opts := randomInstance(rng, n, n+rng.IntN(5*n), []int{1, 1, 3, 1000}[rng.IntN(4)]), randomOptions(rng)
		tiebreaks := randomTiebreaks(rng, g, 1+rng.IntN(12))
		r, err := factor.SolveInOrder(t.Context(), g, opts, tiebreaks...)
		if errors.Is(err, factor.ErrInfeasible) {
			continue
		}
		text, _ := json.Marshal(r.Certificate)
		r.Certificate = nil
		if err := errors.Join(err, json.Unmarshal(text, &r.Certificate), r.Check(g, opts, tiebreaks...)); err != nil {
			t.Fatalf("%v\n%s", err, trial.Brief(g))
		}
	}
}

// A forger solves the later criteria as it likes, and then tries to pass the result off.
func TestCorruptedTiesProveNothingFalse(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(23, 1)), 0
	for range trial.Rounds(1500) {
		g, opts := smallInstance(rng), randomOptions(rng)
		tiebreaks, others := randomTiebreaks(rng, g, 2), randomTiebreaks(rng, g, 2)
		best, err := factor.SolveInOrder(t.Context(), g, opts, tiebreaks...)
		if err != nil {
			continue
		}
		forged, _ := factor.SolveInOrder(t.Context(), g, opts, others...)
		first := forged.Certificate.Size
		if first == nil {
			first = forged.Certificate.Weight
		}
		switch tie := &first.Ties[rng.IntN(len(first.Ties))]; rng.IntN(6) {
		case 0:
			tie.Penalty = rng.Int64() >> rng.IntN(64)
		case 1:
			tie.Dual.Bonus = rng.Int64N(9) - 4
		case 2:
			tie.Dual.Vertices[0] += rng.Int64N(9) - 4
		case 3:
			tie.Dual = nil
		case 4:
			first.Ties = first.Ties[1:]
		}
		worse := slices.Compare(totalsOf(g, amountsOf(g, forged), opts, tiebreaks...), totalsOf(g, amountsOf(g, best), opts, tiebreaks...)) < 0
		if err := forged.Check(g, opts, tiebreaks...); worse && !errors.Is(err, factor.ErrRejected) {
			t.Fatalf("a worse solution gives %v\n%s", err, trial.Brief(g))
		}
		if worse {
			refused++
		}
	}
	if refused < trial.Rounds(1500)/20 {
		t.Errorf("only %d forgeries were tried", refused)
	}
}

// Each of these certificates has sums that add up, so only the rules of the format decide.
func TestTiesKeepToTheFormat(t *testing.T) {
	g := &graph.Graph{Domains: []graph.Domain{graph.Exactly(1), graph.Exactly(1)}}
	g.AddEdge(0, 1, 1)
	priced := func(y int64) *factor.Dual { return &factor.Dual{Vertices: []int64{y, y}} }
	for name, c := range map[string]struct {
		z     int64 // the dual of an odd set that the edge leaves
		tie   factor.Tie
		valid bool
	}{
		"a departure":          {1, factor.Tie{Penalty: 4, Dual: priced(-3)}, true},
		"a set without a dual": {0, factor.Tie{Penalty: 4, Dual: priced(1)}, true},
		"a huge penalty":       {1, factor.Tie{Penalty: 1 << 61, Dual: priced(1 - 1<<61)}, false},
		"a negative penalty":   {1, factor.Tie{Penalty: -1, Dual: priced(2)}, false},
		"a bonus":              {0, factor.Tie{Dual: &factor.Dual{Bonus: 1, Vertices: []int64{2, 2}}}, false},
		"ties within a tie":    {0, factor.Tie{Dual: &factor.Dual{Vertices: []int64{1, 1}, Ties: []factor.Tie{{}}}}, false},
	} {
		first := &factor.Dual{
			Vertices: []int64{1 + c.z, 1}, OddSets: []factor.OddSet{{Parent: -1, Dual: c.z}}, Innermost: []int32{0, -1},
			Ties: []factor.Tie{c.tie},
		}
		r := factor.Solution{Edges: []graph.EdgeID{0}, Weight: 1, Certificate: &factor.Certificate{Weight: first}}
		if err := r.Check(g, factor.Options{}, []graph.Weight{1}); (err == nil) != c.valid {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// Three long paths join two triangles. An optimum takes one of them, and the tiebreak would
// gain far more than any one of its weights by taking all.
func TestATiebreakCannotBuyItsWayOutOfAnOddSet(t *testing.T) {
	const length = 41
	g := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Exactly(1)}, 6)}
	var ties []graph.Weight
	for corner := range graph.Vertex(3) {
		g.AddEdge(corner, (corner+1)%3, 1)
		g.AddEdge(3+corner, 3+(corner+1)%3, 1)
		ties = append(ties, 0, 0)
		for step, at := 1, corner; step <= length; step++ {
			next := 3 + corner
			if step < length {
				next = g.AddVertex("", graph.Exactly(1))
			}
			g.AddEdge(at, next, 0)
			at, ties = next, append(ties, graph.Weight(step%2*2-1))
		}
	}
	r, err := factor.SolveInOrder(t.Context(), g, factor.Options{}, ties)
	if err := errors.Join(err, r.Check(g, factor.Options{}, ties)); err != nil || r.Weight != 2 {
		t.Errorf("got the weight %d, want 2: %v", r.Weight, err)
	}
}

func TestBadTiebreaksAreInvalid(t *testing.T) {
	g := graph.New(2)
	g.AddEdge(0, 1, 1)
	for _, weights := range [][]graph.Weight{nil, {1, 2}, {graph.MaxWeight + 1}} {
		if _, err := factor.SolveInOrder(t.Context(), g, factor.Options{}, weights); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%v: %v", weights, err)
		}
	}
}

func TestSeedsReachEveryOptimum(t *testing.T) {
	g, seen := trial.Family("complete/equal/perfect", 18, 1), map[string]bool{}
	for seed := range uint64(300) {
		r, _ := prove(t, g, factor.Options{Seed: seed})
		seen[fmt.Sprint(r.Edges)] = true
	}
	if len(seen) != 15 {
		t.Errorf("the seeds give %d of the 15 perfect matchings of %d vertices", len(seen), g.Order())
	}
}
