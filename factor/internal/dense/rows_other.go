//go:build !amd64 || purego

package dense

// Without assembly, the loops in rows.go take the whole row.

func relaxVectors(_, _, _, _ []float64, _ []int64, _ float64, _ int64) (done int) { return 0 }

func laneMinimaVectors(_, _ []float64, _ *[block]float64) (done int) { return 0 }

func skipVectors(_, _ []float64, _ float64) int { return 0 }

func relaxPart(costs, prices, distances []float64, via []int64, base float64, row int64) (low float64) {
	low, _ = relaxPlain(costs, prices, distances, distances, via, base, row)
	return low
}

func (s *searchState) relaxNarrow(costs []float64, row int, base float64) {
	s.low, s.ties = relaxPlain(costs, s.openPrices, s.before(), s.distances, s.via, base, int64(row))
}

func split(distances []float64, level float64) (near uint64, rest float64) {
	return splitPlain(distances, level)
}

func columnMinima(m *Matrix, first, end int, minima []float64, rows []int64) (valid bool) {
	return columnMinimaPlain(m, first, end, minima, rows)
}

func rowMinima(m *Matrix, first int, minima []float64, columns []int64) (valid bool) {
	return rowMinimaPlain(m, first, minima, columns)
}

func leastSum(costs, prices []float64, least sum) sum { return leastSumPlain(costs, prices, least) }
