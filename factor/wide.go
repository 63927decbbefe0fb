package factor

import "math/bits"

// wide is a signed 128-bit integer, in which no sum that the checker forms can
// overflow: a graph has fewer than 2^30 ends of edges, and each meets fewer than
// 2^31 duals. With capacities, each of the edges has fewer than 2^31 copies, and the
// checker holds prices to 64 bits. The checker shares no arithmetic with the engines, on purpose.
type wide struct {
	hi int64
	lo uint64
}

func widen(x int64) wide { return wide{x >> 63, uint64(x)} }

// product returns x times k, which is not negative.
func product(x int64, k int) wide { return widen(x).times(k) }

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + int64(carry), lo}
}

func (a wide) minus(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return wide{a.hi - b.hi - int64(borrow), lo}
}

// times returns a times k, which is not negative.
func (a wide) times(k int) wide {
	hi, lo := bits.Mul64(a.lo, uint64(k))
	return wide{int64(hi) + a.hi*int64(k), lo}
}

func (a wide) fits64() bool { return a == widen(int64(a.lo)) }

func (a wide) less(b wide) bool { return a.minus(b).hi < 0 }

func (a wide) max(b wide) wide {
	if a.less(b) {
		return b
	}
	return a
}
