// Package exact is the integer arithmetic that the engines' bounds rest on. The
// checkers do not use it, so that a fault here cannot hide itself.
package exact

import (
	"math"
	"math/bits"
)

// Abs returns the magnitude of a.
func Abs[I ~int64](a I) I { return max(a, -a) }

// GCD returns the greatest common divisor of a and b, which is 0 if both are.
func GCD[I ~int64](a, b I) I {
	a, b = Abs(a), Abs(b)
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// FloorDiv returns a over a positive b, rounded down.
func FloorDiv[I ~int64](a, b I) I {
	if q := a / b; q*b <= a {
		return q
	}
	return a/b - 1
}

// CeilDiv returns a over a positive b, rounded up.
func CeilDiv[I ~int64](a, b I) I { return -FloorDiv(-a, b) }

// Int128 is a signed integer of 128 bits. The zero value is 0.
type Int128 struct {
	hi int64
	lo uint64
}

// Plus returns w + a.
func (w Int128) Plus(a int64) Int128 {
	lo, carry := bits.Add64(w.lo, uint64(a), 0)
	return Int128{w.hi + a>>63 + int64(carry), lo}
}

// PlusProduct returns w + a·b.
func (w Int128) PlusProduct(a, b int64) Int128 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(w.lo, lo, 0)
	return Int128{w.hi + int64(hi) - a>>63&b - b>>63&a + int64(carry), lo}
}

// Shifted returns w over 2^shift, rounded down and clamped to ±math.MaxInt64. The
// shift is below 64.
func (w Int128) Shifted(shift uint) int64 {
	hi, lo := w.hi>>shift, int64(w.lo>>shift|uint64(w.hi)<<(64-shift))
	switch {
	case hi == lo>>63 && lo != math.MinInt64:
		return lo
	case hi < 0:
		return -math.MaxInt64
	}
	return math.MaxInt64
}
