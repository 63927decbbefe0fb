package dense

// The two loops over a row in which a solve spends its time. The processor's vector
// instructions take a first stretch where they can, and these loops the rest. Both
// add in the same order, so the results are the same on every machine.

// relax lowers each distance to cost+price+base if that is less, and then notes row
// in via. It returns the least distance.
func relax(costs, prices, distances []float64, via []int64, base float64, row int64) float64 {
	prices, distances, via = prices[:len(costs)], distances[:len(costs)], via[:len(costs)]
	done, least := relaxVectors(costs, prices, distances, via, base, row)
	for j := done; j < len(costs); j++ {
		distance := distances[j]
		if offer := costs[j] + prices[j] + base; offer < distance {
			distance, distances[j], via[j] = offer, offer, row
		}
		if distance < least {
			least = distance
		}
	}
	return least
}

// find returns the first index of x in values from start on, or else their length.
func find(values []float64, start int, x float64) int {
	j := start + skipVectors(values[start:], x)
	for j < len(values) && values[j] != x {
		j++
	}
	return j
}
