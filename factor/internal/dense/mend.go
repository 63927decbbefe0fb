package dense

// This file lets a solve start from the last one, after the matrix has changed.
//
// A changed column gives up its row, and takes the lowest price at which no other
// row prefers it. A changed row keeps its column if that is still its best, and
// otherwise gives it up. Each costs one pass over its entries. Every row that is not
// free then holds its best column again, and one search for each column that was given
// up or priced anew completes the assignment. The idea is the dynamic Hungarian
// algorithm of Mills-Tettey, Stentz and Dias (2007).

import "math"

// slip, times the size of its cost and price, is how much worse than its best a
// row's column may be by rounding alone.
const slip = 0x1p-50

// ChangeRow notes that costs of row i have changed, or that of its staying out. The
// caller has checked them with [IsCost].
func (s *Solver) ChangeRow(i int) { s.changed, s.changedRows[i] = true, true }

// ChangeColumn is ChangeRow for column j.
func (s *Solver) ChangeColumn(j int) { s.changed, s.changedColumns[j] = true, true }

// Replace is Reset for a matrix that has passed [Matrix.Check], and may resemble the
// last one. Rows and columns keep their places in the solution by their numbers.
func (s *Solver) Replace(m *Matrix) {
	rows, columns, warm := len(s.columnOf), len(s.prices), s.warm
	s.Reset(m)
	if !warm {
		return
	}
	s.warm, s.changed, s.smallest = true, true, 0
	for j, row := range s.rowOf {
		if j >= columns {
			s.prices[j], s.changedColumns[j] = s.floor, true
		}
		if j >= columns || row >= m.Rows {
			s.rowOf[j] = vacant
		}
	}
	for i, j := range s.columnOf {
		if i >= rows || j >= m.Columns || (j == Out && !m.hasOutside()) {
			s.columnOf[i] = none
		}
		s.changedRows[i] = true
	}
}

// mend takes in the changes. It reports whether enough of the solution is left to be
// worth completing.
func (s *Solver) mend() bool {
	if s.floor != 0 {
		s.lowerPrices(s.floor)
	}
	for i, changed := range s.changedRows {
		if changed {
			s.reread(i)
		}
	}
	for j, changed := range s.changedColumns {
		if changed && s.rowOf[j] >= 0 {
			s.release(s.rowOf[j])
		}
	}
	for j, changed := range s.changedColumns {
		if changed {
			s.reprice(j)
		}
	}
	for i, changed := range s.changedRows {
		if changed && s.columnOf[i] != none && !s.holdsBest(i) {
			s.release(i)
		}
	}
	s.forgetChanges()
	for j, row := range s.rowOf {
		if row < 0 {
			s.rowOf[j] = emptyAt(s.prices[j])
		}
	}
	s.takeStock()
	searches := len(s.free) + max(0, -s.room)
	return searches <= max(2, s.Rows/2)
}

func (s *Solver) forgetChanges() {
	if s.changed {
		clear(s.changedRows)
		clear(s.changedColumns)
		s.changed = false
	}
}

// release takes row i from its column.
func (s *Solver) release(i int) {
	if j := s.columnOf[i]; j >= 0 {
		s.rowOf[j] = vacant
	}
	s.columnOf[i] = none
}

// reread drops what is known of the costs of row i.
func (s *Solver) reread(i int) {
	s.proofs[i].holds = false
	if len(s.lists) > 0 {
		s.lists[i].drop()
	}
	if s.smallest > 0 {
		for _, cost := range s.Row(i) {
			s.noteSize(cost)
		}
		if s.hasOutside() {
			s.noteSize(s.Outside[i])
		}
	}
	if j := s.columnOf[i]; j != none {
		s.held[i] = s.At(i, j)
		if s.held[i] == infinity {
			s.release(i)
		}
	}
}

// reprice gives column j, which has no row, the lowest price at which no row that
// has a column prefers it.
func (s *Solver) reprice(j int) {
	price := 0.0
	for i, own := range s.columnOf {
		if own != none {
			price = max(price, s.paid(i).rounded-s.At(i, j))
		}
	}
	s.prices[j] = price
	for i := range s.proofs {
		s.noteSize(s.At(i, j))
		offer := s.At(i, j) + price
		if offer <= s.proofs[i].least.rounded {
			s.proofs[i].holds = false
		}
		if len(s.lists) > 0 && s.lists[i].misses(j, offer) {
			s.lists[i].drop()
		}
	}
}

// holdsBest reports whether the column of row i is its best, but for rounding.
func (s *Solver) holdsBest(i int) bool {
	paid := s.paid(i)
	size := math.Abs(paid.rounded) + math.Abs(s.held[i])
	return paid.rounded-s.leastOf(i, paid).rounded <= slip*size
}
