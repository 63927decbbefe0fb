package dense

// This file starts a solve from cold, in the one pass that checks the costs.
//
// If every column must be used, each is priced so that its least cost counts as zero,
// and goes to the row that has that cost. Otherwise the dearest columns may stay
// unused, so all prices start at zero, and each row takes its cheapest. Either way the
// rows that get a column are known to hold their best, without rounding, and only the
// others search.

import "context"

// surveyedRows are checked between two looks at the context.
const surveyedRows = 16

// solveCold checks the costs, and solves without regard to the last solution.
func (s *Solver) solveCold(ctx context.Context) error {
	s.warm, s.smallest, s.floor = false, 0, 0
	s.forgetChanges()
	for i := range s.lists {
		s.lists[i].drop()
	}
	start := s.startByRows
	if s.isPerfect() {
		start = s.startByColumns
	}
	if err := start(ctx); err != nil {
		return err
	}
	s.takeStock()
	return s.complete(ctx)
}

// startByColumns is the column reduction of Jonker and Volgenant.
func (s *Solver) startByColumns(ctx context.Context) error {
	minima, rows := s.prices, s.via[:len(s.prices)]
	columnOf, rowOf := s.columnOf[:len(minima)], s.rowOf[:len(minima)]
	for j := range minima {
		minima[j], columnOf[j] = infinity, none
	}
	for first := 0; first < s.Rows; first += surveyedRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !columnMinima(s.Matrix, first, min(first+surveyedRows, s.Rows), minima, rows) {
			return s.Check()
		}
	}
	for j, cost := range minima {
		if cost > MaxCost { // no row can take this column, as a search will show
			return s.startByRows(ctx)
		}
		s.prices[j], rowOf[j] = -cost, vacant
		if i := int(rows[j]); columnOf[i] == none {
			rowOf[j] = i
			s.seat(i, j, cost, 0)
		}
	}
	return nil
}

// startByRows gives each row its cheapest column, unless an earlier row has it.
func (s *Solver) startByRows(ctx context.Context) error {
	for j := range s.prices {
		s.prices[j], s.rowOf[j] = 0, spare
	}
	var minima [surveyedRows]float64
	var columns [surveyedRows]int64
	for first := 0; first < s.Rows; first += surveyedRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		count := min(surveyedRows, s.Rows-first)
		if !rowMinima(s.Matrix, first, minima[:count], columns[:count]) {
			return s.Check()
		}
		for k, cost := range minima[:count] {
			switch i, j := first+k, int(columns[k]); {
			case s.hasOutside() && s.Outside[i] <= min(cost, MaxCost):
				s.seat(i, Out, s.Outside[i], s.Outside[i])
			case cost <= MaxCost && s.rowOf[j] == spare:
				s.rowOf[j] = i
				s.seat(i, j, cost, cost)
			default:
				s.columnOf[i] = none
			}
		}
	}
	return nil
}

// seat gives row i a column at a cost. With the price, that is exactly its least.
func (s *Solver) seat(i, j int, cost, least float64) {
	s.columnOf[i], s.held[i], s.answer.Least[i] = j, cost, least
	s.proofs[i] = proof{least: sum{rounded: least}, holds: true}
}
