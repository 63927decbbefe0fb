package dense

// This file holds what a solver keeps between solves, and the order of a solve.

import (
	"context"
	"math"
)

// What a column has in place of a row.
const (
	vacant = -1 // it may be priced above the floor, and must get a row or fall to it
	spare  = -2 // it is priced at the floor
)

// none is the column of a row that is still to be assigned.
const none = -2

const (
	// listedColumns is the shortest row for which a shortlist pays.
	listedColumns = 1024
	// stalePrice, times the largest chosen cost, is a price that only costs which
	// have since been changed would explain.
	stalePrice = 1 << 10
)

// Solver solves one matrix after another in the same memory, and solves a matrix
// again after changes. The zero value is ready for [Solver.Reset].
type Solver struct {
	*Matrix
	eager  bool // set by tests: the methods for large matrices are used at any size
	narrow bool // a row has so few columns that a word has a bit for each

	prices   []float64   // by column
	floor    float64     // the price of the spare columns, and of staying out
	rowOf    []int       // by column: a row, vacant or spare
	columnOf []int       // by row: a column, Out or none
	held     []float64   // by row: the cost of its column
	lists    []shortlist // by row, or empty
	free     []int       // the rows that have none; the last is the next
	room     int         // the free rows, less the vacant columns

	scans   int     // since the last restart
	longest float64 // the greatest rise of a price in one search

	// warm says that each row holds its best column, but for the changes.
	warm                        bool
	changed                     bool // some row or column is marked
	changedRows, changedColumns []bool

	searchState
	proofs     []proof // by row
	smallest   float64 // no cost but 0 has a lower magnitude; 0 until it is needed
	answer     Solution
	refinement *refinement

	kept, sorted []float64 // by column: scratch for scaling
}

// Reset makes m the matrix, and forgets the last solution. The solver reads m in
// place, and never changes it.
func (s *Solver) Reset(m *Matrix) {
	s.Matrix, s.warm = m, false
	if m.Rows != len(s.columnOf) || m.Columns != len(s.prices) {
		s.resize()
	}
}

func (s *Solver) resize() {
	rows, columns := s.Rows, s.Columns
	s.narrow = columns <= narrowColumns && !s.eager
	s.prices, s.rowOf = Resized(s.prices, columns), Resized(s.rowOf, columns)
	s.columnOf, s.held, s.free = Resized(s.columnOf, rows), Resized(s.held, rows), Resized(s.free, rows)
	s.changedRows, s.changedColumns = Resized(s.changedRows, rows), Resized(s.changedColumns, columns)
	s.changed = true
	s.proofs, s.lists = Resized(s.proofs, rows), s.lists[:0]
	if columns >= listedColumns || s.eager {
		s.lists = Resized(s.lists, rows)
	}
	s.searchState.resize(columns)
	s.answer.Least = Resized(s.answer.Least, rows)
	s.answer.Columns, s.answer.Costs, s.answer.Prices = s.columnOf, s.held, s.prices
}

// Solve returns a cheapest assignment, which is the solver's own until its next call.
// It fails with a [*CostError], a [*HallError] or the error of ctx. It may also return
// [ErrBlurred] beside the assignment.
func (s *Solver) Solve(ctx context.Context) (*Solution, error) {
	if s.refinement != nil {
		s.refinement.levels = s.refinement.levels[:0]
	}
	if s.warm && s.mend() {
		if err := s.complete(ctx); err != nil {
			return nil, err
		}
		if s.isPrecise() && !s.hasStalePrices() {
			return &s.answer, nil
		}
	}
	if err := s.solveCold(ctx); err != nil {
		return nil, err
	}
	if s.isPrecise() {
		return &s.answer, nil
	}
	return s.refine(ctx)
}

// takeStock lists the free rows, and readies the searches.
func (s *Solver) takeStock() {
	columnOf, free, count := s.columnOf, s.free[:s.Rows], 0
	for i := len(columnOf) - 1; i >= 0; i-- {
		free[count] = i
		if columnOf[i] == none {
			count++
		}
	}
	room, prices, open := count, s.prices[:len(s.rowOf)], s.openPrices[:len(s.rowOf)]
	for j, row := range s.rowOf {
		if open[j] = prices[j]; row == vacant {
			room--
		}
	}
	s.free, s.room, s.scans = free[:count], room, 0
}

// complete assigns the free rows, and measures the result.
func (s *Solver) complete(ctx context.Context) error {
	done, err := s.attempt(ctx)
	if !done && err == nil {
		s.warm = false
		err = s.scale(ctx)
	}
	if err != nil {
		return err
	}
	s.warm = true
	return s.certify(ctx)
}

// hasStalePrices reports whether the prices are so high that the duals would say
// little about the chosen costs.
func (s *Solver) hasStalePrices() bool {
	largest := 0.0
	for _, cost := range s.held {
		largest = max(largest, math.Abs(cost))
	}
	return greatest(s.prices) > stalePrice*largest
}

// Check returns a [*CostError] for the first entry that is no cost, if there is one.
func (m *Matrix) Check() error {
	for i := range m.Rows {
		for j, cost := range m.Row(i) {
			if !IsCost(cost) {
				return &CostError{i, j}
			}
		}
	}
	return nil
}
