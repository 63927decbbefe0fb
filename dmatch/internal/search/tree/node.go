package tree

// The open nodes, and the heap that orders them.

import (
	"cmp"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// path is the fixings that lead to a node's parent, the latest first.
type path struct {
	above   *path
	fixings []program.Fixing
	depth   int32
}

// node is a branch that is still to be searched.
type node[W any] struct {
	path     *path // nil at the root, which has no branch either
	branch   Candidate
	side     Side
	observed bool         // its loss has gone into the pseudocosts
	stacked  int32        // its depth if it is to be taken depth first, or else 0
	parent   float64      // the parent's estimate
	estimate float64      // what its own should be
	bound    graph.Weight // exact: no solution in it that reaches the cutoff weighs more
	start    *W
	bytes    int64
}

// compareNodes puts the node that is to be solved sooner first.
func compareNodes[W any](a, b *node[W]) int {
	return cmp.Or(cmp.Compare(b.stacked, a.stacked), cmp.Compare(b.estimate, a.estimate))
}

// queue is a binary heap of nodes.
type queue[W any] struct {
	nodes []*node[W]
	bytes int64
}

func (q *queue[W]) push(n *node[W]) {
	q.bytes += n.bytes
	q.nodes = append(q.nodes, n)
	at := len(q.nodes) - 1
	for at > 0 && compareNodes(n, q.nodes[(at-1)/2]) < 0 {
		q.nodes[at] = q.nodes[(at-1)/2]
		at = (at - 1) / 2
	}
	q.nodes[at] = n
}

// pop removes the first node, of which there must be one.
func (q *queue[W]) pop() *node[W] {
	size := len(q.nodes) - 1
	first, last, at := q.nodes[0], q.nodes[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && compareNodes(q.nodes[child+1], q.nodes[child]) < 0 {
			child++
		}
		if compareNodes(last, q.nodes[child]) <= 0 {
			break
		}
		q.nodes[at], at = q.nodes[child], child
	}
	q.nodes[at] = last
	q.nodes[size], q.nodes = nil, q.nodes[:size]
	q.bytes -= first.bytes
	return first
}
