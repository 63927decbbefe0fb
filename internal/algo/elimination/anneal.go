package elimination

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/gfactor/gfactor/internal/algo/portable"
)

// Simulated annealing on an elimination tree.
//
// Each subtree is a connected set of vertices, and its top vertex has the set's
// neighbours as its later neighbours. A rotation lifts a vertex v above its parent
// p. Then v stands for the set that p stood for, and p for that set's component
// once v is taken out: its other children, and those of v's that it touches. So a
// rotation changes a single bag, and is judged by a few operations on words.
// Rotations lead from any elimination tree to any other.
//
// A bag's energy is exponential in its size. That puts the pressure on the widest
// part, and leaves the rest free to get out of its way.

// annealer holds a tree on the vertices from 0. The sets of neighbours may also
// name further vertices, which stay above the tree.
type annealer struct {
	words           int
	adjacent, later []uint64 // words for each vertex
	nodes           []treeNode
	weights         []int32 // by vertex: what it adds to the size of a set; nil for 1 each
	census          []int32 // by size: how many nodes have it
	width           int32
	energy          []int64 // by size

	best       score
	bestParent []vertex
}

// score is a tree's width, and the number of nodes that are so wide.
type score struct{ width, count int32 }

func (s score) beats(t score) bool {
	return s.width < t.width || s.width == t.width && s.count < t.count
}

func (a *annealer) score() score { return score{a.width, a.census[a.width]} }

// cooling is the course of one run.
type cooling struct {
	growth   float64 // of the energy, for each vertex more in a bag
	from, to float64 // temperatures, in the energy of the best tree's widest bag
	sweeps   int
}

// run cools the tree until it is no wider than enough. It ends on the best tree
// met, or on another that is as good, so that runs wander along plateaus.
func (a *annealer) run(c cooling, enough int32, source *rand.PCG, meter *Meter) {
	noise, next := exponentials(), make([]uint64, a.words)
	temperature, factor := c.from*unitEnergy, portable.Pow(c.to/c.from, 1/float64(c.sweeps))
	for sweep, aimedAt := 0, int32(-1); sweep < c.sweeps && a.best.width > enough && meter.Spend(a.sweepEffort()); sweep++ {
		if aimedAt != a.best.width {
			aimedAt = a.best.width
			a.aim(c.growth)
		}
		a.sweep(source, noise, int64(temperature), next)
		temperature *= factor
	}
	if !a.best.beats(a.score()) {
		a.keep()
	}
}

func (a *annealer) sweepEffort() int { return len(a.nodes) * (40 + 6*a.words) }

type treeNode struct {
	parent, firstChild, nextSibling vertex
	size                            int32 // of its later neighbours
}

func (a *annealer) set(sets []uint64, v vertex) []uint64 { return sets[int(v)*a.words:][:a.words] }

func (a *annealer) isLater(v, w vertex) bool { return a.later[int(v)*a.words+int(w>>6)]>>(w&63)&1 != 0 }

// keep records the tree as the best.
func (a *annealer) keep() {
	a.best = a.score()
	for v, node := range a.nodes {
		a.bestParent[v] = node.parent
	}
}

const unitEnergy = 1 << 20

// aim gives a bag as wide as the best tree's widest one unit of energy, and each
// vertex more or less multiplies or divides that by growth.
func (a *annealer) aim(growth float64) {
	const ceiling = unitEnergy << 20
	for size := range a.energy {
		a.energy[size] = ceiling
		if size == 0 || a.energy[size-1] < ceiling {
			a.energy[size] = int64(min(unitEnergy*portable.Pow(growth, float64(size-int(a.best.width))), ceiling))
		}
	}
}

// exponentials returns evenly spread samples of the exponential distribution, in 256ths.
var exponentials = sync.OnceValue(func() *[256]int64 {
	var e [256]int64
	for i := range e {
		e[i] = int64(-256 * portable.Log((float64(i)+0.5)/256))
	}
	return &e
})

// sweep offers as many random rotations as there are vertices.
func (a *annealer) sweep(source *rand.PCG, noise *[256]int64, temperature int64, next []uint64) {
	nodes := a.nodes
	for range nodes {
		random := source.Uint64()
		v := vertex(random >> 32 * uint64(len(nodes)) >> 32)
		p := nodes[v].parent
		if p == none {
			continue
		}
		copy(next, a.set(a.adjacent, p))
		for c := nodes[p].firstChild; c != none; c = nodes[c].nextSibling {
			if c != v {
				unite(next, a.set(a.later, c))
			}
		}
		for c := nodes[v].firstChild; c != none; c = nodes[c].nextSibling {
			if a.isLater(c, p) {
				unite(next, a.set(a.later, c))
			}
		}
		size := 1 // for v
		for i, word := range a.set(a.later, p)[:len(next)] {
			next[i] &= word
			size += bits.OnesCount64(next[i])
		}
		if a.weights != nil {
			size = int(a.weights[v] + a.weigh(next))
		}
		if a.energy[size]-a.energy[nodes[v].size] <= temperature*noise[uint8(random)]>>8 {
			a.rotate(v, p, next, int32(size))
		}
	}
}

func (a *annealer) weigh(set []uint64) (total int32) {
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			total += a.weights[i<<6|bits.TrailingZeros64(word)]
		}
	}
	return total
}

func unite(set, other []uint64) {
	for i, word := range other[:len(set)] {
		set[i] |= word
	}
}

// rotate lifts v above p, whose later neighbours become v and next.
func (a *annealer) rotate(v, p vertex, next []uint64, size int32) {
	nodes := a.nodes
	a.census[nodes[v].size]--
	a.census[size]++
	nodes[v].size, nodes[p].size = nodes[p].size, size
	ofV, ofP := a.set(a.later, v)[:len(next)], a.set(a.later, p)[:len(next)]
	for i, word := range next {
		ofV[i], ofP[i] = ofP[i], word
	}
	ofP[v>>6] |= 1 << (v & 63)

	*a.linkTo(v) = nodes[v].nextSibling
	if nodes[p].parent != none {
		*a.linkTo(p) = v
	}
	nodes[v].parent, nodes[v].nextSibling = nodes[p].parent, nodes[p].nextSibling
	for link := &nodes[v].firstChild; *link != none; {
		if c := *link; a.isLater(c, p) {
			*link = nodes[c].nextSibling
			a.attach(c, p)
		} else {
			link = &nodes[c].nextSibling
		}
	}
	a.attach(p, v)

	for a.width = max(a.width, size); a.census[a.width] == 0; {
		a.width--
	}
	if a.score().beats(a.best) {
		a.keep()
	}
}

// linkTo returns the link in its parent's list of children that names v.
func (a *annealer) linkTo(v vertex) *vertex {
	link := &a.nodes[a.nodes[v].parent].firstChild
	for *link != v {
		link = &a.nodes[*link].nextSibling
	}
	return link
}

func (a *annealer) attach(child, parent vertex) {
	a.nodes[child].parent, a.nodes[child].nextSibling = parent, a.nodes[parent].firstChild
	a.nodes[parent].firstChild = child
}

// bestOrder lists the vertices of the window, each before its parent in the best tree.
func (a *annealer) bestOrder(window []vertex) []vertex {
	order, listed := make([]vertex, 0, len(a.nodes)), make([]bool, len(a.nodes))
	for v := range vertex(len(a.nodes)) {
		from := len(order)
		for ; v != none && !listed[v]; v = a.bestParent[v] {
			listed[v], order = true, append(order, window[v])
		}
		slices.Reverse(order[from:])
	}
	slices.Reverse(order)
	return order
}
