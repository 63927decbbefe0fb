package decimal

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAFloatIsReadAsItsShortestText(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	values := []float64{5e-324, -1e-100, 0.5, 1e12, math.Nextafter(1e12, 0), math.Nextafter(1e12, 2e12), math.NaN()}
	for range 20_000 {
		power := math.Pow10(rng.IntN(30) - 15)
		values = append(values, math.Float64frombits(rng.Uint64()), rng.NormFloat64()*power, float64(rng.IntN(999))/power)
	}
	for _, f := range values {
		got, err := FromFloat(f)
		want, wantErr := Parse(strconv.FormatFloat(f, 'g', -1, 64))
		if got != want || (err == nil) != (wantErr == nil) {
			t.Fatalf("%v: got %+v, %v; want %+v, %v", f, got, err, want, wantErr)
		}
	}
}
