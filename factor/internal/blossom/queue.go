package blossom

import "math/bits"

// event is a time at which something may need doing. It may come early, or be
// stale, but never late: its handler looks at the true state.
type event struct {
	time  int64
	what  int32  // an arc that may be tight, or the complement of a node
	owner treeID // the event is void once this tree is gone
}

const (
	chunkSize = 63  // events, which with their header fill 1 KiB
	fewChunks = 256 // too few to be worth a purge
)

// chunk is a stretch of a bucket. Buckets share one pool of them, so the queue
// touches no more memory than it ever fills.
type chunk struct {
	next   *chunk
	used   int
	events [chunkSize]event
}

type bucket struct {
	first, last *chunk // nil if it is empty
	earliest    int64
}

// queue is a radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990). Times never
// go back, so an event is filed under the highest bit in which its time differs
// from the last one popped. Pushing is an append, and most events are void
// before they are ever moved. Equal times come out in the order they went in,
// so that trees grow breadth first through ties.
type queue struct {
	last    int64
	filled  uint64 // bit i: bucket i has a chunk
	popped  int    // how many events are gone from the first chunk of bucket 0
	buckets [64]bucket
	free    *chunk
	chunks  int // in the buckets
}

func (q *queue) push(ev event) {
	i := bits.Len64(uint64(ev.time^q.last)) & 63
	b := &q.buckets[i]
	c := b.last
	if c == nil || c.used >= chunkSize {
		c = q.extend(i)
	}
	c.events[c.used] = ev
	c.used++
	b.earliest = min(b.earliest, ev.time)
}

// extend adds a chunk to bucket i.
func (q *queue) extend(i int) *chunk {
	c, b := q.free, &q.buckets[i]
	if c == nil {
		c = new(chunk)
	}
	q.free, c.next, c.used = c.next, nil, 0
	q.chunks++
	if b.last == nil {
		b.first, b.earliest = c, never
		q.filled |= 1 << i
	} else {
		b.last.next = c
	}
	b.last = c
	return c
}

// release returns c to the pool, and returns the chunk that followed it.
func (q *queue) release(c *chunk) *chunk {
	next := c.next
	c.next, q.free = q.free, c
	q.chunks--
	return next
}

// take empties bucket i, and returns its first chunk.
func (q *queue) take(i int) *chunk {
	first := q.buckets[i].first
	q.buckets[i] = bucket{}
	q.filled &^= 1 << i
	return first
}

// pop returns an earliest event before limit, dropping those of trees that are gone.
func (q *queue) pop(f *forest, limit int64) (event, bool) {
	for due := &q.buckets[0]; q.filled != 0; {
		c := due.first
		if c == nil {
			i := bits.TrailingZeros64(q.filled)
			if q.buckets[i].earliest >= limit {
				break
			}
			q.last = q.buckets[i].earliest
			q.refile(i, f)
			continue
		}
		ev := c.events[q.popped]
		q.popped++
		if q.popped == c.used {
			q.popped, due.first = 0, q.release(c)
			if due.first == nil {
				q.take(0)
			}
		}
		if f.isAlive(ev.owner) {
			return ev, true
		}
	}
	return event{}, false
}

// refile pushes the live events of bucket i again.
func (q *queue) refile(i int, f *forest) {
	for c := q.take(i); c != nil; c = q.release(c) {
		for _, ev := range c.events[:c.used] {
			if f.isAlive(ev.owner) {
				q.push(ev)
			}
		}
	}
}

// purge drops the void events that are not yet due.
func (q *queue) purge(f *forest) {
	for rest := q.filled &^ 1; rest != 0; rest &= rest - 1 {
		q.refile(bits.TrailingZeros64(rest), f)
	}
}

func (q *queue) reset() {
	for q.filled != 0 {
		for c := q.take(bits.TrailingZeros64(q.filled)); c != nil; {
			c = q.release(c)
		}
	}
	q.last, q.popped = 0, 0
}
