package simplex

// This file multiplies a row of B⁻¹ into the matrix, which is most of an iteration where
// columns far outnumber rows.
//
// A sparse row costs the rows of A that it meets. A dense one goes by a copy of A that lacks
// the fixed columns, which deep in a tree are most. The copy is made afresh once the columns
// fixed since have cost as much as that.

import "math"

const (
	denseShare = 8      // a row of B⁻¹ is dense if more than one entry in so many is nonzero
	nearlyZero = 1e-100 // keeps a sum that cancels from looking untouched
	copyPasses = 2      // the copy costs about so many products with the whole matrix
)

// liveMatrix is the matrix by rows, in the columns that were not fixed when it was made.
type liveMatrix struct {
	current bool    // no column has been freed since
	cols    []int32 // by place
	placeOf []int32 // by column, or -1
	start   []int32 // by row
	places  []int32
	values  []float64
	uniform []bool // by row: are its values all equal?
	fixed   int    // how many of cols have been fixed since
	wasted  int    // that number, summed over the products
}

// copyLive makes the copy.
func (s *Solver) copyLive() {
	l, rows := &s.live, &s.p.rows
	l.cols, l.placeOf, l.fixed, l.wasted = l.cols[:0], filled(l.placeOf, int(s.cols), -1), 0, 0
	for c := range s.cols {
		freeAfterProbe := s.probe.open && (s.probe.dir[c] != 0 || s.probe.pos[c] >= 0)
		if s.lo[c] < s.hi[c] || freeAfterProbe {
			l.placeOf[c], l.cols = int32(len(l.cols)), append(l.cols, c)
		}
	}
	l.start, l.uniform = append(l.start[:0], 0), l.uniform[:0]
	l.places, l.values = resized(l.places, len(rows.entries)), resized(l.values, len(rows.entries))
	n := 0
	for i := range int32(rows.count()) {
		line, differing := rows.line(i), 0
		for _, a := range line {
			l.places[n], l.values[n] = l.placeOf[a.Index], a.Value
			n += btoi(l.placeOf[a.Index] >= 0)
			differing += btoi(a.Value != line[0].Value)
		}
		l.start, l.uniform = append(l.start, int32(n)), append(l.uniform, differing == 0)
	}
	l.current = true
	s.factor.ops += int64(copyWork*len(rows.entries) + len(s.pos))
}

// addRow adds a multiple of a row to sums by place, and returns its length.
func (l *liveMatrix) addRow(sums []float64, row int32, scale float64) int {
	places, values := l.places[l.start[row]:l.start[row+1]], l.values[l.start[row]:l.start[row+1]]
	if len(places) > 0 && l.uniform[row] {
		term := float64(scale * values[0])
		for _, at := range places {
			sums[at] += term
		}
		return len(places)
	}
	for k, at := range places {
		sums[at] += float64(scale * values[k])
	}
	return len(places)
}

// computePivotRow multiplies rho into the variables that can move.
func (s *Solver) computePivotRow() {
	row, n := s.pivotRow[:cap(s.pivotRow)], 0
	for _, y := range s.rho {
		slack := s.cols + s.rowAt[y.Index]
		row[n] = Entry{slack, -y.Value}
		n += int(s.dir[slack] & 1)
	}
	if denseShare*len(s.rho) > s.factor.base {
		n += s.denseProduct(row[n:])
	} else {
		n += s.sparseProduct(row[n:])
	}
	s.pivotRow = row[:n]
	s.factor.ops += int64(lineWork*len(s.rho) + updateWork*n)
}

// denseProduct writes the columns' entries to row, and returns their number.
func (s *Solver) denseProduct(row []Entry) (n int) {
	l := &s.live
	l.wasted += l.fixed
	if !l.current || (!s.probe.open && l.wasted > copyPasses*int(s.cols)) {
		s.copyLive()
	}
	sums, dir, ops := s.alpha[:len(l.cols)], s.dir, len(l.cols)
	for _, y := range s.rho {
		ops += l.addRow(sums, s.rowAt[y.Index], y.Value)
	}
	for at, v := range l.cols {
		row[n] = Entry{v, sums[at]}
		n += int(dir[v]) & btoi(math.Abs(sums[at]) > tiny)
	}
	clear(sums)
	s.factor.ops += int64(ops)
	return n
}

// sparseProduct does the same without a pass over all columns.
func (s *Solver) sparseProduct(row []Entry) (n int) {
	alpha, dir, touched, count, ops := s.alpha, s.dir, s.touched, 0, 0
	for _, y := range s.rho {
		line := s.p.rows.line(s.rowAt[y.Index])
		ops += len(line)
		for _, a := range line {
			old := alpha[a.Index]
			touched[count] = a.Index
			count += btoi(math.Float64bits(old) == 0)
			alpha[a.Index] = old + float64(y.Value*a.Value) + nearlyZero
		}
	}
	for _, v := range touched[:count] {
		row[n] = Entry{v, alpha[v]}
		n += int(dir[v]) & btoi(math.Abs(alpha[v]) > tiny)
		alpha[v] = 0
	}
	s.factor.ops += int64(ops + copyWork*count)
	return n
}
