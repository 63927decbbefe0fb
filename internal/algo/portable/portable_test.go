package portable

import (
	"math"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	for x := 1e-9; x < 1e9; x *= 1.37 {
		if got := Log(x); math.Abs(got-math.Log(x)) > 1e-12 {
			t.Errorf("Log(%g) is %g, want %g", x, got, math.Log(x))
		}
		for y := -9.5; y < 10; y += 0.7 {
			if got := Pow(x, y); math.Abs(got/math.Pow(x, y)-1) > 1e-11 {
				t.Errorf("Pow(%g, %g) is %g, want %g", x, y, got, math.Pow(x, y))
			}
		}
	}
}
