//go:build !purego

package dense

import "golang.org/x/sys/cpu"

// lanes is how many columns one turn of an assembly loop takes.
const lanes = 8

// useVectors is turned off by tests, to compare the two kinds of loop.
var useVectors = cpu.X86.HasAVX2

// relaxVectors is relax on the first columns. It returns how many it did.
func relaxVectors(costs, prices, distances []float64, via []int64, base float64, row int64) (done int, least float64) {
	n := len(costs) &^ (lanes - 1)
	if !useVectors || n == 0 {
		return 0, infinity
	}
	return n, relaxAVX2(&costs[0], &prices[0], &distances[0], &via[0], n, base, row)
}

// skipVectors returns a number of leading values that differ from x.
func skipVectors(values []float64, x float64) int {
	n := len(values) &^ (lanes - 1)
	if !useVectors || n == 0 {
		return 0
	}
	return findAVX2(&values[0], n, x)
}

// In both, n is a positive multiple of lanes.

//go:noescape
func relaxAVX2(costs, prices, distances *float64, via *int64, n int, base float64, row int64) float64

//go:noescape
func findAVX2(values *float64, n int, x float64) int
