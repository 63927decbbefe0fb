package decimal

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNoiseIsToldFromLoss(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		count  int
		value  func(i int) float64
		coarse bool
	}{
		"uniform floats":       {300_000, func(int) float64 { return rng.Float64() }, false},
		"normal floats":        {300_000, func(int) float64 { return 50 * rng.NormFloat64() }, false},
		"exponential floats":   {300_000, func(int) float64 { return rng.ExpFloat64() }, false},
		"floats and a residue": {9, func(i int) float64 { return max(5.551115123125783e-17, float64(i)/7) }, false},
		"cents beside 1e9":     {99, func(i int) float64 { return []float64{1e9, 0.12, 7.35}[i%3] }, false},
		"cents beside 1e12":    {99, func(i int) float64 { return []float64{1e12, 0.12, 7.35}[i%3] }, true},
		"one float and 1e12":   {2, func(i int) float64 { return []float64{1e12, 1.0 / 3}[i] }, true},
		"floats beside 1e9":    {99, func(i int) float64 { return max(rng.Float64(), float64(i%2)*1e9) }, true},
		"a penalty on most":    {100_000, func(i int) float64 { return rng.Float64() + float64(min(i/5, 1))*1e9 }, true},
		"a typed one is lost":  {9999, func(i int) float64 { return max(0.12, float64(i)*1e8/1.1) }, true},
		"all magnitudes":       {999, func(int) float64 { return math.Pow(10, -30*rng.Float64()) }, true},
	} {
		numbers := make([]Number, c.count)
		for i := range numbers {
			numbers[i], _ = FromFloat(c.value(i))
		}
		s, err := Scale(c.count, func(i int) Number { return numbers[i] }, func(int, int64) {})
		if err != nil || s.Coarse != c.coarse {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}
