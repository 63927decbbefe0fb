// Package dense solves the linear assignment problem on a matrix of costs.
//
// # Problem
//
// Each row takes a column of its own, at the least total cost. A cost of +Inf
// forbids its pair. Either there are no more rows than columns, or each row has a
// further cost, at which it may stay out.
//
// # Method
//
// Shortest augmenting paths, after Jonker and Volgenant (search.go). Each column
// has a price, and each row holds a column whose cost plus price is its least.
// Columns that no row takes end at the lowest price. Any prices are a valid start,
// and where searches grow long, ε-scaling finds better ones (scaling.go). Most scans
// read only a few of a row's best columns (shortlist.go). After a change, only the
// rows that it unsettles search again (mend.go).
//
// The arithmetic is float64, with no products. It is exact on whole numbers while
// the sums stay below 2^53. In any case the result is measured against its duals
// without rounding (gap.go), so that its claim does not rest on the search. Where
// huge costs have swamped the small ones, what is left is solved again (refine.go).
//
// A [Ranking] lists the other assignments in order of cost (rank.go).
//
// # Cost
//
// The unit of work is the scan of a row. The worst case is rows² scans, and 20 to
// 100 for each row are usual. Beside the matrix, memory is linear in its sides,
// but refinement takes a second matrix.
package dense

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// MaxCost is the largest magnitude of a finite cost. It leaves room for the sums.
const MaxCost = 1e250

// Out is the column of a row that stays out.
const Out = -1

var infinity = math.Inf(1)

// IsCost reports whether x is +Inf or lies within ±[MaxCost].
func IsCost(x float64) bool { return math.Abs(x) <= MaxCost || x > math.MaxFloat64 }

// Matrix holds costs, row by row.
type Matrix struct {
	Rows, Columns int
	Stride        int // from one row to the next
	Costs         []float64
	// Outside is, by row, the cost of staying out. If it is empty, every row needs a
	// column, and there are at least as many columns as rows.
	Outside []float64
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, columns int) Matrix {
	return Matrix{Rows: rows, Columns: columns, Stride: columns, Costs: make([]float64, rows*columns)}
}

// Resize gives m another shape, in its own memory if that is enough. The costs are
// then arbitrary.
func (m *Matrix) Resize(rows, columns int, hasOutside bool) {
	m.Rows, m.Columns, m.Stride = rows, columns, columns
	m.Costs, m.Outside = Resized(m.Costs, rows*columns), m.Outside[:0]
	if hasOutside {
		m.Outside = Resized(m.Outside, rows)
	}
}

// Resized returns s with the length n. It keeps the elements that s has, and any
// further ones are arbitrary.
func Resized[S ~[]E, E comparable](s S, n int) S {
	if n <= cap(s) {
		return s[:n]
	}
	grown := make(S, n, max(n, cap(s)+cap(s)/2))
	copy(grown, s)
	return grown
}

// Row returns the costs of row i.
func (m *Matrix) Row(i int) []float64 { return m.Costs[i*m.Stride:][:m.Columns] }

// At returns the cost of row i in column j, which may be [Out].
func (m *Matrix) At(i, j int) float64 {
	if j == Out {
		return m.Outside[i]
	}
	return m.Costs[i*m.Stride+j]
}

// Forbid sets every cost of row i to +Inf.
func (m *Matrix) Forbid(i int) { fill(m.Row(i), infinity) }

func (m *Matrix) hasOutside() bool { return len(m.Outside) > 0 }

// isPerfect reports whether every assignment uses every column.
func (m *Matrix) isPerfect() bool { return m.Rows == m.Columns && !m.hasOutside() }

func fill[E comparable](s []E, value E) {
	for k := range s {
		s[k] = value
	}
}

// Solution is an assignment with its duals.
type Solution struct {
	Columns []int     // by row
	Costs   []float64 // by row: the cost of its column
	// Prices, by column, are the duals negated. They are not negative, unless a
	// [Solver] gives them for a matrix whose columns must all be used.
	Prices []float64
	// Least is, by row, the least cost plus price: its dual, rounded down.
	Least []float64
	// Gap is at least the amount by which any other assignment costs less.
	Gap float64
}

// CostError reports a cost that is NaN or -Inf, or passes [MaxCost].
type CostError struct{ Row, Column int }

func (e *CostError) Error() string {
	return fmt.Sprintf("the cost at (%d, %d) is out of range", e.Row, e.Column)
}

// HallError reports rows that together allow fewer columns than they need.
type HallError struct{ Rows, Columns []int }

func (e *HallError) Error() string {
	return fmt.Sprintf("%d rows allow only %d columns", len(e.Rows), len(e.Columns))
}

// ErrBlurred comes with an assignment that rounding may have put before a better one.
var ErrBlurred = errors.New("rounding may hide a better assignment")

// Solve returns a cheapest assignment of m, which is left unchanged. It does not
// refine, so the gap is that of the prices, of which the lowest is zero if there are no
// costs of staying out. It fails with a [*CostError], a [*HallError] or the error of ctx.
func Solve(ctx context.Context, m Matrix) (*Solution, error) { return new(Solver).solveOnce(ctx, &m) }

func (s *Solver) solveOnce(ctx context.Context, m *Matrix) (*Solution, error) {
	s.Reset(m)
	err := s.solveCold(ctx)
	if err == nil && s.floor != 0 {
		s.lowerPrices(s.floor)
		err = s.certify(ctx)
	}
	if err != nil {
		return nil, err
	}
	return &s.answer, nil
}
