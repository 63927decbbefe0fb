package estimate

import (
	"slices"

	"github.com/gfactor/gfactor/factor/internal/problem"
)

// ranked returns the k-th largest of keys, for k from 1 to their number, and the
// next, or absent. It moves the k largest to the front. The closer guess
// is, the sooner it ends.
func ranked(keys []price, k int, guess price) (at, past price) {
	past = absent
	for pivot, rounds := guess, 0; ; rounds++ {
		above := partition(keys, pivot)
		if above == 0 && rounds > 0 { // the pivot is the largest, so split off its equals
			above = partition(keys, pivot-1)
			if k < above {
				return pivot, pivot
			}
		}
		switch {
		case k == above:
			if above < len(keys) {
				past = slices.Max(keys[above:])
			}
			return slices.Min(keys[:above]), past
		case k < above:
			keys = keys[:above]
		default:
			keys, k = keys[above:], k-above
		}
		// A fixed irrational stride, so that no order of the edges is a bad one.
		pivot = keys[uint64(rounds+1)*problem.Golden>>32*uint64(len(keys))>>32]
	}
}

// partition moves the keys above pivot to the front, without a branch, and
// returns their number.
func partition(keys []price, pivot price) (above int) {
	for i, key := range keys {
		keys[i], keys[above] = keys[above], key
		above -= int((pivot - key) >> 31)
	}
	return above
}
