package lagrange

// A block's subproblem, exactly: the most valuable set of its items that its
// rows allow.
//
// Each part gets a table of the best value for each sum. Items of one size are
// taken best first, so the table of a size is a prefix sum, and tables combine by
// (max,+) convolution: first the sizes within a part, then the parts. With unit
// sizes and one part the cost is that of selecting the hi best items.

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// none is the value of a sum that cannot be reached. Real values stay within
// 2^61 of 0, so it is safe to add to it once.
const none = math.MinInt64 / 2

// offer is a free item at its value.
type offer struct {
	value int64
	item  int32 // within its block
	size  int32
}

// table holds, for each sum from 0, the best value or none.
type table []int64

// stock is a part's free items, with what they can make.
type stock struct {
	offers  []offer      // by size, and the best of each size first
	sizes   [][]offer    // for each size, those that can fit
	steps   []table      // for each size, the table over it and the smaller ones
	domain  graph.Domain // of the sum of the free items
	allowed table        // the last step, within the domain
	taken   int
}

// oracle solves blocks, reusing its memory.
type oracle struct {
	offers []offer
	stocks []stock
	totals []table // for each part, the table over it and those before
	domain graph.Domain
	fixed  int64 // the value of the items that are In
	arena  []int64
	clock  *clock.Clock
}

func (o *oracle) table(n int) table {
	if len(o.arena)+n > cap(o.arena) {
		o.arena = make([]int64, 0, 2*(cap(o.arena)+n))
	}
	t := o.arena[len(o.arena) : len(o.arena)+n]
	o.arena = o.arena[:len(o.arena)+n]
	for k := range t {
		t[k] = none
	}
	return t
}

// solve returns the best value of a block and the sum of free items that gives
// it, or none. The tables reach spare beyond what the domains allow.
func (o *oracle) solve(a *program.Partial, b *block, items []item, values []int64, spare int) (best int64, sum int) {
	o.arena, o.fixed, o.totals = o.arena[:0], 0, o.totals[:0]
	o.offers = slices.Grow(o.offers[:0], len(items))
	o.domain = a.Domain(b.row).Minus(a.Taken(b.row))
	parts := b.parts()
	if parts == nil {
		parts = []part{{b.row, len(items)}}
	}
	o.stocks = slices.Grow(o.stocks[:0], len(parts))[:len(parts)]
	next := 0
	for i, pt := range parts {
		s, from := &o.stocks[i], len(o.offers)
		s.taken = 0
		for end := next + pt.items; next < end; next++ {
			switch it := &items[next]; a.Values[it.col] {
			case program.Free:
				o.offers = append(o.offers, offer{values[next], int32(next), int32(it.size)})
			case program.In:
				o.fixed += values[next]
				s.taken += int(it.size)
			}
		}
		s.offers = o.offers[from:]
		switch pt.row {
		case b.row:
			s.domain = o.domain
		case noRow:
			s.domain = graph.Between(0, o.domain.Max())
		default:
			s.domain = a.Domain(pt.row).Minus(s.taken).Within(0, o.domain.Max())
		}
		o.tabulate(s, spare)
		if i == 0 {
			o.totals = append(o.totals, s.allowed)
		} else {
			o.totals = append(o.totals, o.convolve(o.totals[i-1], s.allowed, o.domain.Max()))
		}
	}
	o.clock.Spend(oraclePartWork*int64(len(parts)) + oracleItemWork*int64(len(items)))
	best = none
	total := o.totals[len(parts)-1]
	for in := range o.domain.Intervals() {
		for k := in.Lo; k <= min(in.Hi, len(total)-1); k++ {
			if total[k] > best {
				best, sum = total[k], k
			}
		}
	}
	if best == none {
		return none, 0
	}
	return best + o.fixed, sum
}

func (o *oracle) tabulate(s *stock, spare int) {
	reach := max(s.domain.Max(), 0) + spare
	s.sizes, s.steps = s.sizes[:0], s.steps[:0]
	last := o.table(1)
	last[0] = 0
	for rest := s.offers; len(rest) > 0; {
		var same []offer
		same, rest = splitSmallest(rest)
		size := int(same[0].size)
		same = bestFirst(same, reach/size)
		own := o.table(len(same)*size + 1)
		own[0] = 0
		for j, f := range same {
			own[(j+1)*size] = own[j*size] + f.value
		}
		if len(s.steps) > 0 {
			own = o.convolve(own, last, reach)
		}
		last = own
		s.sizes, s.steps = append(s.sizes, same), append(s.steps, last)
	}
	s.allowed = o.table(min(len(last), s.domain.Max()+1))
	for in := range s.domain.Intervals() {
		if in.Lo < len(last) {
			copy(s.allowed[in.Lo:], last[in.Lo:min(in.Hi+1, len(last))])
		}
	}
}

// splitSmallest moves the offers of the smallest size to the front.
func splitSmallest(offers []offer) (smallest, rest []offer) {
	least, most := offers[0].size, offers[0].size
	for _, f := range offers {
		least, most = min(least, f.size), max(most, f.size)
	}
	if least == most {
		return offers, nil
	}
	n := 0
	for i, f := range offers {
		if f.size == least {
			offers[i], offers[n] = offers[n], f
			n++
		}
	}
	return offers[:n], offers[n:]
}

// bestFirst moves the k best offers to the front in order, and returns them.
func bestFirst(offers []offer, k int) []offer {
	k = min(k, len(offers))
	if k > 48 {
		slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(b.value, a.value) })
		return offers[:k]
	}
	for i := 1; i < len(offers) && k > 0; i++ {
		f, j := offers[i], min(i, k)
		if offers[j-1].value >= f.value {
			continue
		}
		offers[i] = offers[j-1]
		for j--; j > 0 && offers[j-1].value < f.value; j-- {
			offers[j] = offers[j-1]
		}
		offers[j] = f
	}
	return offers[:k]
}

// convolve returns the best value for each total of two sums, up to reach.
func (o *oracle) convolve(a, b table, reach int) table {
	both := o.table(max(0, min(len(a)+len(b)-1, reach+1)))
	for i, u := range a[:min(len(a), len(both))] {
		if u == none {
			continue
		}
		row := both[i:]
		for j, v := range b[:min(len(b), len(row))] {
			if v != none {
				row[j] = max(row[j], u+v)
			}
		}
		o.clock.Spend(int64(len(b)))
	}
	return both
}

// choice appends the free items of the last block solved that give a sum its
// best value.
func (o *oracle) choice(chosen []int32, sum int) []int32 {
	for i := len(o.stocks) - 1; i >= 0; i-- {
		s, own := &o.stocks[i], sum
		if i > 0 {
			before := o.totals[i-1]
			for own = max(0, sum-len(before)+1); before[sum-own] == none || s.allowed[own] == none || before[sum-own]+s.allowed[own] != o.totals[i][sum]; {
				own++
			}
		}
		sum -= own
		for j := len(s.sizes) - 1; j >= 0; j-- {
			want, before := s.steps[j][own], table{0}
			if j > 0 {
				before = s.steps[j-1]
			}
			for _, f := range s.sizes[j] {
				if own < len(before) && before[own] == want {
					break
				}
				chosen = append(chosen, f.item)
				own, want = own-int(f.size), want-f.value
			}
		}
	}
	return chosen
}
