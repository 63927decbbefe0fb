package graph

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

func TestScalingKeepsTheGraphsLimits(t *testing.T) {
	if MaxWeight != decimal.MaxUnits || MaxTotalWeight != decimal.MaxTotal {
		t.Error("package decimal scales to other limits")
	}
}

func TestTextsAndFloatsScaleAlike(t *testing.T) {
	parsed, err := ParseWeights([]string{" 0.1", "-2e2", "0.3333333333333333"})
	scaled, floatErr := ScaleWeights([]float64{0.1, -200, 1.0 / 3})
	want := []Weight{1e8, -2e11, 333333333}
	if err != nil || floatErr != nil || !slices.Equal(parsed.Weights, want) || !slices.Equal(scaled.Weights, want) ||
		scaled.Decimals != 9 || math.Abs(scaled.MaxError-3.333333e-10) > 1e-15 {
		t.Error(parsed, scaled, err, floatErr)
	}
	if g := (Graph{Decimals: 9}); g.Float(want[0]) != 0.1 || g.FormatWeight(want[1]) != "-200" {
		t.Error(g.Float(want[0]), g.FormatWeight(want[1]))
	}
	for _, value := range []float64{math.NaN(), math.Inf(-1), 1e13} {
		if _, err := ScaleWeights([]float64{1, value}); !errors.Is(err, ErrInvalid) {
			t.Errorf("%v: error %v", value, err)
		}
	}
}
