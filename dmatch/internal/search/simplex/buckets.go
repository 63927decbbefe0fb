package simplex

// This file finds the shortest rows and columns for the elimination. Each
// operation takes constant time.

const maxBucket = 63 // longer lines share the last bucket

// buckets keeps lines in doubly linked lists by their length.
type buckets struct {
	first      [maxBucket + 1]int32
	next, prev []int32 // a prev of -1-k marks the first line of bucket k
}

func (b *buckets) reset(n int) {
	filled(b.first[:], len(b.first), -1)
	b.next, b.prev = resized(b.next, n), resized(b.prev, n)
}

func (b *buckets) insert(i int32, length int) {
	k := min(length, maxBucket)
	b.next[i], b.prev[i] = b.first[k], int32(-1-k)
	if b.first[k] >= 0 {
		b.prev[b.first[k]] = i
	}
	b.first[k] = i
}

func (b *buckets) remove(i int32) {
	next, prev := b.next[i], b.prev[i]
	if next >= 0 {
		b.prev[next] = prev
	}
	if prev >= 0 {
		b.next[prev] = next
	} else {
		b.first[-1-prev] = next
	}
}

func (b *buckets) move(i int32, length int) {
	b.remove(i)
	b.insert(i, length)
}
