package proof

// Refutation by trying everything, along a tree decomposition that is given as an order of
// the rows (bucket elimination; Dechter, 1999).
//
// A table gives the best value of some columns for each combination of the sums that they
// add to some rows. Each column starts as a table. When a row's turn comes, the tables that
// mention it are joined, the sums that it forbids are dropped, and it is forgotten. A join
// tries every pair of entries, so the cost is exponential in the decomposition's width.
//
// What is left is then made smaller. For each of its rows, the columns in other tables can
// add no more than their coefficients. A sum that cannot reach the domain with that much
// goes, and sums that stay within one interval of it, whatever is added, become one.

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"
)

// The most entries that all tables may hold at once, and the most pairs that a step may try.
const maxEntries, maxPairs = 1 << 23, 1 << 32

// hopeless stands for a sum from which a row cannot reach its domain.
const hopeless = -1

var errTooWide = errors.New("its tables pass the limits")

// table packs each combination of sums into a key, with the first row in the lowest bits.
// A row's field has one bit more than its greatest sum needs, so that keys can be added.
type table struct {
	rows   []int32 // by turn, in increasing order
	seen   []int   // for each of rows: the coefficients there of the table's columns
	keys   []uint64
	values []int64
}

type elimination struct {
	rows           []*row // by turn
	reach          []int  // by turn: the row's greatest sum
	buckets        [][]table
	constant       int64 // the best values of the tables that mention no row
	entries, pairs int64
	index          map[uint64]int32 // scratch: where each key is in the table being made
	known          []int            // scratch: the representatives of the least sums
	halt           func() bool
}

// eliminate takes a multiplier for each objective, and then the order of the rows.
func (c *Checker) eliminate(args []int64) (bool, error) {
	if len(args) != len(c.objectives)+len(c.rows) {
		return false, errArguments
	}
	values, m := c.weigh(args)
	demand, ok := c.demand(args)
	if !ok || m > maxMass {
		return false, errArguments
	}
	order, turn := args[len(c.objectives):], make([]int32, len(c.rows)) // from 1
	e := elimination{buckets: make([][]table, len(order)), index: map[uint64]int32{}, halt: c.Halt}
	for i, r := range order {
		if !below(r, len(order)) || turn[r] != 0 {
			return false, errArguments
		}
		turn[r], e.reach = int32(i+1), append(e.reach, c.rows[r].reach().Max()-c.rows[r].taken)
		e.rows = append(e.rows, &c.rows[r])
	}
	for i, col := range c.columns {
		if col.value != free {
			e.constant += values[i] * int64(col.value)
			continue
		}
		entries := slices.SortedFunc(slices.Values(col.rows), func(a, b entry) int { return cmp.Compare(turn[b.index], turn[a.index]) })
		t := table{keys: []uint64{0, 0}, values: []int64{0, values[i]}}
		for _, use := range entries {
			// Propagation has left no free coefficient above a row's reach.
			t.keys[1] = t.keys[1]<<e.width(turn[use.index]-1) | uint64(use.coef)
			t.rows, t.seen = append(t.rows, turn[use.index]-1), append(t.seen, int(use.coef))
		}
		slices.Reverse(t.rows)
		slices.Reverse(t.seen)
		e.file(t)
	}
	for i := range order {
		joined, err := e.joinBucket(int32(i))
		if err != nil {
			return false, err
		}
		e.file(e.forget(joined))
	}
	return plus(e.constant, -demand) < 0, nil
}

func (e *elimination) width(turn int32) int { return bits.Len(uint(e.reach[turn])) + 1 }

// file keeps a table for the turn of its first row.
func (e *elimination) file(t table) {
	switch {
	case len(t.keys) == 0:
		e.constant = impossible
	case len(t.rows) == 0:
		e.constant = plus(e.constant, slices.Max(t.values))
	default:
		e.buckets[t.rows[0]] = append(e.buckets[t.rows[0]], t)
		e.entries += int64(len(t.keys))
	}
}

func (e *elimination) joinBucket(turn int32) (table, error) {
	bucket, rows := e.buckets[turn], []int32{turn}
	e.buckets[turn] = nil
	for _, t := range bucket {
		rows = append(rows, t.rows...)
		e.entries -= int64(len(t.keys))
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)
	// Adding bias to a key sets a bit of guard just if that field is beyond its reach.
	var bias, guard uint64
	shifts, used := map[int32]int{}, 0
	for _, r := range rows {
		top := uint64(1) << (e.width(r) - 1)
		bias, guard = bias|(top-1-uint64(e.reach[r]))<<used, guard|top<<used
		shifts[r], used = used, used+e.width(r)
	}
	if used > 64 {
		return table{}, errTooWide
	}
	joined, seen := table{rows: rows, keys: []uint64{0}, values: []int64{0}}, make([]int, len(rows))
	for _, t := range bucket {
		keys, from := make([]uint64, len(t.keys)), 0
		for i, r := range t.rows {
			at, _ := slices.BinarySearch(rows, r)
			seen[at] += t.seen[i]
			mask, to := uint64(1)<<e.width(r)-1, shifts[r]
			for k, key := range t.keys {
				keys[k] |= key >> from & mask << to
			}
			from += e.width(r)
		}
		e.pairs += int64(len(keys)) * int64(len(joined.keys))
		next := e.start(rows)
		for k, key := range keys {
			if e.pairs > maxPairs || e.entries+int64(len(next.keys)) > maxEntries || e.halt != nil && e.halt() {
				return table{}, errTooWide
			}
			for j, other := range joined.keys {
				if (key+other+bias)&guard == 0 {
					e.offer(&next, key+other, t.values[k]+joined.values[j])
				}
			}
		}
		joined = next
	}
	joined.seen = seen
	return joined, nil
}

// forget keeps the entries that the table's first row allows, without that row, and with
// the other rows' sums replaced by their representatives. It uses up the table.
func (e *elimination) forget(t table) table {
	shift := 0
	for i, turn := range t.rows {
		e.represent(&t, turn, shift, e.rows[turn].open-t.seen[i])
		shift += e.width(turn)
	}
	rest, width := e.start(t.rows[1:]), e.width(t.rows[0])
	rest.seen = t.seen[1:]
	for k, key := range t.keys {
		e.offer(&rest, key>>width, t.values[k])
	}
	return rest
}

// represent replaces the sums in one field of a table, and drops the entries that have none.
func (e *elimination) represent(t *table, turn int32, shift, toCome int) {
	r, mask, kept := e.rows[turn], uint64(1)<<e.width(turn)-1, 0
	e.known = e.known[:0]
	for sum := range min(e.reach[turn]+1, len(t.keys)) {
		e.known = append(e.known, r.representative(sum, toCome))
	}
	for k, key := range t.keys {
		sum := int(key >> shift & mask)
		var least int
		if sum < len(e.known) {
			least = e.known[sum]
		} else {
			least = r.representative(sum, toCome)
		}
		if least != hopeless {
			t.keys[kept], t.values[kept] = key-uint64(sum-least)<<shift, t.values[k]
			kept++
		}
	}
	t.keys, t.values = t.keys[:kept], t.values[:kept]
}

// representative returns a sum of free columns, no greater than the given one, that meets
// the domain with just the same additions from 0 to toCome, or else hopeless if none does.
func (r *row) representative(sum, toCome int) int {
	for in := range r.domain.Intervals() {
		switch lo, hi := in.Lo-r.taken, in.Hi-r.taken; {
		case hi < sum:
		case lo <= sum && sum+toCome <= hi:
			return max(lo, 0)
		case lo <= sum+toCome:
			return sum
		default:
			return hopeless
		}
	}
	return hopeless
}

// start begins a table, which offer fills.
func (e *elimination) start(rows []int32) table {
	const worthKeeping = 1 << 12 // clearing a map takes as long as it has ever been large
	if len(e.index) > worthKeeping {
		e.index = map[uint64]int32{}
	}
	clear(e.index)
	return table{rows: rows}
}

func (e *elimination) offer(t *table, key uint64, value int64) {
	if at, known := e.index[key]; known {
		t.values[at] = max(t.values[at], value)
		return
	}
	e.index[key] = int32(len(t.keys))
	t.keys, t.values = append(t.keys, key), append(t.values, value)
}
