package dp

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// A schedule is a tree decomposition written as steps on a stack of tables. It
// comes from an order of the rows by way of their elimination tree: each row
// joins its children's tables, then decides the columns of which it is the first
// row. The heaviest child goes first, so the stack is only logarithmically deep.

type operation uint8

const (
	start  operation = iota // push the table of no columns
	decide                  // add a column to the top table
	join                    // merge the two top tables
)

type step struct {
	col program.Col // to decide
	op  operation
	// The rest lays out the tags. First the tags of the lower (or only) and the
	// upper operand are saved, if the number of bytes for each is not 0. Then the
	// upper operand's tag, or the column's bit, is shifted left past the lower's.
	saveLower, saveUpper, shift uint8
}

// node is a row's place in the order. One more node is the root.
type node = int32

// tree is an elimination tree, with the columns of each node. -1 is none.
type tree struct {
	nodes   []treeNode
	nextCol []program.Col // by column: the next of its node
	steps   []step
	spine   []item // a stack that the levels of emit share
}

type treeNode struct {
	heavy, firstLight, nextLight node
	firstCol, lastCol            program.Col
	weight                       int32 // the number of columns in the subtree
}

// item is a column if it is not negative, and else the complement of a node.
type item int32

// newTree is Liu's algorithm, with path compression. A node's columns are in the
// order of their second rows, so that rows are opened late.
func newTree(p *program.Program, rows []row, order []graph.Vertex) *tree {
	root := node(len(order))
	t := &tree{nodes: make([]treeNode, root+1), nextCol: make([]program.Col, p.Cols())}
	ancestor := make([]node, root+1)
	for i := range t.nodes {
		t.nodes[i], ancestor[i] = treeNode{-1, -1, -1, -1, -1, 0}, root
	}
	owner, placed := slices.Repeat([]node{root}, p.Cols()), make([]bool, p.Cols())
	for i, r := range order {
		if rows[r].loose {
			continue
		}
		for _, term := range p.Terms(program.Row(r)) {
			c := term.Col
			if owner[c] == root {
				owner[c] = node(i)
				t.nodes[i].weight++
				continue
			}
			if !placed[c] {
				placed[c] = true
				t.place(c, owner[c])
			}
			for x := owner[c]; x != node(i); x, ancestor[x] = ancestor[x], node(i) {
				if ancestor[x] == root {
					ancestor[x] = node(i)
					t.adopt(node(i), x)
				}
			}
		}
	}
	for c, x := range owner {
		if !placed[c] {
			t.place(program.Col(c), x)
		}
	}
	for x := range root {
		if ancestor[x] == root {
			t.adopt(root, x)
		}
	}
	return t
}

func (t *tree) place(c program.Col, x node) {
	n := &t.nodes[x]
	if n.firstCol < 0 {
		n.firstCol = c
	} else {
		t.nextCol[n.lastCol] = c
	}
	n.lastCol, t.nextCol[c] = c, -1
}

func (t *tree) adopt(parent, child node) {
	if t.nodes[child].weight == 0 {
		return
	}
	n := &t.nodes[parent]
	n.weight += t.nodes[child].weight
	if n.heavy < 0 || t.nodes[child].weight > t.nodes[n.heavy].weight {
		n.heavy, child = child, n.heavy
	}
	if child >= 0 {
		t.nodes[child].nextLight, n.firstLight = n.firstLight, child
	}
}

// schedule returns the steps. If halved, they work from both ends of the heavy
// path towards its middle. That gives two cores an equal share even of a path,
// at the price of one more join, which is the last step.
func (t *tree) schedule(halved bool) []step {
	t.steps = make([]step, 0, len(t.nextCol)+len(t.nodes)+3)
	t.pushSpine(node(len(t.nodes) - 1))
	middle := 0
	for share := len(t.nextCol) / 2; halved && share > 0; middle++ {
		if it := t.spine[middle]; it < 0 {
			share -= int(t.nodes[^it].weight)
		} else {
			share--
		}
	}
	t.emit(middle)
	if middle > 0 {
		slices.Reverse(t.spine)
		t.emit(0)
		t.steps = append(t.steps, step{op: join})
	}
	return t.steps
}

// pushSpine pushes the columns and light children along the heavy path down from
// x, so that they pop in their order of use.
func (t *tree) pushSpine(x node) {
	for ; x >= 0; x = t.nodes[x].heavy {
		from := len(t.spine)
		for child := t.nodes[x].firstLight; child >= 0; child = t.nodes[child].nextLight {
			t.spine = append(t.spine, ^item(child))
		}
		for c := t.nodes[x].firstCol; c >= 0; c = t.nextCol[c] {
			t.spine = append(t.spine, item(c))
		}
		slices.Reverse(t.spine[from:])
	}
}

// emit pops the spine down to a height, and adds the steps that make one table
// of those items. It recurs only into light children, so not deeply.
func (t *tree) emit(height int) {
	t.steps = append(t.steps, step{op: start})
	for len(t.spine) > height {
		top := len(t.spine) - 1
		it := t.spine[top]
		t.spine = t.spine[:top]
		if it >= 0 {
			t.steps = append(t.steps, step{op: decide, col: program.Col(it)})
			continue
		}
		t.pushSpine(node(^it))
		t.emit(top)
		t.steps = append(t.steps, step{op: join})
	}
}
