package simplex

// This file holds sparse vectors and matrices, and the slice helpers that let a
// solver reuse its memory from one problem to the next.

// Entry is one element of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

// lines is a sparse matrix stored by rows or by columns.
type lines struct {
	start   []int32
	entries []Entry
}

func (l *lines) reset() { l.start, l.entries = append(l.start[:0], 0), l.entries[:0] }

func (l *lines) count() int { return len(l.start) - 1 }

func (l *lines) line(i int32) []Entry { return l.entries[l.start[i]:l.start[i+1]] }

func (l *lines) add(index int32, value float64) { l.entries = append(l.entries, Entry{index, value}) }

func (l *lines) endLine() { l.start = append(l.start, int32(len(l.entries))) }

func (l *lines) truncate(count int) {
	l.start, l.entries = l.start[:count+1], l.entries[:l.start[count]]
}

// transpose makes l the transpose of from, whose indices are below count.
func (l *lines) transpose(from *lines, count int) {
	start := zeroed(l.start, count+2)
	for _, e := range from.entries {
		start[e.Index+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	entries := resized(l.entries, len(from.entries))
	for i := range int32(from.count()) {
		for _, e := range from.line(i) {
			entries[start[e.Index+1]] = Entry{i, e.Value}
			start[e.Index+1]++
		}
	}
	l.start, l.entries = start[:count+1], entries
}

// link is an entry in one of some lists.
type link struct {
	to, next int32
	value    float64
}

// lists is a sparse matrix whose lines grow in any order, and shrink in the reverse.
type lists struct {
	first []int32  // by line; -1 ends a list
	used  []uint64 // covers the lines that have entries
	links []link
}

func (l *lists) reset(lines int) {
	l.first, l.used, l.links = filled(l.first, lines, -1), zeroed(l.used, (lines+63)>>6), l.links[:0]
}

func (l *lists) add(line, to int32, value float64) {
	l.links = append(l.links, link{to, l.first[line], value})
	l.first[line] = int32(len(l.links) - 1)
	l.used[line>>6] |= 1 << (line & 63)
}

// remove takes back the latest links, whose lines are the indices of some entries, in order.
func (l *lists) remove(added []Entry) {
	kept := len(l.links) - len(added)
	for k := len(added) - 1; k >= 0; k-- {
		l.first[added[k].Index] = l.links[kept+k].next
	}
	l.links = l.links[:kept]
}

// resized returns a slice of n elements of any value, in s's memory if it fits.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

func filled[T any](s []T, n int, value T) []T {
	s = resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// btoi lets a hot loop count without a branch.
func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}
