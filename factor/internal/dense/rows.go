package dense

// The loops over a row in which a solve spends its time. The processor's vector
// instructions stand in for them where they can. Both add in the same order, so the
// results are the same on every machine.

import "math"

const (
	// lanes is how many columns a vector holds. The arrays of a search are padded to
	// a multiple of it.
	lanes = 4
	// block is how many columns the loops take at a time.
	block = 32
	// narrowColumns is the longest row for relaxNarrow.
	narrowColumns = 64
)

// relax lowers each distance to cost+price+base if that is less, and then notes row
// in via. It sets lows to the least distance in each block.
func relax(costs, prices, distances, lows []float64, via []int64, base float64, row int64) {
	for j := relaxVectors(costs, prices, distances, lows, via, base, row); j < len(costs); j += block {
		part := costs[j:min(j+block, len(costs))]
		lows[j/block] = relaxPart(part, prices[j:], distances[j:], via[j:], base, row)
	}
}

// relaxPlain is relax for at most narrowColumns, from the distances before to those
// after. It returns the least distance and, if that is finite, the columns that have it.
func relaxPlain(costs, prices, before, after []float64, via []int64, base float64, row int64) (float64, uint64) {
	prices, before, after, via = prices[:len(costs)], before[:len(costs)], after[:len(costs)], via[:len(costs)]
	low, ties := infinity, uint64(0)
	for j, cost := range costs {
		distance := before[j]
		if offer := cost + prices[j] + base; offer < distance {
			distance, via[j] = offer, row
		}
		after[j] = distance
		if distance <= low {
			if distance < low {
				low, ties = distance, 0
			}
			ties |= 1 << (j % narrowColumns)
		}
	}
	return low, ties
}

// splitPlain returns the set of the distances in a block that are at most level, and
// the least of the others.
func splitPlain(distances []float64, level float64) (near uint64, rest float64) {
	rest = infinity
	for j, distance := range distances {
		if distance <= level {
			near |= 1 << (j % block)
		} else if distance < rest {
			rest = distance
		}
	}
	return near, rest
}

// rowMinimaPlain finds the least cost of some rows, from first on, and the first column
// that has it, if it is finite. It reports whether all entries are costs.
func rowMinimaPlain(m *Matrix, first int, minima []float64, columns []int64) (valid bool) {
	for k := range minima {
		low, column := infinity, 0
		for j, cost := range m.Row(first + k) {
			if cost >= low && cost <= MaxCost {
				continue
			}
			if !IsCost(cost) {
				return false
			}
			if cost < low {
				low, column = cost, j
			}
		}
		minima[k], columns[k] = low, int64(column)
	}
	return true
}

// columnMinimaPlain lowers each column's minimum to its least cost in the rows from first
// up to end, and then notes the first such row. It reports whether all entries are costs.
func columnMinimaPlain(m *Matrix, first, end int, minima []float64, rows []int64) (valid bool) {
	rows = rows[:len(minima)]
	for i := first; i < end; i++ {
		for j, cost := range m.Row(i)[:len(minima)] {
			if cost >= minima[j] && cost <= MaxCost {
				continue
			}
			if !IsCost(cost) {
				return false
			}
			if cost < minima[j] {
				minima[j], rows[j] = cost, int64(i)
			}
		}
	}
	return true
}

// leastSumPlain returns the exact least cost plus price, or the given sum if that is
// less. Rounding keeps the order, so only sums that round to no more than the least
// need a closer look.
func leastSumPlain(costs, prices []float64, least sum) sum {
	prices = prices[:len(costs)]
	for j, cost := range costs {
		if cost+prices[j] > least.rounded {
			continue
		}
		if s := twoSum(cost, prices[j]); s.isBelow(least) {
			least = s
		}
	}
	return least
}

// laneMinima returns the least cost plus price at each place in a block.
func laneMinima(costs, prices []float64) (minima [block]float64) {
	for lane := range minima {
		minima[lane] = infinity
	}
	prices = prices[:len(costs)]
	for j := laneMinimaVectors(costs, prices, &minima); j < len(costs); j++ {
		if sum := costs[j] + prices[j]; sum < minima[j%block] {
			minima[j%block] = sum
		}
	}
	return minima
}

// findAtMost returns the first column from start on whose cost plus price is at most
// limit, or else the number of columns.
func findAtMost(costs, prices []float64, start int, limit float64) int {
	prices = prices[:len(costs)]
	if start < len(costs) && costs[start]+prices[start] <= limit { // common among ties
		return start
	}
	j := start + skipVectors(costs[start:], prices[start:], limit)
	for j < len(costs) && costs[j]+prices[j] > limit {
		j++
	}
	return j
}

func least(values []float64) float64 {
	low := infinity
	for _, x := range values {
		if x < low {
			low = x
		}
	}
	return low
}

func greatest(values []float64) float64 {
	high := math.Inf(-1)
	for _, x := range values {
		if x > high {
			high = x
		}
	}
	return high
}
