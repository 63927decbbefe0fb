package factor_test

// This file states a matrix problem in the words of the documentation, and solves it by
// trying everything, in exact arithmetic.

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor"
)

// matrixModel is a matrix with its options, and with the rules of an Assigner.
type matrixModel struct {
	costs             *mat.Dense
	opts              factor.AssignOptions
	sign              float64
	prices            []float64 // nil if no row may choose to stay unassigned
	forbidden, forced map[[2]int]bool
}

func newMatrixModel(costs mat.Matrix, opts factor.AssignOptions) *matrixModel {
	m := &matrixModel{costs: mat.DenseCopyOf(costs), opts: opts, sign: signOf(opts)}
	m.forbidden, m.forced = map[[2]int]bool{}, map[[2]int]bool{}
	rows, _ := costs.Dims()
	if opts.Prices != nil {
		m.prices = mat.Col(nil, 0, opts.Prices)
	} else if m.hasLimit() {
		m.prices = slices.Repeat([]float64{opts.Limit}, rows)
	}
	return m
}

func (m *matrixModel) String() string {
	return fmt.Sprintf("%+v, prices %v, forbidden %v, forced %v\n%v",
		m.opts, m.prices, m.forbidden, m.forced, mat.Formatted(m.costs))
}

func (m *matrixModel) hasLimit() bool { return m.opts.HasLimit || m.opts.Limit != 0 }

// columnsNeedRows reports whether it is the columns that must all be assigned.
func (m *matrixModel) columnsNeedRows() bool {
	rows, columns := m.costs.Dims()
	return rows > columns && m.prices == nil
}

// entry returns what row i adds to the signed total in column j, or -1, and +Inf if it
// may not be there.
func (m *matrixModel) entry(i, j int) float64 {
	for pair := range m.forced {
		shared := pair[0] == i
		if m.columnsNeedRows() {
			shared = pair[1] == j
		}
		if shared && pair != [2]int{i, j} {
			return math.Inf(1)
		}
	}
	switch {
	case j < 0 && m.prices != nil:
		return m.sign * m.prices[i]
	case j < 0 && m.columnsNeedRows():
		return 0
	case j < 0 || m.forbidden[[2]int{i, j}]:
		return math.Inf(1)
	case m.hasLimit() && m.sign*m.costs.At(i, j) > m.sign*m.opts.Limit:
		return math.Inf(1)
	}
	return m.sign * m.costs.At(i, j)
}

// totals returns the signed total of every assignment, in order.
func (m *matrixModel) totals() (totals []*big.Float) {
	rows, columns := m.costs.Dims()
	var extend func(i, used int, total *big.Float)
	extend = func(i, used int, total *big.Float) {
		if i == rows {
			if !m.columnsNeedRows() || used>>1 == 1<<columns-1 {
				totals = append(totals, total)
			}
			return
		}
		for j := -1; j < columns; j++ {
			if cost := m.entry(i, j); (j < 0 || used>>(j+1)&1 == 0) && !math.IsInf(cost, 1) {
				next := exactly(cost)
				extend(i+1, used|1<<(j+1), next.Add(next, total))
			}
		}
	}
	extend(0, 0, exactly(0))
	slices.SortFunc(totals, (*big.Float).Cmp)
	return totals
}

// confirm checks that a is an assignment with the sums and the duals that it claims. It
// returns the signed total, and the gap that may be put down to noise.
func (m *matrixModel) confirm(t *testing.T, a factor.Assignment) (total *big.Float, noise float64) {
	t.Helper()
	rows, columns := m.costs.Dims()
	rowOf, cost, penalty, smallest := slices.Repeat([]int{-1}, columns), 0.0, 0.0, math.Inf(1)
	total = exactly(0)
	for i, j := range a.ColumnOf {
		entry := m.entry(i, j)
		if math.IsInf(entry, 1) || (j >= 0 && rowOf[j] >= 0) {
			t.Fatalf("%v: row %d may not be there\n%v", a.ColumnOf, i, m)
		}
		if j >= 0 {
			rowOf[j], cost = i, cost+m.sign*entry
		} else {
			penalty += m.sign * entry
		}
		if total.Add(total, exactly(entry)); entry != 0 {
			smallest = min(smallest, math.Abs(entry))
		}
	}
	whole := len(a.ColumnOf) == rows && (!m.columnsNeedRows() || !slices.Contains(rowOf, -1))
	if !whole || !slices.Equal(rowOf, a.RowOf) || cost != a.Cost || penalty != a.Penalty {
		t.Fatalf("%+v should have the rows %v, the cost %v and the penalty %v\n%v", a, rowOf, cost, penalty, m)
	}
	for pair := range m.forced {
		if a.ColumnOf[pair[0]] != pair[1] {
			t.Fatalf("%v lacks a forced pair\n%v", a.ColumnOf, m)
		}
	}
	m.confirmDuals(t, a)
	return total, 1e-10 * float64(min(rows, columns)+len(m.prices)) * smallest
}

func (m *matrixModel) confirmDuals(t *testing.T, a factor.Assignment) {
	t.Helper()
	columnsMayStay := m.prices != nil || len(a.RowOf) > len(a.ColumnOf)
	bound, magnitude := 0.0, math.Abs(a.Cost)+math.Abs(a.Penalty)
	for i, u := range a.RowDuals {
		if m.sign*u > m.entry(i, -1) {
			t.Fatalf("the dual %v of row %d passes its price\n%v", u, i, m)
		}
		for j, v := range a.ColumnDuals {
			if m.sign*(u+v) > m.entry(i, j) || (m.sign*v > 0 && columnsMayStay) {
				t.Fatalf("the duals %v and %v do not suit (%d, %d)\n%v", u, v, i, j, m)
			}
		}
		magnitude += math.Abs(m.entry(i, a.ColumnOf[i]))
	}
	for _, dual := range slices.Concat(a.RowDuals, a.ColumnDuals) {
		bound, magnitude = bound+dual, magnitude+math.Abs(dual)
	}
	if math.Abs(m.sign*(a.Cost+a.Penalty-bound)-a.Gap) > 1e-12*magnitude {
		t.Fatalf("the duals of %+v sum to %v\n%v", a, bound, m)
	}
}

// confirmNone checks that err has a barrier, in which lines that need a pair allow too few others.
func (m *matrixModel) confirmNone(t *testing.T, err error) {
	t.Helper()
	none, ok := errors.AsType[*factor.InfeasibleError](err)
	if !ok {
		t.Fatalf("got %v, want no assignment\n%v", err, m)
	}
	rows, columns := m.costs.Dims()
	short, full := make([]bool, rows+columns), make([]bool, rows+columns)
	surplus := 0
	for _, v := range none.Certificate.Barrier.Short {
		if needy := int(v) >= rows == m.columnsNeedRows(); needy && !short[v] {
			short[v], surplus = true, surplus+1
		}
	}
	for _, v := range none.Certificate.Barrier.Full {
		full[v], surplus = true, surplus-1
	}
	for i := range rows {
		escapes := short[i] && !math.IsInf(m.entry(i, -1), 1)
		for j := range columns {
			open := (short[i] && !full[rows+j]) || (short[rows+j] && !full[i])
			escapes = escapes || (open && !math.IsInf(m.entry(i, j), 1))
		}
		if escapes || surplus <= 0 {
			t.Fatalf("%+v is no barrier\n%v", none.Certificate.Barrier, m)
		}
	}
}

// confirmBest holds the outcome of a solve against every assignment.
func (m *matrixModel) confirmBest(t *testing.T, a factor.Assignment, err error) {
	t.Helper()
	totals := m.totals()
	if len(totals) == 0 {
		m.confirmNone(t, err)
		return
	}
	if err != nil {
		t.Fatalf("%v\n%v", err, m)
	}
	excess, noise := m.confirm(t, a)
	if excess.Sub(excess, totals[0]); excess.Cmp(exactly(a.Gap)) > 0 || a.Gap > noise {
		t.Fatalf("%v is %.3g from the optimum, and claims %v\n%v", a.ColumnOf, excess, a.Gap, m)
	}
}

// costSource draws costs for a problem that is minimised.
type costSource func() float64

// ordinaryCosts returns a source of small costs of some kind, with some share of +Inf.
func ordinaryCosts(rng *rand.Rand) costSource {
	kinds := []costSource{
		rng.Float64,
		rng.NormFloat64,
		func() float64 { return float64(rng.IntN(4)) },
		func() float64 { return float64(rng.IntN(200) - 100) },
		func() float64 { return float64(rng.IntN(30)) / 10 },
	}
	draw, share := kinds[rng.IntN(len(kinds))], []float64{0, 0, 0.2, 0.5}[rng.IntN(4)]
	return func() float64 {
		if rng.Float64() < share {
			return math.Inf(1)
		}
		return draw()
	}
}

// hugeCosts mixes ordinary costs with up to three tiers of huge ones, of either sign.
func hugeCosts(rng *rand.Rand) costSource {
	sizes := []float64{1e5, 1e9, 1e15, 1e16, 1e18, math.MaxInt64, 1e30, math.MaxFloat32, 1e100, 1e250}
	tiers := make([]float64, 1+rng.IntN(3))
	for k := range tiers {
		tiers[k] = sizes[rng.IntN(len(sizes))] * []float64{1, 1, 1, -1}[rng.IntN(4)]
	}
	small, share, uneven := ordinaryCosts(rng), rng.Float64(), rng.IntN(4) == 0
	return func() float64 {
		switch {
		case rng.Float64() > share:
			return small()
		case uneven:
			return tiers[rng.IntN(len(tiers))] * rng.Float64()
		}
		return tiers[rng.IntN(len(tiers))]
	}
}

// drawProblem returns a matrix from a source, with any options.
func drawProblem(rng *rand.Rand, rows, columns int, source costSource) (mat.Matrix, factor.AssignOptions) {
	opts := factor.AssignOptions{Maximize: rng.IntN(3) == 0}
	draw := func(n int) []float64 {
		costs := make([]float64, n)
		for k := range costs {
			costs[k] = signOf(opts) * source()
		}
		return costs
	}
	if limit := draw(1)[0]; rng.IntN(3) == 0 && !math.IsInf(limit, 0) {
		opts.Limit, opts.HasLimit = limit, limit == 0
	}
	if rng.IntN(4) == 0 {
		opts.Prices = mat.NewVecDense(rows, draw(rows))
	}
	switch rng.IntN(6) {
	case 0:
		return mat.NewDense(columns, rows, draw(rows*columns)).T(), opts
	case 1:
		return struct{ mat.Matrix }{mat.NewDense(rows, columns, draw(rows*columns))}, opts
	}
	return mat.NewDense(rows, columns+1, draw(rows*(columns+1))).Slice(0, rows, 1, columns+1), opts
}
