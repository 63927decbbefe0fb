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

//go:noescape
func relaxAVX2(costs, prices, distances, lows *float64, via *int64, n int, base float64, row int64)

//go:noescape
func laneMinimaAVX2(costs, prices *float64, n int, minima *[block]float64)

//go:noescape
func skipAVX2(costs, prices *float64, n int, limit float64) int
