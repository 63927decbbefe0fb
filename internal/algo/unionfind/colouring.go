package unionfind

import (
	"iter"
	"slices"
)

// Colouring two-colours a graph as its edges arrive. Each set is a component, and
// each member knows whether its colour differs from its parent's.
type Colouring[I ~int32] struct {
	parent  []I    // or, at a root, the size of the set negated
	differs []bool // from the parent
	odd     []bool // by root: the component has no two-colouring
}

// NewColouring returns the indices below n, each in a component of its own.
func NewColouring[I ~int32](n int) Colouring[I] {
	return Colouring[I]{slices.Repeat([]I{-1}, n), make([]bool, n), make([]bool, n)}
}

// Find returns the root of i's component, and whether the two differ in colour.
func (c Colouring[I]) Find(i I) (root I, differs bool) {
	for root = i; c.parent[root] >= 0; root = c.parent[root] {
		differs = differs != c.differs[root]
	}
	if root != i {
		c.parent[i], c.differs[i] = root, differs
	}
	return root, differs
}

// Join asks that a and b have different colours, or the same. If that closes an odd
// cycle, it marks the component and reports false. Of two components of one size,
// a's keeps its root.
func (c Colouring[I]) Join(a, b I, differ bool) bool {
	// In a dense graph, most edges join two children of one root.
	if c.parent[a] == c.parent[b] && c.parent[a] >= 0 && differ == (c.differs[a] != c.differs[b]) {
		return true
	}
	a, aDiffers := c.Find(a)
	b, bDiffers := c.Find(b)
	rootsDiffer := differ != (aDiffers != bDiffers)
	if a == b {
		c.odd[a] = c.odd[a] || rootsDiffer
		return !rootsDiffer
	}
	if c.parent[a] > c.parent[b] {
		a, b = b, a
	}
	c.parent[a] += c.parent[b]
	c.parent[b], c.differs[b], c.odd[a] = a, rootsDiffer, c.odd[a] || c.odd[b]
	return true
}

// IsOdd reports whether the component with the given root has no two-colouring.
func (c Colouring[I]) IsOdd(root I) bool { return c.odd[root] }

// Components yields the members of each component in increasing order, and for each
// member whether its colour differs from the first's. The slices are reused.
func (c Colouring[I]) Components() iter.Seq2[[]I, []bool] {
	return func(yield func([]I, []bool) bool) {
		const end = -1
		head, next := slices.Repeat([]I{end}, len(c.parent)), make([]I, len(c.parent))
		for i := I(len(next) - 1); i >= 0; i-- {
			root, _ := c.Find(i)
			head[root], next[i] = i, head[root]
		}
		var members []I
		var colours []bool
		for first := range I(len(next)) {
			root, firstDiffers := c.Find(first)
			if head[root] != first {
				continue
			}
			members, colours = members[:0], colours[:0]
			for i := first; i != end; i = next[i] {
				_, differs := c.Find(i)
				members, colours = append(members, i), append(colours, differs != firstDiffers)
			}
			if !yield(members, colours) {
				return
			}
		}
	}
}
