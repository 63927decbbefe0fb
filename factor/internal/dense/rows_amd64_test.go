//go:build !purego

package dense

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestVectorsDoNotChangeTheResult(t *testing.T) {
	if !useVectors {
		t.Log("this processor runs only the portable loops")
		return
	}
	defer func() { useVectors = true }()
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 100 {
		rows := 1 + rng.IntN(150)
		m := NewMatrix(rows, rows+rng.IntN(2)*rng.IntN(50))
		for k := range m.Costs {
			product := float64(k / m.Columns * (k % m.Columns))
			m.Costs[k] = []float64{rng.NormFloat64(), float64(rng.IntN(20)), product, product / 7}[round%4]
			if rng.IntN(10) < round%3*4 {
				m.Costs[k] = infinity
			}
		}
		useVectors = true
		fast, fastErr := SolveEagerly(t.Context(), m)
		useVectors = false
		plain, plainErr := SolveEagerly(t.Context(), m)
		if !reflect.DeepEqual(fast, plain) || !reflect.DeepEqual(fastErr, plainErr) {
			t.Fatalf("round %d: with vectors %v, %v; without %v, %v", round, fast, fastErr, plain, plainErr)
		}
	}
}

func TestVectorsDoNotChangeTheResultOfShortRows(t *testing.T) {
	defer func(was bool) { useVectors = was }(useVectors)
	rng, hasVectors := rand.New(rand.NewPCG(2, 2)), useVectors
	for round := range 2000 {
		var m Matrix
		rows := 1 + rng.IntN(1+round%80)
		m.Resize(rows, rows+rng.IntN(2)*rng.IntN(9), round%3 == 0)
		for _, costs := range [][]float64{m.Costs, m.Outside} {
			for k := range costs {
				costs[k] = []float64{rng.NormFloat64(), float64(rng.IntN(5)), 1e18, infinity}[rng.IntN(1+round%4)]
			}
		}
		if round%10 == 0 {
			m.Costs[rng.IntN(len(m.Costs))] = []float64{math.NaN(), -infinity, 2 * MaxCost, -2 * MaxCost}[rng.IntN(4)]
		}
		solve := func(vectors bool) (*Solution, error) {
			var s Solver
			useVectors = vectors
			s.Reset(&m)
			return s.Solve(t.Context())
		}
		fast, fastErr := solve(hasVectors)
		plain, plainErr := solve(false)
		if !reflect.DeepEqual(fast, plain) || !reflect.DeepEqual(fastErr, plainErr) {
			t.Fatalf("round %d: with vectors %v, %v; without %v, %v", round, fast, fastErr, plain, plainErr)
		}
	}
}
