// Package unionfind keeps disjoint sets of dense indices: plain ones in a [Forest],
// and two-coloured ones in a [Colouring]. Each operation takes amortised
// logarithmic time at worst, and nearly constant time in practice.
package unionfind

// Forest holds the parent of each index. A parent is never above its child, so the
// root of a set is its least member.
//
// Source: Rem's algorithm with splicing; Patwary, Blair and Manne, 2010.
type Forest[I ~int32] []I

// New returns the indices below n, each in a set of its own.
func New[I ~int32](n int) Forest[I] {
	f := make(Forest[I], n)
	for i := range f {
		f[i] = I(i)
	}
	return f
}

// Find returns the least member of the set of i.
func (f Forest[I]) Find(i I) I {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// Union merges the sets of a and b.
func (f Forest[I]) Union(a, b I) {
	for f[a] != f[b] {
		if f[a] < f[b] {
			a, b = b, a
		}
		a, f[a] = f[a], f[b]
	}
}

// Roots returns, by index, the least member of its set. The result is f's own memory.
func (f Forest[I]) Roots() []I {
	for i, parent := range f {
		f[i] = f[parent]
	}
	return f
}
