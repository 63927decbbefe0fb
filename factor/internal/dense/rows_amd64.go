//go:build !purego

package dense

import "golang.org/x/sys/cpu"

// useVectors is turned off by tests, to compare the two kinds of loop.
var useVectors = cpu.X86.HasAVX2

// relaxVectors is relax on the first columns. It returns how many it did.
func relaxVectors(costs, prices, distances, lows []float64, via []int64, base float64, row int64) (done int) {
	n := len(costs) &^ (block - 1)
	if !useVectors || n == 0 {
		return 0
	}
	_ = lows[n/block-1]
	relaxAVX2(&costs[0], &prices[0], &distances[0], &lows[0], &via[0], n, base, row)
	return n
}

// laneMinimaVectors is laneMinima on the first columns. It returns how many it did.
func laneMinimaVectors(costs, prices []float64, minima *[block]float64) (done int) {
	n := len(costs) &^ (block - 1)
	if !useVectors || n == 0 {
		return 0
	}
	laneMinimaAVX2(&costs[0], &prices[0], n, minima)
	return n
}

// skipVectors returns a number of leading columns whose cost plus price is above limit.
func skipVectors(costs, prices []float64, limit float64) int {
	const stride = 8
	n := len(costs) &^ (stride - 1)
	if !useVectors || n == 0 {
		return 0
	}
	return skipAVX2(&costs[0], &prices[0], n, limit)
}

// relaxPart is relaxPlain in place. All but the costs are padded.
func relaxPart(costs, prices, distances []float64, via []int64, base float64, row int64) (low float64) {
	if useVectors {
		low, _ = relaxNarrowAVX2(&costs[0], &prices[0], &distances[0], &distances[0], &via[0], len(costs), base, row)
	} else {
		low, _ = relaxPlain(costs, prices, distances, distances, via, base, row)
	}
	return low
}

// relaxNarrow is relaxPlain for the search of a narrow matrix.
func (s *searchState) relaxNarrow(costs []float64, row int, base float64) {
	prices, before, after := s.openPrices, s.before(), s.distances
	if useVectors && len(costs) > 0 {
		s.low, s.ties = relaxNarrowAVX2(
			&costs[0], &prices[0], &before[0], &after[0], &s.via[0], len(costs), base, int64(row))
	} else {
		s.low, s.ties = relaxPlain(costs, prices, before, after, s.via, base, int64(row))
	}
}

// split is splitPlain. The distances are padded.
func split(distances []float64, level float64) (near uint64, rest float64) {
	if !useVectors {
		return splitPlain(distances, level)
	}
	return splitAVX2(&distances[0], len(distances), level)
}

// columnMinima is columnMinimaPlain.
func columnMinima(m *Matrix, first, end int, minima []float64, rows []int64) (valid bool) {
	if !useVectors || m.Columns < lanes {
		return columnMinimaPlain(m, first, end, minima, rows)
	}
	costs := m.Costs[first*m.Stride : (end-1)*m.Stride+m.Columns]
	return columnMinimaAVX2(&costs[0], &minima[0], &rows[0], m.Columns, m.Stride, first, end, MaxCost)
}

// rowMinima is rowMinimaPlain.
func rowMinima(m *Matrix, first int, minima []float64, columns []int64) (valid bool) {
	if !useVectors || m.Columns < lanes {
		return rowMinimaPlain(m, first, minima, columns)
	}
	costs := m.Costs[first*m.Stride : (first+len(minima)-1)*m.Stride+m.Columns]
	return rowMinimaAVX2(&costs[0], &minima[0], &columns[0], m.Columns, m.Stride, len(minima), MaxCost)
}

// leastSum is leastSumPlain.
func leastSum(costs, prices []float64, least sum) sum {
	if !useVectors || len(costs) < lanes {
		return leastSumPlain(costs, prices, least)
	}
	prices = prices[:len(costs)]
	for j := 0; j < len(costs); j++ {
		j = findBelowAVX2(&costs[0], &prices[0], j, len(costs), least.rounded, least.rest)
		if j < len(costs) {
			least = twoSum(costs[j], prices[j])
		}
	}
	return least
}

//go:noescape
func relaxNarrowAVX2(
	costs, prices, before, after *float64, via *int64, n int, base float64, row int64,
) (low float64, ties uint64)

//go:noescape
func splitAVX2(distances *float64, n int, level float64) (near uint64, rest float64)

//go:noescape
func columnMinimaAVX2(costs, minima *float64, rows *int64, n, stride, first, end int, limit float64) (valid bool)

//go:noescape
func rowMinimaAVX2(costs, minima *float64, columns *int64, n, stride, rows int, limit float64) (valid bool)

//go:noescape
func findBelowAVX2(costs, prices *float64, start, n int, rounded, rest float64) int

//go:noescape
func relaxAVX2(costs, prices, distances, lows *float64, via *int64, n int, base float64, row int64)

//go:noescape
func laneMinimaAVX2(costs, prices *float64, n int, minima *[block]float64)

//go:noescape
func skipAVX2(costs, prices *float64, n int, limit float64) int
