package cuts

// This file is the exact arithmetic that bounds and cuts rest on.

// infinity stands for an absent bound. It exceeds every sum, and sums may be added to it.
const infinity = 1 << 62

// noise returns a number in [0, 1) that depends on the seed and the index alone. It
// mixes them as SplitMix64 does.
func noise(seed uint64, index int) float64 {
	z := (seed*0xd1342543de82ef95 + uint64(index) + 1) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return float64((z^z>>31)>>11) / (1 << 53)
}
