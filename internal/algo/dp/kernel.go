package dp

import "github.com/gfactor/gfactor/internal/algo/elimination"

// Both deciding a column and joining two tables are a (max, +) product:
// c[k] = max of a[i] + b[j], over the pairs (i, j) whose states add up to k.
// Those pairs are a Cartesian product of one short list for each axis, so they
// are enumerated without any division. The axes that b lacks come first in c and
// keep their states, which makes the innermost loop a run over adjacent entries.

// An entry below leastFeasible stands for no solution. It starts at impossible,
// and the weights added to it cannot lift it that far, nor two of them overflow.
const (
	impossible    = -1 << 62
	leastFeasible = -1 << 61
)

// move is a pair of entries and their target, as offsets into a, b and c.
type move struct{ a, b, c int }

const (
	moveBytes = 4 * 24 // in a list and in a block, either of which may have grown
	maxRun    = 512    // entries; so that what a run reads stays in the cache
	maxBlock  = 512    // moves, unless one axis alone has more
)

// operand is a table's entries, and its tags if those are kept apart.
type operand struct {
	entries []int64
	tags    []uint64
}

type kernel struct {
	a, b, c operand
	run     []int    // for each entry of a run in c: its offset in a
	lists   [][]move // by axis that is not in the run; the spare ones are kept for reuse
	axes    int      // the lists in use
	block   []move   // the product of the first lists
	spare   []move
	meter   *elimination.Meter
}

// extendRun adds an axis of a, with the given stride there, to the run.
func (k *kernel) extendRun(size, stride int) {
	n := len(k.run)
	run := resized(k.run, n*size)
	for i := n; i < len(run); i++ {
		run[i] = run[i-n] + stride
	}
	k.run = run
}

// resized returns s with the length n, and with the elements that it had.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return append(s, make([]T, n-len(s))...)
	}
	return s[:n]
}

// newList returns an empty list of moves for one more axis.
func (k *kernel) newList() *[]move {
	if k.axes == len(k.lists) {
		k.lists = append(k.lists, nil)
	}
	list := &k.lists[k.axes]
	*list = (*list)[:0]
	k.axes++
	return list
}

// multiply tries every combination of moves, each added to the base.
func (k *kernel) multiply(base move) {
	block, spare, lists := append(k.block[:0], base), k.spare, k.lists[:k.axes]
	for len(lists) > 0 && (len(block) == 1 || len(block)*len(lists[0]) <= maxBlock) {
		spare = resized(spare, len(block)*len(lists[0]))
		for i, x := range lists[0] {
			part := spare[i*len(block):][:len(block)]
			for j, y := range block {
				part[j] = move{x.a + y.a, x.b + y.b, x.c + y.c}
			}
		}
		block, spare, lists = spare, block, lists[1:]
	}
	k.block, k.spare = block, spare
	k.descend(lists, move{})
}

// descend recurs once for each list, and no table has 64 axes.
func (k *kernel) descend(lists [][]move, at move) bool {
	if last := len(lists) - 1; last >= 0 {
		for _, m := range lists[last] {
			if !k.descend(lists[:last], move{at.a + m.a, at.b + m.b, at.c + m.c}) {
				return false
			}
		}
		return true
	}
	a, b, c := k.a.entries[at.a:], k.b.entries[at.b:], k.c.entries[at.c:]
	switch {
	case k.c.tags != nil:
		k.relaxWide(at)
	case len(k.run) == 1:
		relaxMoves(a, b, c, k.block)
	default:
		relaxRuns(a, b, c, k.block, k.run)
	}
	return k.meter.Spend(len(k.block) * len(k.run))
}

func relaxMoves(a, b, c []int64, block []move) {
	for _, m := range block {
		c[m.c] = max(c[m.c], a[m.a]+b[m.b])
	}
}

func relaxRuns(a, b, c []int64, block []move, run []int) {
	for _, m := range block {
		if gain := b[m.b]; gain >= leastFeasible {
			from, to := a[m.a:], c[m.c:][:len(run)]
			for i, offset := range run {
				to[i] = max(to[i], from[offset]+gain)
			}
		}
	}
}

func (k *kernel) relaxWide(at move) {
	for _, m := range k.block {
		gain, tag := k.b.entries[at.b+m.b], k.b.tags[at.b+m.b]
		if gain < leastFeasible {
			continue
		}
		from, fromTags := k.a.entries[at.a+m.a:], k.a.tags[at.a+m.a:]
		to, toTags := k.c.entries[at.c+m.c:][:len(k.run)], k.c.tags[at.c+m.c:][:len(k.run)]
		for i, offset := range k.run {
			best, bestTag, sum, sumTag := to[i], toTags[i], from[offset]+gain, fromTags[offset]|tag
			if sum > best {
				best, bestTag = sum, sumTag
			}
			to[i], toTags[i] = best, bestTag
		}
	}
}
