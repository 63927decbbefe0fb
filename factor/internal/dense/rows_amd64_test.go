//go:build !purego

package dense

import (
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
