package cuts

// This file is the exact arithmetic that bounds and cuts rest on.

import (
	"math"
	"math/bits"
)

// far stands for an absent bound. It exceeds every sum, and sums may be added to it.
const far = 1 << 62

func abs(a int64) int64 { return max(a, -a) }

func gcd(a, b int64) int64 {
	for a, b = abs(a), abs(b); b != 0; {
		a, b = b, a%b
	}
	return a
}

// floorDiv and ceilDiv divide by a positive number.
func floorDiv(a, b int64) int64 {
	if q := a / b; q*b <= a {
		return q
	}
	return a/b - 1
}

func ceilDiv(a, b int64) int64 { return -floorDiv(-a, b) }

// wide is a signed integer of 128 bits.
type wide struct {
	hi int64
	lo uint64
}

func (w wide) plus(a int64) wide {
	lo, carry := bits.Add64(w.lo, uint64(a), 0)
	return wide{w.hi + a>>63 + int64(carry), lo}
}

func (w wide) plusProduct(a, b int64) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(w.lo, lo, 0)
	return wide{w.hi + int64(hi) - a>>63&b - b>>63&a + int64(carry), lo}
}

// shifted returns w over 2^shift, rounded down and clamped to ±math.MaxInt64.
func (w wide) shifted(shift uint) int64 {
	hi, lo := w.hi>>shift, int64(w.lo>>shift|uint64(w.hi)<<(64-shift))
	switch {
	case hi == lo>>63 && lo != math.MinInt64:
		return lo
	case hi < 0:
		return -math.MaxInt64
	}
	return math.MaxInt64
}

// noise returns a number in [0, 1) that depends on the seed and the index alone. It
// mixes them as SplitMix64 does.
func noise(seed uint64, index int) float64 {
	z := (seed*0xd1342543de82ef95 + uint64(index) + 1) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return float64((z^z>>31)>>11) / (1 << 53)
}
