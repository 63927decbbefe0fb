// Package dense solves the linear assignment problem on a matrix of costs.
//
// # Problem
//
// Each row takes a column of its own, at the least total cost. There are no more
// rows than columns, and a cost of +Inf forbids its pair.
//
// # Method
//
// Shortest augmenting paths, after Jonker and Volgenant (search.go). Each column
// has a price, and each row holds a column whose cost plus price is its least.
// Columns that no row takes end at the lowest price. Any prices are a valid start,
// and where searches grow long, ε-scaling finds better ones (scaling.go). Most scans
// read only a few of a row's best columns (shortlist.go).
//
// The arithmetic is float64, with no products. It is exact on whole numbers while
// the sums stay below 2^53. In any case the result is measured against its duals
// without rounding (gap.go), so that its claim does not rest on the search.
//
// # Cost
//
// The unit of work is the scan of a row. The worst case is rows² scans, and 20 to
// 100 for each row are usual. Beside the matrix, memory is linear in its sides.
package dense

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// MaxCost is the largest magnitude of a finite cost. It leaves room for the sums.
const MaxCost = 1e250

var infinity = math.Inf(1)

// Matrix holds costs, row by row. It has at least as many columns as rows.
type Matrix struct {
	Rows, Columns int
	Stride        int // from one row to the next
	Costs         []float64
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, columns int) Matrix {
	return Matrix{rows, columns, columns, make([]float64, rows*columns)}
}

// Row returns the costs of row i.
func (m Matrix) Row(i int) []float64 { return m.Costs[i*m.Stride:][:m.Columns] }

// Forbid sets every cost of row i to +Inf.
func (m Matrix) Forbid(i int) {
	row := m.Row(i)
	for j := range row {
		row[j] = infinity
	}
}

// Solution is an assignment with its duals.
type Solution struct {
	Columns []int // by row
	// Prices, by column, are not negative. They are the duals negated.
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

// Solve returns a cheapest assignment of m, which has at least one row and is
// left unchanged. It fails with a [*CostError], a [*HallError] or the error of ctx.
func Solve(ctx context.Context, m Matrix) (*Solution, error) {
	return solve(ctx, m, tuning{listedColumns: 1024, grace: 4000})
}

// tuning keeps small matrices from the methods that pay only on large ones. Tests
// set it to zero.
type tuning struct {
	listedColumns int // shorter rows are scanned sooner than their shortlists are made
	grace         int // so many scans cost less than the phases of scaling
}

func solve(ctx context.Context, m Matrix, t tuning) (*Solution, error) {
	minima, spread, err := survey(ctx, m)
	if err != nil {
		return nil, err
	}
	s := newSolver(ctx, m, t)
	// Column reduction is of no use where the dearest columns may stay unused.
	if m.Rows == m.Columns && !slices.Contains(minima, infinity) {
		for j, least := range minima {
			s.prices[j] = -least
		}
	}
	if err := s.solve(spread); err != nil {
		return nil, err
	}
	return certify(ctx, m, s.columnOf[:m.Rows], s.prices)
}

// survey checks the costs. It returns the least in each column, and the distance
// from the least finite cost to the greatest.
func survey(ctx context.Context, m Matrix) (minima []float64, spread float64, err error) {
	minima = slices.Repeat([]float64{infinity}, m.Columns)
	greatest := -MaxCost
	for i := range m.Rows {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		for j, cost := range m.Row(i)[:len(minima)] {
			if cost >= minima[j] && cost <= greatest || cost > math.MaxFloat64 {
				continue
			}
			if math.IsNaN(cost) || math.Abs(cost) > MaxCost {
				return nil, 0, &CostError{i, j}
			}
			minima[j], greatest = min(minima[j], cost), max(greatest, cost)
		}
	}
	return minima, greatest - slices.Min(minima), nil
}
