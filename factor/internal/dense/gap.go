package dense

// This file bounds how far an assignment is from the optimum, in one pass.
//
// For any prices that are not negative, no assignment costs less than the sum of
// each row's least cost plus price, less the sum of all prices. An assignment passes
// that bound by what each row pays above its least, plus the prices of the unused
// columns. The sums are compared exactly, and the total is rounded up.

import (
	"context"
	"math"
	"slices"
)

// sum is a sum of two floats, held exactly: its rounded value and what that lacks.
type sum struct{ rounded, rest float64 }

// twoSum is Knuth's error-free addition of finite numbers.
func twoSum(a, b float64) sum {
	rounded := a + b
	share := rounded - a
	return sum{rounded, (a - (rounded - share)) + (b - share)}
}

// addUp returns a+b, rounded up.
func addUp(a, b float64) float64 {
	s := twoSum(a, b)
	if s.rest > 0 {
		return math.Nextafter(s.rounded, infinity)
	}
	return s.rounded
}

// certify returns the assignment with its duals and its gap. It shifts the prices
// so that the lowest is zero.
func certify(ctx context.Context, m Matrix, columns []int, prices []float64) (*Solution, error) {
	floor := slices.Min(prices)
	for j := range prices {
		prices[j] -= floor
	}
	s := &Solution{Columns: columns, Prices: prices, Least: make([]float64, m.Rows)}
	used := make([]bool, m.Columns)
	for i, j := range columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		paid := twoSum(m.Row(i)[j], prices[j])
		least := leastSum(m.Row(i), prices, paid)
		above := addUp(addUp(paid.rounded, -least.rounded), addUp(paid.rest, -least.rest))
		s.Gap, s.Least[i], used[j] = addUp(s.Gap, above), -addUp(-least.rounded, -least.rest), true
	}
	for j, price := range prices {
		if !used[j] {
			s.Gap = addUp(s.Gap, price)
		}
	}
	return s, nil
}

// leastSum returns the least cost plus price, given one such sum. Rounding keeps
// the order, so only sums that round to no more than the least need a closer look.
func leastSum(costs, prices []float64, least sum) sum {
	for j := findAtMost(costs, prices, 0, least.rounded); j < len(costs); j = findAtMost(costs, prices, j+1, least.rounded) {
		if s := twoSum(costs[j], prices[j]); s.rounded < least.rounded || s.rest < least.rest {
			least = s
		}
	}
	return least
}
