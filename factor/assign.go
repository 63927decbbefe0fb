package factor

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// AssignOptions says what [Assign] optimises. The zero value asks for the least cost,
// with a pair for every row or, if they are fewer, for every column.
//
// With a limit or with prices, any row may instead stay unassigned, whatever the shape
// of the matrix. It then adds its price to the total, and an unused column adds nothing.
type AssignOptions struct {
	// Maximize asks for the greatest total. It is then -Inf that forbids a pair,
	// Limit is the least that a pair must bring, a price is what an unassigned row
	// brings, and the inequalities of the duals are reversed.
	Maximize bool
	// Limit forbids the pairs that cost more. Unless Prices is set, it is also the
	// price of each row, so that one cheap pair may be preferred to two that only just
	// keep the limit. That is the cost_limit of Python's lap.lapjv. A Limit of 0 is
	// none, unless HasLimit is set, and nor is the infinity that forbids a pair.
	Limit float64
	// HasLimit makes a Limit of 0 count.
	HasLimit bool
	// Prices, unless nil, has the price of each row. The infinity that forbids a pair
	// makes its row need a column. Prices far above the costs ask for as many pairs as
	// possible, and then for the least cost.
	Prices mat.Vector
}

// Assignment pairs rows of a matrix with columns. Its total is Cost plus Penalty.
type Assignment struct {
	// ColumnOf gives each row's column and RowOf each column's row, or -1 for none.
	ColumnOf, RowOf []int
	// Cost is the sum of the chosen entries.
	Cost float64
	// Penalty is the sum of the prices of the unassigned rows. It is 0 unless the
	// options have a limit or prices.
	Penalty float64
	// RowDuals[i] + ColumnDuals[j] is at most the entry (i, j), if that pair is allowed.
	// On the longer side no dual is positive. With a limit or prices, it is instead the
	// columns whose duals are not positive, and no row's dual is above its price. So no
	// assignment's total is less than the sum of all duals, and this one's is that much,
	// but for Gap and the rounding of the sums.
	RowDuals, ColumnDuals []float64
	// Gap is a proven bound on how much better any other assignment is, with the
	// entries summed exactly. If it is 0, this assignment is exactly optimal.
	Gap float64
}

// Assign solves the linear assignment problem: it pairs each row of costs with a
// column of its own, at the least total cost. If there are more rows than columns,
// it is each column that gets a row. An entry of +Inf forbids its pair. The options
// can let rows stay unassigned.
//
// Costs are never rounded, but sums of them are float64. For whole numbers of any
// size the result is exact and [Assignment.Gap] is 0. Other costs usually leave a
// Gap in about the fifteenth digit of the duals. Huge costs, such as
// 1e18 for "forbidden", do not blur the choice among the small ones: for each row, Gap
// is at most 1e-10 of the smallest chosen cost that is not 0. An assignment for which
// that cannot be shown comes with an error that matches [ErrRounded].
//
// To minimise over a [*mat.Dense] that has no more rows than columns, Assign reads
// it in place. Otherwise, or with both a limit and prices, it makes one copy. Huge
// costs that cannot be avoided take one more. It never changes costs.
//
// If the forbidden pairs leave no assignment, the error is an [*InfeasibleError],
// whose barrier numbers the rows from 0 and the columns after them. An entry, limit or
// price that is NaN, the other infinity, or finite and beyond ±1e250 gives an error
// that matches [graph.ErrInvalid]. The only other error is that of ctx.
func Assign(ctx context.Context, costs mat.Matrix, opts AssignOptions) (result Assignment, err error) {
	defer parallel.Recover(&err)
	a := assigners.Get().(*Assigner)
	if err = a.borrow(costs, opts); err == nil {
		s, failure := a.solver.Solve(ctx)
		result, err = a.report(&result, s, failure)
	}
	if (a.view.rows+1)*(a.view.columns+1) <= pooledEntries {
		a.active.Costs = nil // which may be the caller's
		assigners.Put(a)
	}
	return result, err
}

// assigners spares small matrices the making of a solver, which takes longer than
// their solve.
var assigners = sync.Pool{New: func() any { return new(Assigner) }}

// pooledEntries is the largest matrix whose memory is kept for the next call.
const pooledEntries = 1 << 16
