package dense

// The loops over a row in which a solve spends its time. The processor's vector
// instructions take the whole blocks where they can, and these loops the rest. Both
// add in the same order, so the results are the same on every machine.

// block is how many columns the loops take at a time.
const block = 32

// relax lowers each distance to cost+price+base if that is less, and then notes row
// in via. It sets lows to the least distance in each block.
func relax(costs, prices, distances, lows []float64, via []int64, base float64, row int64) {
	prices, distances, via = prices[:len(costs)], distances[:len(costs)], via[:len(costs)]
	for first := relaxVectors(costs, prices, distances, lows, via, base, row); first < len(costs); first += block {
		low := infinity
		for j := first; j < min(first+block, len(costs)); j++ {
			distance := distances[j]
			if offer := costs[j] + prices[j] + base; offer < distance {
				distance, distances[j], via[j] = offer, offer, row
			}
			if distance < low {
				low = distance
			}
		}
		lows[first/block] = low
	}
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
