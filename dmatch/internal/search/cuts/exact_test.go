package cuts

// Each step that may discard a solution, held against all solutions of small programs.

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

func modelOf(p *program.Program) formulation {
	f := formulate(p)
	f.perturb(0)
	return f
}

func TestModelHasTheProgramsSolutions(t *testing.T) {
	for seed, rng := range seeds(300) {
		p := small(rng)
		f := modelOf(p)
		for chosen := range choices(p.Cols()) {
			_, want := p.Weigh(chosen)
			all := f.complete(chosen)
			if admitAll(f.rows, all) != want {
				t.Fatalf("%d: the model and the program disagree on %v", seed, chosen)
			}
			for c := p.Cols(); c < len(all); c++ {
				all[c] = rng.IntN(2) == 0
			}
			if _, got := f.weigh(all); got && !want {
				t.Fatalf("%d: the indicators of %v let it pass", seed, all)
			}
		}
	}
}

func TestPresolveKeepsAnOptimumAndAddsNoSolution(t *testing.T) {
	for seed, rng := range seeds(600) {
		p := small(rng)
		f := modelOf(p)
		fixed := literalOf(rng.Int32N(int32(p.Cols())), rng.IntN(2) == 0)
		want, got := int64(-infinity), int64(-infinity)
		for _, s := range solutions(p, &f) {
			if weight, _ := f.weigh(s); fixed.holds(s) {
				want = max(want, weight)
			}
		}
		if r := presolve(clock.New(t.Context()), f.model, slices.Clone(f.rows), []literal{fixed}); r != nil {
			if r.cols() > 14 {
				continue
			}
			r.rebase(&warmStart{prices: wildPrices(rng, len(r.rows))})
			for chosen := range choices(r.cols()) {
				weight, ok := r.weigh(chosen)
				if !ok {
					continue
				}
				lifted := r.lift(chosen)
				if outer, ok := f.weigh(lifted); !ok || outer != r.outer(weight) || !fixed.holds(lifted) || !admitAll(r.rows, chosen) {
					t.Fatalf("%d: %v does not lift to a solution of weight %d", seed, chosen, r.outer(weight))
				}
				got = max(got, r.outer(weight))
			}
		}
		if got != want {
			t.Fatalf("%d: the optimum is %d, and %d after presolve", seed, want, got)
		}
	}
}

// counting returns a program whose rows count random sets of a few columns.
func counting(rng *rand.Rand) *program.Program {
	domains := make([]graph.Domain, 3+rng.IntN(4))
	for r := range domains {
		lo := rng.IntN(5) / 2
		domains[r] = graph.Between(lo, max(1, lo+rng.IntN(3)/2))
	}
	b := program.NewBuilder(domains, 8)
	for _, w := range randomWeights(rng, 8) {
		for r := range domains {
			if rng.IntN(len(domains)+1) <= r {
				b.Use(program.Row(r), 1+rng.Int32N(20)/19)
			}
		}
		b.EndCol(w)
	}
	return b.Program()
}

func TestContainmentsKeepExactlyTheSolutions(t *testing.T) {
	fixings, drops := 0, 0
	for seed, rng := range seeds(1500) {
		p := counting(rng)
		f := modelOf(p)
		f.index()
		rows, fixed, _ := f.containments()
		fixings += len(fixed)
		for i, r := range rows {
			drops += len(f.rows[i].terms) - len(r.terms)
		}
		for chosen := range choices(p.Cols()) {
			_, want := p.Weigh(chosen)
			broken := func(l literal) bool { return !l.holds(chosen) }
			got := admitAll(rows, chosen) && !slices.ContainsFunc(fixed, broken)
			if got != want {
				t.Fatalf("%d: %v is a solution: %v, and afterwards: %v", seed, chosen, want, got)
			}
		}
	}
	if fixings < 20 || drops < 20 {
		t.Errorf("only %d columns were fixed, and %d terms dropped", fixings, drops)
	}
}

// checkDualBound fails if a dual bound from the prices loses a solution, when the
// cutoff is that solution's weight or far below.
func checkDualBound(t *testing.T, name any, m *model, prices []simplex.Entry, all [][]bool) {
	t.Helper()
	m.measure()
	value := slices.Repeat([]int8{free}, m.cols())
	var p dualBound
	p.derive(m, value, nil, prices)
	if p.bound() < 0 && len(all) > 0 {
		t.Fatalf("%v: a feasible model is refuted", name)
	}
	p.derive(m, value, m.weights, prices)
	for _, s := range all {
		weight, _ := m.weigh(s)
		for _, cutoff := range []int64{weight, -infinity} {
			rows, margin := slices.Clone(m.rows), p.margin(cutoff)
			p.narrow(rows, margin)
			if p.bound() < weight || !admitAll(rows, s) || slices.ContainsFunc(p.forced(nil, value, margin), func(l literal) bool { return !l.holds(s) }) {
				t.Fatalf("%v: the dual bound %d loses %v, of weight %d", name, p.bound(), s, weight)
			}
		}
	}
}

func TestAnyPricesGiveATrueBound(t *testing.T) {
	for seed, rng := range seeds(600) {
		p := small(rng)
		f := modelOf(p)
		all := solutions(p, &f)
		for range 5 {
			checkDualBound(t, seed, f.model, wildPrices(rng, len(f.rows)), all)
		}
	}
}

// equalRows returns a program of equal rows, each on all columns.
func equalRows(rows, cols int, domain graph.Domain) *program.Program {
	b := program.NewBuilder(slices.Repeat([]graph.Domain{domain}, rows), cols)
	for range cols {
		for r := range program.Row(rows) {
			b.Use(r, 1)
		}
		b.EndCol(1)
	}
	return b.Program()
}

func TestVastMarginNarrowsNothing(t *testing.T) {
	f := modelOf(equalRows(1, 100, graph.Between(0, 90)))
	checkDualBound(t, "the empty choice", f.model, []simplex.Entry{{Index: 0, Value: 1}}, [][]bool{make([]bool, 100)})
}

func TestMergedRowsGetOnePrice(t *testing.T) {
	const rows = 40
	f := modelOf(equalRows(rows, 3, graph.Between(1, 2)))
	r := presolve(clock.New(t.Context()), f.model, slices.Clone(f.rows), nil)
	g := r.carry(warmStart{prices: f.prices(slices.Repeat([]float64{5}, rows))})
	if want := []simplex.Entry{{Index: 0, Value: 5 * rows}}; !slices.Equal(g.prices, want) {
		t.Errorf("the prices are %v, not %v", g.prices, want)
	}
}

// rootOf returns a worker on a program as it is written, now and then with a column
// fixed, and the solutions that remain. It returns nil if a constraint is plainly broken.
func rootOf(t *testing.T, rng *rand.Rand, p *program.Program) (*worker, [][]bool) {
	f := modelOf(p)
	all := solutions(p, &f)
	for i := range f.rows {
		r := &f.rows[i]
		// As presolve would. A closer has no share in a lower quota of 0.
		r.terms = slices.DeleteFunc(r.terms, func(t term) bool { return t.coef == 0 })
		sortByMagnitude(r.terms)
		if r.lo > r.hi {
			return nil, nil
		}
	}
	f.index()
	root := task{model: f.model, setting: setting{clock: clock.New(t.Context()), deadline: infinity}}
	w := root.begin()
	w.cutoff = -infinity
	if !w.propagate() || rng.IntN(3) == 0 && !w.assume(literalOf(0, rng.IntN(2) == 0)) {
		return nil, nil
	}
	return w, slices.DeleteFunc(all, func(s []bool) bool {
		return slices.ContainsFunc(w.trail, func(l literal) bool { return !l.holds(s) })
	})
}

func TestEveryCutHoldsForEverySolution(t *testing.T) {
	separators := map[string]func(*separator, *rand.Rand){
		"rounding": func(s *separator, _ *rand.Rand) { s.separateRounding() },
		"parity":   func(s *separator, _ *rand.Rand) { s.separateParity() },
		"cliques":  func(s *separator, _ *rand.Rand) { s.separateCliques() },
		"tableau":  func(s *separator, _ *rand.Rand) { s.separateTableau() },
		"any multipliers": func(s *separator, rng *rand.Rand) {
			for range 50 {
				d, multipliers := 2+rng.Int64N(maxModulus-1)>>rng.IntN(10), make([]term, 1+rng.IntN(3))
				for i := range multipliers {
					multipliers[i] = term{rng.Int32N(int32(len(s.m.rows))), rng.Int64N(d)}
				}
				s.proposeGomory(multipliers, d)
			}
		},
	}
	for name, separate := range separators {
		count := 0
		for seed, rng := range seeds(500) {
			w, all := rootOf(t, rng, small(rng))
			for round := 0; w != nil && round < 4 && w.solve() == solved; round++ {
				s := newSeparator(w)
				s.survey()
				separate(s, rng)
				for _, o := range s.found {
					count++
					if slices.ContainsFunc(all, func(chosen []bool) bool { return !o.admits(chosen) }) {
						t.Fatalf("%s, %d: %+v cuts off a solution", name, seed, o.row)
					}
				}
				w.replaceCuts(s.best())
			}
		}
		if count < 20 {
			t.Errorf("%s: only %d cuts were found", name, count)
		}
	}
}
