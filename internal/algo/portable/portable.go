// Package portable has the elementary functions whose results steer an engine. Those
// of package math differ in their last bits between processors, and between builds
// with and without fused multiply-add. These use only operations that IEEE 754
// defines exactly, and round each product, so a seed gives one result everywhere.
// They are good to about 12 digits.
package portable

import "math"

// seriesTerms is the length of each power series.
const seriesTerms = 14

// Log returns the natural logarithm of x, which is positive and finite.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	// The logarithm of the fraction is twice the inverse hyperbolic tangent of z.
	z := (fraction - 1) / (fraction + 1)
	square, sum := z*z, 0.0
	for k := seriesTerms; k >= 0; k-- {
		sum = float64(sum*square) + 1/float64(2*k+1)
	}
	return float64(2*z*sum) + float64(float64(exponent)*math.Ln2)
}

// Pow returns a positive x to the power y.
func Pow(x, y float64) float64 {
	power := float64(y * Log(x))
	doublings := math.Round(power / math.Ln2)
	rest, sum := power-float64(doublings*math.Ln2), 1.0
	for k := seriesTerms; k > 0; k-- {
		sum = 1 + sum*rest/float64(k)
	}
	return math.Ldexp(sum, int(doublings))
}
