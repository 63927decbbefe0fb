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
// check whatever they rely on.
//
// Source: Koberstein, "The dual simplex method, techniques for a fast and stable
// implementation" (2005).
package simplex

// Entry is one element of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

// lines is a sparse matrix stored by rows or by columns.
type lines struct {
	start   []int32
	entries []Entry
}

func (l *lines) reset() { l.start, l.entries = append(l.start[:0], 0), l.entries[:0] }

func (l *lines) count() int { return len(l.start) - 1 }

func (l *lines) line(i int32) []Entry { return l.entries[l.start[i]:l.start[i+1]] }

func (l *lines) add(index int32, value float64) { l.entries = append(l.entries, Entry{index, value}) }

func (l *lines) endLine() { l.start = append(l.start, int32(len(l.entries))) }

func (l *lines) truncate(count int) {
	l.start, l.entries = l.start[:count+1], l.entries[:l.start[count]]
}

// transpose makes l the transpose of from, whose indices are below count.
func (l *lines) transpose(from *lines, count int) {
	start := zeroed(l.start, count+2)
	for _, e := range from.entries {
		start[e.Index+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	entries := resized(l.entries, len(from.entries))
	for i := range int32(from.count()) {
		for _, e := range from.line(i) {
			entries[start[e.Index+1]] = Entry{i, e.Value}
			start[e.Index+1]++
		}
	}
	l.start, l.entries = start[:count+1], entries
}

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

// resized returns a slice of n elements of any value, in s's memory if it fits.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

func filled[T any](s []T, n int, value T) []T {
	s = resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}
