package lagrange

// Quotas with a closing column (see [program.Program.Closer]). Its item follows the
// block's others, and its share is what the quota lacks of being open. The block's best
// value is the better of that item alone and the best choice of the others.

import (
	"iter"

	"github.com/gfactor/gfactor/internal/algo/program"
)

// closerOf returns a block's closing item if it has one that is free, or else nil.
func (r *Relaxation) closerOf(b *block) *item {
	if !b.hasCloser || r.partial.Values[r.items[b.end].col] != program.Free {
		return nil
	}
	return &r.items[b.end]
}

// itemsOf returns all items of a block, with its closing one.
func (r *Relaxation) itemsOf(b *block) []item {
	if b.hasCloser {
		return r.items[b.first : b.end+1]
	}
	return r.items[b.first:b.end]
}

// bestOf returns a block's best value, and that without its closing item.
func (r *Relaxation) bestOf(b *block, spare int) (best, open int64) {
	open = r.solveBlock(b, spare)
	if !b.hasCloser {
		return open, open
	}
	closer := &r.items[b.end]
	switch r.partial.Values[closer.col] {
	case program.In:
		return r.exactReducedCost(closer), none
	case program.Free:
		return max(open, r.exactReducedCost(closer)), open
	}
	return open, open
}

// weighClosers scales the dualised rows that hold closing items alone, such as a limit on
// the open posts. Such an item drags many others along, so its rows need prices, and
// penalties, that are as many times larger.
func (r *Relaxation) weighClosers() {
	var blocks []*block
	for i := range r.blocks {
		if r.blocks[i].hasCloser {
			blocks = append(blocks, &r.blocks[i])
		}
	}
	if len(blocks) == 0 {
		return
	}
	drag, count := make([]float32, len(r.duals)), make([]int, len(r.duals)) // over a row's closing items
	for _, b := range blocks {
		r.eachDual(&r.items[b.end], func(l dualID, _ float32) {
			drag[l] += float32(max(1, dragShare*b.lo))
			count[l]++
		})
	}
	for l := 1; l < len(r.dualRows); l++ {
		if count[l] == len(r.p.Terms(r.dualRows[l])) && count[l] > 0 {
			r.duals[l].share *= drag[l] / float32(count[l])
		}
	}
	for _, b := range blocks {
		r.eachDual(&r.items[b.end], func(l dualID, _ float32) { b.inertia = max(b.inertia, 1, float64(r.duals[l].share)) })
	}
	r.setPenalty(r.penalty)
}

// closedAbove returns the sum of a block's row above which its closing column is in.
func (b *block) closedAbove() int { return int(b.end - b.first) }

// Quota describes a block that is closed, or has at least Least items.
type Quota struct {
	Row        program.Row
	Least      int
	Open, Load float64 // in the fractional solution
}

// Quotas yields the blocks of that kind which may still close, and have no closing column.
func (r *Relaxation) Quotas() iter.Seq[Quota] {
	return func(yield func(Quota) bool) {
		for i := range r.blocks {
			b := &r.blocks[i]
			if b.mix == nil && b.mayClose && !b.hasCloser && !yield(Quota{b.row, int(b.lo), r.opened(b), r.load(b)}) {
				return
			}
		}
	}
}
