package cuts

// Random programs, and the references that their answers are held against.

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/dp"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/testkit/closers"
)

// seeds yields so many seeded generators, or a fifth of them in a short run.
func seeds(count uint64) iter.Seq2[uint64, *rand.Rand] {
	if testing.Short() {
		count = (count + 4) / 5
	}
	return func(yield func(uint64, *rand.Rand) bool) {
		for seed := range count {
			if !yield(seed, rand.New(rand.NewPCG(seed, 1))) {
				return
			}
		}
	}
}

// randomWeights returns weights that are tied, small, huge, or huge and nearly tied.
func randomWeights(rng *rand.Rand, cols int) []graph.Weight {
	const huge = int64(graph.MaxWeight)
	span := [][2]int64{{1, 1}, {-2, 9}, {50, 100}, {-huge, huge}, {huge - 9, huge}, {0, huge}}[rng.IntN(6)]
	weights := make([]graph.Weight, cols)
	for c := range weights {
		weights[c] = graph.Weight(span[0] + rng.Int64N(span[1]-span[0]+1))
	}
	return weights
}

// banded returns a program whose columns each meet a few rows within a window, which
// bounds its treewidth. The rows pack, partition, have quotas, or ask for a parity.
// Most programs have a planted solution, and some fall into parts.
func banded(rng *rand.Rand, rows, cols, window int) *program.Program {
	style, largest := rng.IntN(5), 1+rng.IntN(2)*rng.IntN(3)
	stride := []int{1, 1, window}[rng.IntN(3)]
	domains, planted := make([]graph.Domain, rows), make([]int, rows)
	b := program.NewBuilder(domains, cols)
	for _, w := range randomWeights(rng, cols) {
		first, taken := rng.IntN(rows-window+1)/stride*stride, rng.IntN(3) == 0
		for _, r := range rng.Perm(window)[:2+rng.IntN(2)] {
			coef := 1 + rng.IntN(largest)
			b.Use(program.Row(first+r), int32(coef))
			if taken {
				planted[first+r] += coef
			}
		}
		b.EndCol(w)
	}
	if rng.IntN(4) == 0 {
		planted[rng.IntN(rows)]++
	}
	for r, sum := range planted {
		kind := style
		if style == 4 {
			kind = rng.IntN(4)
		}
		switch kind {
		case 0:
			domains[r] = graph.Between(0, largest)
		case 1:
			domains[r] = graph.Between(max(sum-rng.IntN(2), 0), sum)
		case 2:
			domains[r] = graph.Quota(2*largest, 2*largest+rng.IntN(2))
		case 3:
			k := sum % 2
			domains[r] = graph.NewDomain(graph.Interval{Lo: k, Hi: k}, graph.Interval{Lo: k + 2, Hi: k + 2}, graph.Interval{Lo: sum, Hi: sum})
		}
	}
	return b.Program()
}

// packing returns a program of short knapsack rows, in which many pairs of columns conflict.
func packing(rng *rand.Rand, rows, cols int) *program.Program {
	domains := make([]graph.Domain, rows)
	for r := range domains {
		domains[r] = graph.Between(0, 1+rng.IntN(3))
	}
	b := program.NewBuilder(domains, cols)
	for _, w := range randomWeights(rng, cols) {
		for r, d := range domains {
			if rng.IntN(cols) < 3 {
				b.Use(program.Row(r), 1+rng.Int32N(int32(d.Max())))
			}
		}
		b.EndCol(w)
	}
	return b.Program()
}

// small returns a program that can be enumerated, now and then with an objective constraint.
func small(rng *rand.Rand) *program.Program {
	if rng.IntN(5) == 0 {
		return closers.Random(rng)
	}
	if rng.IntN(6) == 0 {
		return packing(rng, 6+rng.IntN(24), 10)
	}
	rows := 4 + rng.IntN(5)
	p := banded(rng, rows, 8+rng.IntN(4), rows)
	if rng.IntN(3) == 0 {
		weights := randomWeights(rng, p.Cols())
		p.ObjectiveConstraints = []program.ObjectiveConstraint{{Weights: weights, Least: weights[0] + weights[1]}}
	}
	return p
}

// choices yields every choice of so many columns.
func choices(cols int) iter.Seq[[]bool] {
	return func(yield func([]bool) bool) {
		chosen := make([]bool, cols)
		for set := range 1 << cols {
			for c := range chosen {
				chosen[c] = set>>c&1 != 0
			}
			if !yield(chosen) {
				return
			}
		}
	}
}

// complete extends a choice of the program's columns to the indicators.
func (f *formulation) complete(chosen []bool) []bool {
	all := make([]bool, f.cols())
	copy(all, chosen)
	for _, d := range f.disjunctions {
		sum := int64(0)
		for _, t := range d.terms {
			if all[t.index] {
				sum += t.coef
			}
		}
		for _, l := range d.levels[1:] {
			if int(l.reached.col()) < len(chosen) {
				continue // a closing column
			}
			all[l.reached.col()] = sum >= l.lo
		}
	}
	return all
}

// solutions returns all solutions of a small program, with their indicators.
func solutions(p *program.Program, f *formulation) (all [][]bool) {
	for chosen := range choices(p.Cols()) {
		if _, ok := p.Weigh(chosen); ok {
			all = append(all, f.complete(chosen))
		}
	}
	return all
}

func (r *row) admits(chosen []bool) bool {
	sum := int64(0)
	for _, t := range r.terms {
		if chosen[t.index] {
			sum += t.coef
		}
	}
	return r.lo <= sum && sum <= r.hi
}

func admitAll(rows []row, chosen []bool) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return !r.admits(chosen) })
}

// wildPrices returns prices by row: of one random scale, and rarely no numbers at all.
func wildPrices(rng *rand.Rand, rows int) (prices []simplex.Entry) {
	scale := math.Pow(10, float64(rng.IntN(26)-6))
	for i := range int32(rows) {
		switch price := scale * rng.NormFloat64(); {
		case rng.IntN(200) == 0:
			prices = append(prices, simplex.Entry{Index: i, Value: []float64{math.NaN(), math.Inf(1), -math.MaxFloat64}[rng.IntN(3)]})
		case rng.IntN(2) == 0:
			prices = append(prices, simplex.Entry{Index: i, Value: price})
		}
	}
	return prices
}

// answer is the truth about a program.
type answer struct {
	best     graph.Weight
	feasible bool
}

func byDP(t *testing.T, p *program.Program) answer {
	t.Helper()
	plan, err := dp.NewPlan(t.Context(), p, dp.Options{Limits: dp.Limits{Work: math.Inf(1), Bytes: 1 << 30}, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	s, err := plan.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return answer{s.Weight, s.Feasible}
}

// allows fails unless r, which need not be finished, is consistent with the answer.
func (a answer) allows(t *testing.T, name any, p *program.Program, r Result) {
	t.Helper()
	if r.Found {
		if weight, ok := p.Weigh(r.Chosen); !ok || weight != r.Weight {
			t.Fatalf("%v: the solution weighs %d (feasible: %v), not %d", name, weight, ok, r.Weight)
		}
	}
	if a.feasible && r.Bound < a.best {
		t.Fatalf("%v: the bound %d cuts off the optimum %d", name, r.Bound, a.best)
	}
	if r.Proved && (r.Found != a.feasible || a.feasible && (r.Weight != a.best || r.Bound != a.best)) {
		t.Fatalf("%v: proved %v, %d, bound %d; want %+v", name, r.Found, r.Weight, r.Bound, a)
	}
}

// provedBy fails unless r proves the answer.
func (a answer) provedBy(t *testing.T, name any, p *program.Program, r Result) {
	t.Helper()
	a.allows(t, name, p, r)
	if !r.Proved {
		t.Fatalf("%v: not proved: %d, bound %d; want %+v", name, r.Weight, r.Bound, a)
	}
}
