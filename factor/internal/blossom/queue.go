package blossom

import "math/bits"

// event is a time at which something may need doing. It may come early, or be
// stale, but never late: its handler looks at the true state.
type event struct {
	time  int64
	what  int32  // an arc that may be tight, or the complement of a node
	owner treeID // the event is void once this tree is gone
}

// queue is a radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990). Times never
// go back, so an event is filed under the highest bit in which its time differs
// from the last one popped. Pushing is an append, and most events are void
// before they are ever moved. Equal times come out in the order they went in,
// so that trees grow breadth first through ties.
type queue struct {
	last    int64
	filled  uint64 // bit i: bucket i may have events
	popped  int    // how many of bucket 0 are gone
	buckets [64][]event
}

func (q *queue) push(ev event) {
	i := bits.Len64(uint64(ev.time^q.last)) & 63
	q.buckets[i] = append(q.buckets[i], ev)
	q.filled |= 1 << i
}

// pop returns an earliest event, dropping those of trees that are gone.
func (q *queue) pop(f *forest) (event, bool) {
	for {
		for due := q.buckets[0]; q.popped < len(due); {
			ev := due[q.popped]
			if q.popped++; q.popped >= 1024 && 2*q.popped >= len(due) {
				due = due[:copy(due, due[q.popped:])]
				q.buckets[0], q.popped = due, 0
			}
			if f.isAlive(ev.owner) {
				return ev, true
			}
		}
		q.buckets[0], q.popped = q.buckets[0][:0], 0
		if q.filled &^= 1; q.filled == 0 {
			return event{}, false
		}
		q.spread(bits.TrailingZeros64(q.filled), f)
	}
}

// spread refiles bucket i under its own earliest time.
func (q *queue) spread(i int, f *forest) {
	live, earliest := q.buckets[i][:0], int64(never)
	for _, ev := range q.buckets[i] {
		if f.isAlive(ev.owner) {
			live = append(live, ev)
			earliest = min(earliest, ev.time)
		}
	}
	q.buckets[i] = live[:0]
	q.filled &^= 1 << i
	if len(live) > 0 {
		q.last = earliest
	}
	for _, ev := range live {
		q.push(ev)
	}
}

func (q *queue) len() (n int) {
	for rest := q.filled; rest != 0; rest &= rest - 1 {
		n += len(q.buckets[bits.TrailingZeros64(rest)])
	}
	return n
}

func (q *queue) reset() {
	for ; q.filled != 0; q.filled &= q.filled - 1 {
		i := bits.TrailingZeros64(q.filled)
		q.buckets[i] = q.buckets[i][:0]
	}
	q.last, q.popped = 0, 0
}
