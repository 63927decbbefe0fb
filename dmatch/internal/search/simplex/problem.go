// Package simplex is a sparse dual simplex method for the linear relaxations of
// 0-1 programs, built to be re-solved many times over in a tree search.
//
// It maximises Cost·x over 0 ≤ x ≤ 1 and Lo ≤ Ax ≤ Hi. Row i has a slack
// variable s = (Ax)ᵢ, numbered after the columns. Every variable has two finite
// bounds, so any basis is dual feasible once its nonbasic variables sit at the
// right ends, and no first phase or primal method is needed.
//
// A lazy row stays out of the basis until it is violated, and leaves again when
// it has long been slack.
//
// The arithmetic is floating point and the results are only advice: callers
// check whatever they rely on. On numerical trouble a solve ends as [Unfinished].
// Work is counted, in rough nanoseconds, from the operations made and not from a
// clock, so it is the same on every run.
//
// Source: Koberstein, "The dual simplex method, techniques for a fast and stable
// implementation" (2005).
package simplex

// Problem is a linear program. Once sealed, any number of solvers may share it.
type Problem struct {
	cost       []float64 // by column
	lo, hi     []float64 // by row
	lazy       []bool    // by row
	rows, cols lines
}

// Reset starts a problem with the given costs, and room for so many rows and coefficients.
func (p *Problem) Reset(cost []float64, rows, size int) {
	p.cost, p.lo, p.hi, p.lazy = cost, resized(p.lo, rows)[:0], resized(p.hi, rows)[:0], resized(p.lazy, rows)[:0]
	p.rows.start, p.rows.entries = resized(p.rows.start, rows+1), resized(p.rows.entries, size)
	p.rows.reset()
}

// Add puts a coefficient in the row being built.
func (p *Problem) Add(col int32, value float64) { p.rows.add(col, value) }

// EndRow gives the row being built its finite bounds, and starts the next.
func (p *Problem) EndRow(lo, hi float64, lazy bool) {
	p.rows.endLine()
	p.lo, p.hi, p.lazy = append(p.lo, lo), append(p.hi, hi), append(p.lazy, lazy)
}

// Seal indexes the rows by column, which readies p for [Solver.Attach].
func (p *Problem) Seal() { p.cols.transpose(&p.rows, len(p.cost)) }
