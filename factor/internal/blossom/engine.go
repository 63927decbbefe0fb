package blossom

import (
	"context"
	"math"

	"github.com/gfactor/gfactor/factor/internal/problem"
)

// nodeID names a vertex, then the ground, then a blossom.
type nodeID int32

// arcID names an edge as seen from one end, its tail.
type arcID int32

// treeID names a tree. Names are not reused while events may carry them.
type treeID int32

const (
	noNode nodeID = -1
	noArc  arcID  = -1
	// unarranged is no arc either, and differs from every base that a blossom can have.
	unarranged arcID = -2
	// anyTree owns the events that outlive the tree that made them.
	anyTree treeID = 0
	never          = math.MaxInt64
)

// A rate is how a node's dual moves with the clock.
const (
	inner int8 = -1
	idle  int8 = 0
	outer int8 = 1
)

// sides is a set of a node's sides.
type sides uint8

const (
	lower sides = 1 << iota
	upper
)

// arc is half an edge. An edge to the ground has only one.
type arc struct {
	// cost is what flipping the edge would cost, which is even, plus 1 if the
	// edge is taken.
	cost int64
	head nodeID
	twin arcID // the other half, or the complement of the tail if the head is the ground
}

func (a *arc) taken() bool { return a.cost&1 != 0 }

// sign is 1 if the edge is taken, else -1.
func (a *arc) sign() int64 { return a.cost&1*2 - 1 }

// node is all that a scan reads of a neighbour, four to a cache line.
//
// A blossom shares the node of its largest child, if that is a blossom, so that
// shrinking and expanding touch only the smaller children's vertices.
type node struct {
	// lazyDual is the dual less rate times the clock. For a blossom it is summed
	// over all the blossoms that share the node.
	lazyDual int64
	top      nodeID // the node that holds this vertex: itself, unless it is in a blossom
	rate     int8
	wants    sides // where a trail may arrive and end
}

// link is the rest of a node's state.
type link struct {
	first, end arcID  // a vertex's arcs
	parent     arcID  // in a tree: the arc towards the root, or noArc
	tree       treeID // in a tree: which
	// base is a blossom's base, or noArc if it lacks one. For a vertex it is the
	// XOR of its taken arcs, which finds a lone one without a scan.
	base   arcID
	degree int32 // a vertex's taken arcs
	need   int32 // how many more a vertex must take; 0 inside a blossom
	mark   bool  // scratch for commonAncestor
}

// member is a vertex's state while it is inside a blossom.
type member struct {
	offset int64  // the duals of all blossoms around it, less its top's dual
	next   nodeID // the next in a list where each blossom's vertices are contiguous
	place  int32  // its index in its top's rim, or -1
}

// seat is the place of a vertex or blossom in the cycle of the blossom around it.
type seat struct {
	parent nodeID // the blossom; meaningless for what lies in none
	next   nodeID
	arc    arcID // from this child to the next
}

// blossom is a cycle of children. Augmenting changes only the base of the
// outermost; the edges inside are put right when it is opened or settled.
type blossom struct {
	floor       int64  // its node's dual when it was shrunk: its own dual is the excess
	node        nodeID // the blossom whose node it uses
	child       nodeID // the child that held the base when it was shrunk, or last settled
	heavy       nodeID // the child that shares its node, or noNode
	base        arcID  // its base, while it is itself a child
	arranged    arcID  // the base for which all the edges inside are right, or unarranged
	first, last nodeID // its vertices
	size        int32

	// These belong to the node, and so are set only where node is the blossom itself.
	outermost nodeID   // the largest blossom that uses the node
	rim       []nodeID // its vertices with an edge that leaves it, and perhaps others
}

// engine is the state of a solve, which a [Live] keeps for the next.
type engine struct {
	ctx     context.Context
	problem *problem.Problem
	ground  nodeID // also the number of vertices

	number  []nodeID // by the problem's vertex: its node
	arcs    []arc
	nodes   []node   // by node
	links   []link   // by node
	seats   []seat   // by vertex or blossom
	members []member // by vertex

	blossoms []blossom // by blossom, from ground+1
	unused   []nodeID  // blossoms to reuse
	rims     rimPool

	// journal is nil until the first solve is over. It then spares the engine all
	// passes over the whole graph.
	journal *journal

	forest
	queue queue
	now   int64
	// goal is an arc that will end its tree at the time horizon, so that no later
	// event of that tree matters.
	goal    arcID
	horizon int64
	// alone is set while only one tree grows, and fractional while odd cycles
	// end a search instead of being shrunk for good.
	alone, fractional bool

	reach   int64 // no vertex's dual, with those of its blossoms, is larger in magnitude
	work    int   // arcs scanned and events handled
	purgeAt int   // the chunks in the queue at which it is next purged
	check   int   // the work at which the context is next polled

	cycle   []step      // scratch: the cycle being shrunk or opened
	pending []rescanned // scratch for shrink
	chain   []nodeID    // scratch for settle
	stale   []nodeID    // scratch for settle
}

func (e *engine) isBlossom(x nodeID) bool { return x > e.ground }

func (e *engine) blossom(b nodeID) *blossom { return &e.blossoms[b-e.ground-1] }

func (e *engine) dual(x nodeID) int64 { return e.nodes[x].lazyDual + int64(e.nodes[x].rate)*e.now }

func (e *engine) setRate(x nodeID, rate int8) {
	n := &e.nodes[x]
	n.lazyDual += int64(n.rate-rate) * e.now
	n.rate = rate
}

func (e *engine) tail(a arcID) nodeID {
	twin := e.arcs[a].twin
	if twin < 0 {
		return nodeID(^twin)
	}
	return e.arcs[twin].head
}

// across returns the node at the head of a.
func (e *engine) across(a arcID) nodeID { return e.nodes[e.arcs[a].head].top }

// isUpper reports whether a is on the upper side of x, the node at its tail.
func (e *engine) isUpper(x nodeID, a arcID) bool {
	if e.isBlossom(x) {
		return e.links[x].base == a
	}
	return e.arcs[a].taken()
}

// share returns what the vertex v adds to the slack of its arc a, whose sign is
// given, and which side of its node the arc is on: 1 for upper, -1 for lower.
func (e *engine) share(v nodeID, a arcID, sign int64) (share, side int64) {
	n := &e.nodes[v]
	if n.top == v {
		return sign * (n.lazyDual + int64(n.rate)*e.now), sign
	}
	side = -1
	if e.links[n.top].base == a {
		side = 1
	}
	return sign*n.lazyDual + side*(e.members[v].offset+e.dual(n.top)), side
}

// flip takes the edge of a if it is not taken, and otherwise drops it.
func (e *engine) flip(a arcID) {
	e.flipHalf(a, e.tail(a))
	if forth := &e.arcs[a]; forth.twin >= 0 {
		e.flipHalf(forth.twin, forth.head)
	}
	if e.journal != nil {
		e.noteFlip(a)
	}
}

func (e *engine) flipHalf(a arcID, tail nodeID) {
	half, l := &e.arcs[a], &e.links[tail]
	half.cost = 1 - half.cost
	l.base ^= a
	l.degree += int32(half.sign())
}

// addNeed changes how many more edges the vertex v must take.
func (e *engine) addNeed(v nodeID, change int32) {
	e.links[v].need += change
	switch need := e.links[v].need; {
	case need > 0:
		e.nodes[v].wants = lower
	case need < 0:
		e.nodes[v].wants = upper
	default:
		e.nodes[v].wants = 0
	}
}
