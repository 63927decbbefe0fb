package bipartite

// The lottery. Applicants, posts and groups enter the solver in an order drawn from
// the seed, and the solver sees no names. Each lot depends on the seed and the
// name alone, so the order of the input has no effect, and two applicants in the
// same position are equally likely to win.

import (
	"cmp"
	"slices"
)

// draw returns the indices below n in the order of their lots. Equal names are
// told apart by how many came before.
func draw[ID ~int](n int, seed uint64, name func(ID) string) []ID {
	lots, order := make([]uint64, n), make([]ID, n)
	earlier := make(map[string]uint64, n)
	for i := range ID(n) {
		s := name(i)
		lot := scramble(scramble(seed) + earlier[s])
		for _, b := range []byte(s) {
			lot = scramble(lot + uint64(b))
		}
		earlier[s]++
		lots[i], order[i] = lot, i
	}
	slices.SortFunc(order, func(a, b ID) int { return cmp.Or(cmp.Compare(lots[a], lots[b]), cmp.Compare(a, b)) })
	return order
}

// scramble is one step of SplitMix64 (Steele, Lea and Flood, 2014).
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
