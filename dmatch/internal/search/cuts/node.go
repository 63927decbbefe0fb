package cuts

// This file is the open nodes of a tree, and the heaps that order them.

import "github.com/gfactor/gfactor/dmatch/internal/search/simplex"

// nodeBytes is about what a node takes beside its basis and its fixings.
const nodeBytes = 256

// path is the fixings that lead to a node, the latest first.
type path struct {
	parent   *path
	literals []literal
}

// node is an open branch.
type node struct {
	path     *path
	decision literal         // always at the root
	distance float64         // how far the decision moves its column
	parent   float64         // the parent's objective
	estimate float64         // what its own objective should be
	bound    int64           // exact: no wanted solution in it weighs more
	basis    []simplex.Place // the parent's; nil stands for the root's
	slot     [2]int          // by ranking: its index in that heap
}

func (n *node) bytes() int64 {
	size := nodeBytes + len(n.basis)
	if n.path != nil {
		size += 4 * len(n.path.literals)
	}
	return int64(size)
}

// ranking is what a heap of nodes puts first.
type ranking int8

const (
	byEstimate ranking = iota
	byBound
)

// nodeHeap implements [container/heap.Interface], with the greatest node first.
type nodeHeap struct {
	nodes []*node
	by    ranking
}

func (h *nodeHeap) Len() int { return len(h.nodes) }

func (h *nodeHeap) Less(i, j int) bool {
	if h.by == byBound {
		return h.nodes[i].bound > h.nodes[j].bound
	}
	return h.nodes[i].estimate > h.nodes[j].estimate
}

func (h *nodeHeap) Swap(i, j int) {
	h.nodes[i], h.nodes[j] = h.nodes[j], h.nodes[i]
	h.nodes[i].slot[h.by], h.nodes[j].slot[h.by] = i, j
}

func (h *nodeHeap) Push(x any) {
	n := x.(*node)
	n.slot[h.by], h.nodes = len(h.nodes), append(h.nodes, n)
}

func (h *nodeHeap) Pop() any { return popLast(&h.nodes) }

// popLast removes the last node, and leaves no pointer to it behind.
func popLast(nodes *[]*node) *node {
	last := len(*nodes) - 1
	n := (*nodes)[last]
	(*nodes)[last], *nodes = nil, (*nodes)[:last]
	return n
}
