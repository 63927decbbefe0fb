package factor

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor/internal/dense"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// AssignOptions says what [Assign] optimises. The zero value asks for the least cost.
type AssignOptions struct {
	// Maximize asks for the greatest total. It is then -Inf that forbids a pair,
	// and the inequalities of the duals are reversed.
	Maximize bool
}

// Assignment pairs rows of a matrix with columns.
type Assignment struct {
	// ColumnOf gives each row's column and RowOf each column's row, or -1 for none.
	ColumnOf, RowOf []int
	// Cost is the sum of the chosen entries.
	Cost float64
	// RowDuals[i] + ColumnDuals[j] is at most the entry (i, j). On the longer side
	// no dual is positive. So no assignment costs less than the sum of all duals,
	// and this one costs that much, but for Gap and the rounding of the sums.
	RowDuals, ColumnDuals []float64
	// Gap is a proven bound on how much better any other assignment is, with the
	// entries summed exactly. If it is 0, this assignment is exactly optimal.
	Gap float64
}

// Assign solves the linear assignment problem: it pairs each row of costs with a
// column of its own, at the least total cost. If there are more rows than columns,
// it is each column that gets a row. An entry of +Inf forbids its pair.
//
// Costs are never rounded, but sums of them are float64. For whole numbers the
// result is exact and [Assignment.Gap] is 0, unless the sums pass 2^53. Other costs
// usually leave a Gap in about the fifteenth digit of the duals.
//
// To minimise over a [*mat.Dense] that has no more rows than columns, Assign reads
// it in place. Otherwise it makes one copy. It never changes costs.
//
// If the forbidden pairs leave no assignment, the error is an [*InfeasibleError],
// whose barrier numbers the rows from 0 and the columns after them. An entry that
// is NaN, the other infinity, or finite and beyond ±1e250 gives an error that
// matches [graph.ErrInvalid]. The only other error is that of ctx.
func Assign(ctx context.Context, costs mat.Matrix, opts AssignOptions) (_ Assignment, err error) {
	defer parallel.Recover(&err)
	if d, isDense := costs.(*mat.Dense); costs == nil || isDense && d == nil {
		return Assignment{}, errkind.Errorf(graph.ErrInvalid, "the matrix is nil")
	}
	rows, columns := costs.Dims()
	v := view{costs: costs, transposed: rows > columns, sign: 1}
	if opts.Maximize {
		v.sign = -1
	}
	if rows == 0 || columns == 0 {
		return v.assignment(&dense.Solution{Prices: make([]float64, max(rows, columns))}), nil
	}
	s, err := dense.Solve(ctx, v.matrix())
	if err != nil {
		return Assignment{}, v.explain(err)
	}
	return v.assignment(s), nil
}

// view is the caller's matrix as the kernel needs it: to be minimised, and with no
// more rows than columns.
type view struct {
	costs      mat.Matrix
	transposed bool
	sign       float64
}

func (v view) matrix() dense.Matrix {
	source := v.costs
	if v.transposed {
		source = source.T()
	}
	rows, columns := source.Dims()
	if d, ok := source.(*mat.Dense); ok && v.sign > 0 {
		return dense.Matrix{Rows: rows, Columns: columns, Stride: d.RawMatrix().Stride, Costs: d.RawMatrix().Data}
	}
	m := dense.NewMatrix(rows, columns)
	mat.NewDense(rows, columns, m.Costs).Copy(source)
	if v.sign < 0 {
		for k, cost := range m.Costs {
			m.Costs[k] = -cost
		}
	}
	return m
}

// assignment returns s in the caller's terms.
func (v view) assignment(s *dense.Solution) Assignment {
	a := Assignment{ColumnOf: s.Columns, RowOf: make([]int, len(s.Prices)), RowDuals: s.Least, ColumnDuals: s.Prices, Gap: s.Gap}
	// Adding to 0 keeps a negative zero out of the duals.
	for j, price := range s.Prices {
		a.RowOf[j], a.ColumnDuals[j] = -1, 0-float64(v.sign*price)
	}
	for i, j := range s.Columns {
		a.RowOf[j], a.RowDuals[i] = i, 0+float64(v.sign*s.Least[i])
	}
	if v.transposed {
		a.ColumnOf, a.RowOf, a.RowDuals, a.ColumnDuals = a.RowOf, a.ColumnOf, a.ColumnDuals, a.RowDuals
	}
	for i, j := range a.ColumnOf {
		if j >= 0 {
			a.Cost += v.costs.At(i, j)
		}
	}
	return a
}

// explain returns an error of the kernel in the caller's terms.
func (v view) explain(err error) error {
	if bad, ok := errors.AsType[*dense.CostError](err); ok {
		i, j, forbidden := bad.Row, bad.Column, "+Inf"
		if v.transposed {
			i, j = j, i
		}
		if v.sign < 0 {
			forbidden = "-Inf"
		}
		return errkind.Errorf(graph.ErrInvalid, "the entry (%d, %d) is %v, but must lie within ±%g, or be %s to forbid the pair",
			i, j, v.costs.At(i, j), dense.MaxCost, forbidden)
	}
	hall, ok := errors.AsType[*dense.HallError](err)
	if !ok {
		return err
	}
	rows, _ := v.costs.Dims()
	side, firstShort, firstFull := "row", 0, rows
	if v.transposed {
		side, firstShort, firstFull = "column", rows, 0
	}
	b := new(Barrier)
	var names []string
	for _, i := range hall.Rows {
		b.Short, names = append(b.Short, graph.Vertex(firstShort+i)), append(names, fmt.Sprint(side, " ", i))
	}
	for _, j := range hall.Columns {
		b.Full = append(b.Full, graph.Vertex(firstFull+j))
	}
	return &InfeasibleError{&Certificate{Barrier: b}, someOf(names, len(names))}
}
