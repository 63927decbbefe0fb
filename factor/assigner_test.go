package factor_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

func TestLimitsAndPricesAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range trial.Rounds(3000) {
		costs, opts := drawProblem(rng, 1+rng.IntN(5), 1+rng.IntN(5), ordinaryCosts(rng))
		a, err := factor.Assign(t.Context(), costs, opts)
		newMatrixModel(costs, opts).confirmBest(t, a, err)
	}
}

func TestALimitCostsNoSearchForEachSurplusRow(t *testing.T) {
	const rows, columns = 400, 20
	rng, costs := rand.New(rand.NewPCG(77, 1)), mat.NewDense(rows, columns, nil)
	costs.Apply(func(_, _ int, _ float64) float64 { return rng.Float64() }, costs)
	want, _ := factor.Assign(t.Context(), costs, factor.AssignOptions{})
	ctx := &countdown{Context: t.Context()}
	ctx.left.Store(rows / 4)
	got, err := factor.Assign(ctx, costs, factor.AssignOptions{Limit: 1e18})
	if err != nil || !slices.Equal(got.RowOf, want.RowOf) {
		t.Errorf("got %v, %v, want %v", got.RowOf, err, want.RowOf)
	}
}

func TestHugeCostsDoNotBlurTheSmallOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range trial.Rounds(4000) {
		costs, opts := drawProblem(rng, 2+rng.IntN(4), 2+rng.IntN(4), hugeCosts(rng))
		a, err := factor.Assign(t.Context(), costs, opts)
		newMatrixModel(costs, opts).confirmBest(t, a, err)
	}
}

func TestHugeCostsDoNotBlurLargeWholeOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	for range trial.Rounds(500) {
		costs, opts := drawProblem(rng, 5, 5, func() float64 {
			return []float64{1e18, 1e18, 1e12 + float64(rng.IntN(100))}[rng.IntN(3)]
		})
		a, err := factor.Assign(t.Context(), costs, opts)
		m := newMatrixModel(costs, opts)
		if total, _ := m.confirm(t, a); err != nil || a.Gap != 0 || total.Cmp(m.totals()[0]) != 0 {
			t.Fatalf("%+v, %v\n%v", a, err, m)
		}
	}
}

// With whole costs, a huge one can be replaced by one that is merely large enough.
func TestHugeCostsInLargerMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range trial.Rounds(200) {
		n := 10 + rng.IntN(90)
		rows, columns, allowed := n+rng.IntN(2)*rng.IntN(9), n+rng.IntN(2)*rng.IntN(9), 4*rng.Float64()/float64(n)
		tame, huge := mat.NewDense(rows, columns, nil), mat.NewDense(rows, columns, nil)
		tiers := [][2]float64{{1e6, 1e18}, {1e6, 1e18}, {1e9, 1e40}, {-1e12, -1e100}}[:1+rng.IntN(4)]
		for k := range rows * columns {
			small := float64(rng.IntN(1000))
			pair := [2]float64{small, small / 1024}
			if rng.Float64() > allowed {
				pair = tiers[int(float64(len(tiers))*math.Pow(rng.Float64(), 0.2*float64(n)))]
			}
			tame.Set(k/columns, k%columns, pair[0])
			huge.Set(k/columns, k%columns, pair[1])
		}
		want, wantErr := factor.Assign(t.Context(), tame, factor.AssignOptions{})
		got, err := factor.Assign(t.Context(), huge, factor.AssignOptions{})
		if err != nil || wantErr != nil || want.Gap != 0 {
			t.Fatal(err, wantErr, want.Gap)
		}
		newMatrixModel(huge, factor.AssignOptions{}).confirm(t, got)
		for i, j := range got.ColumnOf {
			if j >= 0 {
				want.Cost -= tame.At(i, j)
			}
		}
		if want.Cost != 0 {
			t.Fatalf("%d×%d with the tiers %v: %v from the optimum", rows, columns, tiers, -want.Cost)
		}
	}
}

// assignerTrial makes the same random changes to an Assigner and to a model.
type assignerTrial struct {
	*testing.T
	rng      *rand.Rand
	assigner factor.Assigner
	model    *matrixModel
	source   costSource
	side     func() int
	last     []int // the columns of the last assignment
}

func (r *assignerTrial) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// load loads a new matrix, which may have much in common with the last.
func (r *assignerTrial) load() {
	rows, columns := r.side(), r.side()
	alike := r.model != nil && r.rng.IntN(4) > 0
	if alike {
		rows, columns = r.model.costs.Dims()
		near := func(n int) int { return min(n+r.rng.IntN(2), max(n-1, r.side())) }
		rows, columns = near(rows), near(columns)
	}
	costs, opts := drawProblem(r.rng, rows, columns, r.source)
	if alike && opts.Maximize == r.model.opts.Maximize {
		mixed := mat.DenseCopyOf(costs)
		mixed.Copy(r.model.costs)
		costs = mixed
	}
	r.must(r.assigner.Load(costs, opts))
	r.model, r.last = newMatrixModel(costs, opts), nil
}

func (r *assignerTrial) change() {
	m, a := r.model, &r.assigner
	rows, columns := m.costs.Dims()
	i, j := r.rng.IntN(rows), r.rng.IntN(columns)
	if r.last != nil && r.last[i] >= 0 && r.rng.IntN(2) == 0 {
		j = r.last[i]
	}
	draw := func(n int) (costs []float64) {
		for range n {
			costs = append(costs, m.sign*r.source())
		}
		return costs
	}
	release := func(pair [2]int) {
		delete(m.forbidden, pair)
		delete(m.forced, pair)
	}
	switch pair, kind := [2]int{i, j}, r.rng.IntN(30); {
	case kind < 6:
		m.costs.Set(i, j, draw(1)[0])
		r.must(a.SetCost(i, j, m.costs.At(i, j)))
	case kind < 10:
		m.costs.SetRow(i, draw(columns))
		r.must(a.SetRow(i, m.costs.RawRowView(i)))
	case kind < 15:
		m.costs.SetCol(j, draw(rows))
		r.must(a.SetColumn(j, mat.Col(nil, j, m.costs)))
	case kind < 18:
		release(pair)
		m.forbidden[pair] = true
		r.must(a.Forbid(i, j))
	case kind < 20:
		release(pair)
		m.forced[pair] = true
		r.must(a.Force(i, j))
	case kind < 25:
		for j := range columns {
			release([2]int{i, j})
			r.must(a.Release(i, j))
		}
	case kind < 28 && m.prices != nil:
		m.prices[i] = draw(1)[0]
		r.must(a.SetPrice(i, m.prices[i]))
	case kind == 28:
		r.load()
	default:
		r.misuse(i, j)
	}
}

// misuse makes calls that must fail and change nothing.
func (r *assignerTrial) misuse(i, j int) {
	rows, columns := r.model.costs.Dims()
	a, bad := &r.assigner, mat.NewDense(rows+1, columns+1, nil)
	bad.Set(rows, columns, math.NaN())
	for k, err := range []error{
		a.SetCost(i, j, math.Inf(-int(r.model.sign))), a.SetCost(rows, j, 1), a.SetCost(i, -1, 1),
		a.SetRow(i, bad.RawRowView(rows)[1:]), a.SetRow(i, bad.RawRowView(0)), a.SetRow(-1, bad.RawRowView(0)[1:]),
		a.SetColumn(j, mat.Col(nil, columns, bad)[1:]), a.SetColumn(columns, make([]float64, rows)),
		a.SetPrice(i, 1e300), a.SetPrice(rows, 0), a.Forbid(i, columns), a.Force(-1, j), a.Release(rows, j),
		a.Load(bad, factor.AssignOptions{}), a.Load(nil, factor.AssignOptions{}),
		a.Load(bad.Slice(0, 1, 0, 1), factor.AssignOptions{Prices: mat.NewVecDense(1, []float64{math.NaN()})}),
	} {
		if !errors.Is(err, graph.ErrInvalid) {
			r.Fatalf("misuse %d: %v", k, err)
		}
	}
}

// run hands each outcome to check, after some changes and perhaps a cancelled solve.
func (r *assignerTrial) run(steps int, check func(factor.Assignment, error)) {
	r.load()
	for range steps {
		for range 1 + r.rng.IntN(2)*r.rng.IntN(5) {
			r.change()
			if r.rng.IntN(8) == 0 {
				ctx := &countdown{Context: r.Context()}
				ctx.left.Store(r.rng.Int64N(2 << r.rng.IntN(6)))
				_, err := r.assigner.Solve(ctx)
				if err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, factor.ErrInfeasible) {
					r.Fatal(err)
				}
			}
		}
		a, err := r.assigner.Solve(r.Context())
		check(a, err)
		r.last = slices.Clone(a.ColumnOf)
		clear(a.ColumnOf) // the caller may scribble on a result
		clear(a.ColumnDuals)
	}
}

func TestAssignerAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for round := range trial.Rounds(100) {
		r := assignerTrial{T: t, rng: rng, source: ordinaryCosts(rng), side: func() int { return 1 + rng.IntN(5) }}
		if round%3 == 0 {
			r.source = hugeCosts(rng)
		}
		r.run(100, func(a factor.Assignment, err error) { r.model.confirmBest(t, a, err) })
	}
}

func TestAssignerAgreesWithColdSolves(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range trial.Rounds(20) {
		n := 8 + rng.IntN(70)
		side := func() int { return n + rng.IntN(2)*rng.IntN(9) }
		r := assignerTrial{T: t, rng: rng, source: ordinaryCosts(rng), side: side}
		r.run(100, func(a factor.Assignment, err error) {
			m := r.model
			rows, columns := m.costs.Dims()
			allowed, prices := mat.NewDense(rows, columns, nil), mat.NewVecDense(rows, nil)
			var opts factor.AssignOptions
			allowed.Apply(func(i, j int, _ float64) float64 { return m.entry(i, j) }, allowed)
			for i := range m.prices {
				prices.SetVec(i, m.entry(i, -1))
				opts.Prices = prices
			}
			cold, coldErr := factor.Assign(t.Context(), allowed, opts)
			if coldErr != nil {
				m.confirmNone(t, err)
				return
			}
			r.must(err)
			_, noise := m.confirm(t, a)
			if math.Abs(m.sign*(a.Cost+a.Penalty)-cold.Cost-cold.Penalty) > 1e-11 || a.Gap > noise {
				t.Fatalf("got %+v, but from cold %+v", a, cold)
			}
		})
	}
}

func TestAssignerForgetsAHugeCost(t *testing.T) {
	a, err := factor.NewAssigner(mat.NewDense(2, 2, []float64{1, 0x1p60, 2, 0x1p60}), factor.AssignOptions{})
	if err != nil {
		t.Fatal(err)
	}
	_, err = a.Solve(t.Context())
	err = errors.Join(err, a.SetRow(1, []float64{0, 0}), a.SetCost(0, 0, 0))
	got, solveErr := a.Solve(t.Context())
	if err != nil || solveErr != nil || slices.Max(got.RowDuals) > 10 {
		t.Errorf("got %+v, %v, %v", got, err, solveErr)
	}
}

func TestAssignerAllocatesNothingInSteadyState(t *testing.T) {
	for _, kind := range []string{"uniform", "machol-wien", "skewed", "gated"} {
		frames := []*mat.Dense{
			trial.Matrix(kind, 150, 150, 1), trial.Matrix(kind, 30, 20, 2), trial.Matrix(kind, 4, 5, 3),
		}
		var a factor.Assigner
		solve := func(err error) {
			if _, solveErr := a.Solve(t.Context()); err != nil || solveErr != nil {
				t.Fatal(err, solveErr)
			}
		}
		line := trial.Matrix("uniform", 1, 150, 4).RawRowView(0)
		all := func() {
			for _, opts := range []factor.AssignOptions{{}, {Limit: 1e30}, {Maximize: true}} {
				for _, costs := range frames {
					rows, columns := costs.Dims()
					solve(a.Load(costs, opts))
					solve(a.SetRow(1, line[:columns]))
					solve(a.SetColumn(2, line[:rows]))
					solve(a.SetCost(0, 0, 0.5))
					solve(a.Force(0, 3))
					solve(a.Forbid(1, 1))
					solve(a.Release(0, 3))
				}
			}
		}
		all()
		if allocations := testing.AllocsPerRun(1, all); allocations > 0 {
			t.Errorf("%s: %v allocations", kind, allocations)
		}
	}
}

func TestAssignNamesABadOption(t *testing.T) {
	costs := mat.NewDense(2, 2, nil)
	for want, opts := range map[string]factor.AssignOptions{
		"the limit is NaN":            {Limit: math.NaN()},
		"or be -Inf for none":         {Limit: math.Inf(1), Maximize: true},
		"3 prices for 2 rows":         {Prices: mat.NewVecDense(3, nil)},
		"the price of row 1 is -Inf":  {Prices: mat.NewVecDense(2, []float64{0, math.Inf(-1)})},
		"the prices are a nil *mat.V": {Prices: (*mat.VecDense)(nil)},
	} {
		_, err := factor.Assign(t.Context(), costs, opts)
		if !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	a, err := factor.Assign(t.Context(), mat.NewDense(2, 1, []float64{2, 1}), factor.AssignOptions{Limit: math.Inf(1)})
	if err != nil || a.Cost != 1 || a.Penalty != 0 {
		t.Errorf("an infinite limit: %+v, %v", a, err)
	}
}

// noColumns is a frame in which nothing was seen, which gonum's own types cannot hold.
type noColumns struct {
	mat.Matrix
	rows int
}

func (m noColumns) Dims() (rows, columns int) { return m.rows, 0 }

func TestEmptyMatricesHaveOneAssignment(t *testing.T) {
	for _, c := range []struct {
		costs   mat.Matrix
		limit   float64
		penalty float64
	}{
		{new(mat.Dense), 0, 0}, {new(mat.Dense), 2, 0}, {noColumns{rows: 3}, 0, 0}, {noColumns{rows: 3}, 2, 6},
		{mat.Transpose{Matrix: noColumns{rows: 70}}, 0, 0}, {mat.Transpose{Matrix: noColumns{rows: 3}}, 2, 0},
	} {
		count, opts := 0, factor.AssignOptions{Limit: c.limit}
		rows, columns := c.costs.Dims()
		check := func(a factor.Assignment, err error) {
			fits := len(a.ColumnOf) == rows && len(a.RowOf) == columns
			if err != nil || !fits || a.Penalty != c.penalty || a.Gap != 0 {
				t.Errorf("%+v: got %+v, %v", c, a, err)
			}
			count++
		}
		check(factor.Assign(t.Context(), c.costs, opts))
		for a, err := range factor.RankAssignments(t.Context(), c.costs, opts) {
			check(a, err)
		}
		if count != 2 {
			t.Errorf("%+v: %d assignments", c, count-1)
		}
	}
	if a, err := new(factor.Assigner).Solve(t.Context()); err != nil || len(a.ColumnOf) > 0 {
		t.Errorf("the zero Assigner: %+v, %v", a, err)
	}
}
