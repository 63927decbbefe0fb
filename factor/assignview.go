package factor

// This file translates between the caller's matrix and that of package dense.

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor/internal/dense"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// view says how the caller's matrix becomes the kernel's, which is to be minimised, and
// has no more rows than columns unless they may stay unassigned. If it is both transposed and
// partial, the limit is the price of each of the caller's columns in the kernel.
type view struct {
	rows, columns int // the caller's
	transposed    bool
	maximize      bool
	partial       bool // rows may stay unassigned
	limited       bool
	limit         float64 // in the kernel's terms
}

// set checks the options against the matrix, but not the entries or the prices.
func (v *view) set(costs mat.Matrix, opts *AssignOptions) error {
	if d, isDense := costs.(*mat.Dense); costs == nil || (isDense && d == nil) {
		return errkind.Errorf(graph.ErrInvalid, "the matrix is nil")
	}
	v.rows, v.columns = costs.Dims()
	v.maximize = opts.Maximize
	v.limit = v.signed(opts.Limit)
	if !dense.IsCost(v.limit) {
		return v.outOfRange("the limit", opts.Limit, "for none")
	}
	v.limited = (opts.HasLimit || opts.Limit != 0) && !math.IsInf(v.limit, 1)
	v.partial = v.limited || opts.Prices != nil
	v.transposed = v.rows > v.columns && !v.partial
	if d, isDense := opts.Prices.(*mat.VecDense); isDense && d == nil {
		return errkind.Errorf(graph.ErrInvalid, "the prices are a nil *mat.VecDense")
	}
	if opts.Prices != nil && opts.Prices.Len() != v.rows {
		return errkind.Errorf(graph.ErrInvalid, "there are %d prices for %d rows", opts.Prices.Len(), v.rows)
	}
	return nil
}

// signed turns a number of the caller's into one of the kernel's, or back. It never
// returns a negative zero.
func (v *view) signed(x float64) float64 {
	if v.maximize {
		return 0 - x
	}
	return 0 + x
}

// place turns a row and column of the caller's into the kernel's, or back.
func (v *view) place(i, j int) (row, column int) {
	if v.transposed {
		return j, i
	}
	return i, j
}

// gated returns a cost of the kernel's, or +Inf if it passes the limit.
func (v *view) gated(cost float64) float64 {
	if v.limited && cost > v.limit {
		return math.Inf(1)
	}
	return cost
}

// stored returns the storage of a dense matrix, or nil, and whether its rows are the
// kernel's columns.
func (v *view) stored(costs mat.Matrix) (_ *mat.Dense, across bool) {
	across = v.transposed
	if t, ok := costs.(mat.Transpose); ok {
		costs, across = t.Matrix, !across
	}
	d, _ := costs.(*mat.Dense)
	return d, across
}

// copyCosts makes m the kernel's matrix, but for the prices and the limit.
func (v *view) copyCosts(m *dense.Matrix, costs mat.Matrix) {
	rows, columns := v.place(v.rows, v.columns)
	m.Resize(rows, columns, v.partial)
	sign := v.signed(1)
	d, across := v.stored(costs)
	if d == nil {
		for i := range rows {
			for j := range columns {
				m.Costs[i*columns+j] = sign * costs.At(v.place(i, j))
			}
		}
		return
	}
	raw := d.RawMatrix()
	if across {
		copyAcross(m, raw.Data, raw.Stride, sign)
		return
	}
	if raw.Stride == columns { // all is one long row
		rows, columns = 1, rows*columns
	}
	for i := range rows {
		copyTimes(m.Costs[i*columns:][:columns], raw.Data[i*raw.Stride:], sign)
	}
}

// copyTimes fills row with sign times the start of data.
func copyTimes(row, data []float64, sign float64) {
	data = data[:len(row)]
	j := 0
	for ; j+4 <= len(row); j += 4 {
		to, from := row[j:j+4:j+4], data[j:j+4:j+4]
		to[0], to[1], to[2], to[3] = sign*from[0], sign*from[1], sign*from[2], sign*from[3]
	}
	for ; j < len(row); j++ {
		row[j] = sign * data[j]
	}
}

// copyAcross fills m with sign times the transpose of data. It takes four rows at a
// time, which lie side by side in data.
func copyAcross(m *dense.Matrix, data []float64, stride int, sign float64) {
	i := 0
	for ; i+4 <= m.Rows; i += 4 {
		a, b, c, d := m.Row(i), m.Row(i+1), m.Row(i+2), m.Row(i+3)
		for j := range a {
			four := (*[4]float64)(data[j*stride+i:])
			a[j], b[j], c[j], d[j] = sign*four[0], sign*four[1], sign*four[2], sign*four[3]
		}
	}
	for ; i < m.Rows; i++ {
		row := m.Row(i)
		for j := range row {
			row[j] = sign * data[j*stride+i]
		}
	}
}

// copyPrices checks the prices of the rows, and writes them in the kernel's terms.
func (v *view) copyPrices(outside []float64, prices mat.Vector) error {
	for i := range outside {
		outside[i] = v.limit
		if prices != nil {
			outside[i] = v.signed(prices.AtVec(i))
		}
		if !dense.IsCost(outside[i]) {
			return v.badPrice(i, prices.AtVec(i))
		}
	}
	return nil
}

// write puts s into a, in the caller's terms. It uses the memory that a has.
func (v *view) write(a *Assignment, s *dense.Solution) {
	if cap(a.ColumnOf) < v.rows || cap(a.RowOf) < v.columns || a.RowOf == nil {
		rows, columns := max(v.rows, cap(a.ColumnOf)), max(v.columns, cap(a.RowOf))
		mates, duals := make([]int, rows+columns), make([]float64, rows+columns)
		a.ColumnOf, a.RowOf = mates[:rows:rows], mates[rows:]
		a.RowDuals, a.ColumnDuals = duals[:rows:rows], duals[rows:]
	}
	a.ColumnOf, a.RowDuals = a.ColumnOf[:v.rows], a.RowDuals[:v.rows]
	a.RowOf, a.ColumnDuals = a.RowOf[:v.columns], a.ColumnDuals[:v.columns]
	columnOf, rowOf, rowDuals, columnDuals := a.ColumnOf, a.RowOf, a.RowDuals, a.ColumnDuals
	if v.transposed {
		columnOf, rowOf, rowDuals, columnDuals = rowOf, columnOf, columnDuals, rowDuals
	}
	// Adding to 0 keeps a negative zero out of the duals.
	sign, cost, penalty := v.signed(1), 0.0, 0.0
	for j, price := range s.Prices {
		rowOf[j], columnDuals[j] = -1, 0-float64(sign*price)
	}
	for i, j := range s.Columns {
		columnOf[i], rowDuals[i] = j, 0+float64(sign*s.Least[i])
		if j == dense.Out {
			penalty += s.Costs[i]
		} else {
			rowOf[j], cost = i, cost+s.Costs[i]
		}
	}
	if v.transposed { // the sum goes in the order of the caller's rows
		cost = 0
		for _, i := range rowOf {
			if i >= 0 {
				cost += s.Costs[i]
			}
		}
	}
	if v.transposed && v.partial {
		penalty = v.chargeRows(a, s)
	}
	a.Cost, a.Penalty, a.Gap = v.signed(cost), v.signed(penalty), s.Gap
}

// chargeRows moves the limit from the duals of the columns, which the kernel has charged
// with it, to those of the rows. It returns what the unassigned rows pay, in the kernel's terms.
func (v *view) chargeRows(a *Assignment, s *dense.Solution) (penalty float64) {
	for i, price := range s.Prices {
		a.RowDuals[i] = v.signed(dense.AddDown(v.limit, -price))
		if a.ColumnOf[i] < 0 {
			penalty += v.limit
		}
	}
	for j, least := range s.Least {
		a.ColumnDuals[j] = v.signed(dense.AddDown(least, -v.limit))
	}
	return penalty
}

func (v *view) badEntry(i, j int, value float64) error {
	return v.outOfRange(fmt.Sprintf("the entry (%d, %d)", i, j), value, "to forbid the pair")
}

func (v *view) badPrice(i int, value float64) error {
	return v.outOfRange(fmt.Sprintf("the price of row %d", i), value, "if it needs a column")
}

func (v *view) outOfRange(what string, value float64, infinityMeans string) error {
	return errkind.Errorf(graph.ErrInvalid, "%s is %v, but must lie within ±%g, or be %v %s",
		what, value, dense.MaxCost, v.signed(math.Inf(1)), infinityMeans)
}

// explain returns an error of the kernel about m in the caller's terms.
func (v *view) explain(m *dense.Matrix, err error) error {
	if errors.Is(err, dense.ErrBlurred) {
		return fmt.Errorf("%w: beside the largest costs the smallest are lost, and another assignment may be better",
			ErrRounded)
	}
	if bad, ok := errors.AsType[*dense.CostError](err); ok {
		i, j := v.place(bad.Row, bad.Column)
		return v.badEntry(i, j, v.signed(m.At(bad.Row, bad.Column)))
	}
	hall, ok := errors.AsType[*dense.HallError](err)
	if !ok {
		return err
	}
	side, firstShort, firstFull := "row", 0, v.rows
	if v.transposed {
		side, firstShort, firstFull = "column", v.rows, 0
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
