package dense

// This file lists the assignments in order of cost, by Murty's method (1968).
//
// Each assignment that has been listed is a node. The others that its subproblem
// allows are divided among its children: child t changes the row in slot t, may
// change those in earlier slots, and keeps the rest. A heap holds the children of all
// nodes, and the cheapest one is the next node.
//
// Three things from Miller, Stone and Cox (1997) make that fast. A child starts from
// its parent's duals, and so is one search (rankpath.go). It waits in the heap under
// a lower bound, and is searched only when it comes to the top. And the slots are in
// the order of those bounds, so that the likeliest children have the fewest free rows.
// Here a search also gives up a little beyond the cost of the last assignment, and
// its child goes back into the heap under a better bound. So it reads only a few
// entries of each row, though nobody has said how many assignments are wanted.
//
// A node takes memory linear in the sides of the matrix, and at worst a search for
// each row.

import (
	"context"
	"math"
	"slices"
)

const (
	// horizon, times a child's bound, is how far its search goes. A nearer one makes
	// the searches shorter, but repeats them more often.
	horizon = 1.5
	// drift, times its excess, is what each row may add to a node's rounding.
	drift = 0x1p-50
)

// What a node has for a column in place of a slot.
const (
	unused = -1
	fixed  = math.MaxInt32
)

// node is an assignment, with the duals that prove it the best of its subproblem.
// Its costs are reduced by the duals of the first assignment, and a rise is what a
// price has gained since. Each row has a column of its own for staying out.
type node struct {
	excess   float64 // what it costs beyond the first assignment
	columnOf []int32 // by row
	slotOf   []int32 // by column: a slot, unused or fixed
	slots    []slot  // the rows that its children may change
	sinkRise float64
}

// slot is a row of a node, with its column.
type slot struct {
	row, column int32
	held, rise  float64 // the column's reduced cost and rise
	bound       float64 // no change of this row costs less
	banned      *ban
}

// ban is a list of the columns that a row may not take.
type ban struct {
	column int32
	next   *ban
}

// stage is how much is known of a child. Among equal keys, the latest stage goes first.
type stage int8

const (
	unopened stage = iota // its later siblings are not yet in the heap
	bounded
	solved
)

// child is a subproblem in the heap.
type child struct {
	key    float64 // its least excess: exact if it is solved, and a lower bound before
	limit  float64 // that of the search which solved it
	parent *node
	slot   int32
	stage  stage
}

func (c *child) isBefore(d *child) bool {
	return c.key < d.key || (c.key == d.key && c.stage > d.stage)
}

// Ranking yields the assignments of a matrix that follow the cheapest.
type Ranking struct {
	solver  *Solver
	first   *Solution
	exact   bool // all the arithmetic is on whole numbers
	table   arcTable
	path    pathSearch
	heap    childHeap
	answer  Solution
	scratch expansion
}

// Rank starts from the answer that Solve has just given without an error. The solver
// and its matrix then belong to the ranking.
func (s *Solver) Rank() *Ranking {
	r := &Ranking{solver: s, first: &s.answer, answer: s.answer, table: newArcTable(s)}
	r.answer.Columns, r.answer.Costs = make([]int, s.Rows), make([]float64, s.Rows)
	r.exact = r.table.isWhole() && s.answer.Gap == 0
	r.path = newPathSearch(&r.table)
	return r
}

// Next returns the next assignment, which is the ranking's own until its next call, or
// nil after the last. Its duals are those of the cheapest, and its gap says how much
// more it costs. It fails with the error of ctx, or returns [ErrBlurred] beside the
// assignment.
func (r *Ranking) Next(ctx context.Context) (*Solution, error) {
	if r.heap == nil {
		if err := r.table.list(ctx); err != nil {
			return nil, err
		}
		r.heap = childHeap{}
		r.open(r.root())
	}
	if err := r.settle(ctx); err != nil || len(r.heap) == 0 {
		return nil, err
	}
	c := r.heap.pop()
	length, _ := r.path.search(c.parent, c.slot, c.limit)
	n := r.path.follow(c.parent, c.slot, length)
	r.measure(n)
	r.open(n)
	blur := r.blur(n)
	if blur == 0 {
		return &r.answer, nil
	}
	if err := r.settle(ctx); err != nil {
		return nil, err
	}
	if len(r.heap) > 0 && r.heap[0].key <= n.excess+blur {
		return &r.answer, ErrBlurred
	}
	return &r.answer, nil
}

// root returns the node of the cheapest assignment.
func (r *Ranking) root() *node {
	n := &node{slotOf: slices.Repeat([]int32{unused}, len(r.table.prices))}
	for i, j := range r.first.Columns {
		column := r.table.column(i, j)
		n.columnOf, n.slots = append(n.columnOf, column), append(n.slots, slot{row: int32(i), column: column})
		n.slotOf[column] = int32(i)
	}
	return n
}

// settle searches until the heap is empty, or has a solved child at its top.
func (r *Ranking) settle(ctx context.Context) error {
	for {
		if err := ctx.Err(); err != nil || len(r.heap) == 0 || r.heap[0].stage == solved {
			return err
		}
		c := r.heap.pop()
		if c.stage == unopened {
			r.offer(c.parent, c.slot+1)
		}
		c.limit, c.stage = float64(horizon*c.key)-c.parent.excess, bounded
		length, found := r.path.search(c.parent, c.slot, c.limit)
		if found {
			c.stage = solved
		}
		if length < infinity {
			c.key = max(c.key, c.parent.excess+length)
			r.heap.push(c)
		}
	}
}

// open bounds the children of a new node, and puts the first in the heap.
func (r *Ranking) open(n *node) {
	for t := range n.slots {
		n.slots[t].bound = r.path.bound(n, &n.slots[t])
	}
	r.offer(n, 0)
}

// offer moves the row with the lowest bound, of those from slot t on, to that slot,
// and puts its child in the heap.
func (r *Ranking) offer(n *node, t int32) {
	best, bound := t, infinity
	for k := t; int(k) < len(n.slots) && bound > 0; k++ {
		if n.slots[k].bound < bound {
			best, bound = k, n.slots[k].bound
		}
	}
	if bound == infinity {
		return
	}
	n.slots[t], n.slots[best] = n.slots[best], n.slots[t]
	n.slotOf[n.slots[t].column], n.slotOf[n.slots[best].column] = t, best
	r.heap.push(child{key: n.excess + bound, parent: n, slot: t})
}

// measure makes n the answer, and sets its excess from the real costs, so that no
// rounding adds up from node to node.
func (r *Ranking) measure(n *node) {
	excess := r.scratch[:0]
	copy(r.answer.Costs, r.first.Costs)
	for i, column := range n.columnOf {
		j := int(column)
		if j >= r.solver.Columns {
			j = Out
		}
		r.answer.Columns[i] = j
		if j != r.first.Columns[i] {
			r.answer.Costs[i] = r.solver.At(i, j)
			excess = excess.plus(r.answer.Costs[i]).plus(-r.first.Costs[i])
		}
	}
	r.scratch, n.excess = excess, max(0, excess.up())
	r.answer.Gap = addUp(r.first.Gap, n.excess)
}

// blur returns how far rounding may have moved the answer, n, against the others, or 0
// if that is only noise.
func (r *Ranking) blur(n *node) float64 {
	const exactSums = 1 << 50
	if r.exact && n.excess < exactSums {
		return 0
	}
	rows := float64(r.solver.Rows)
	blur := r.first.Gap + float64(drift*rows*n.excess)
	if r.solver.isNegligible(blur/(noise*rows), r.answer.Costs) {
		return 0
	}
	return blur
}

// childHeap is a binary heap with the first child at the top.
type childHeap []child

func (h *childHeap) push(c child) {
	children := append(*h, c)
	i := len(children) - 1
	for ; i > 0 && c.isBefore(&children[(i-1)/2]); i = (i - 1) / 2 {
		children[i] = children[(i-1)/2]
	}
	children[i], *h = c, children
}

func (h *childHeap) pop() child {
	children, n := *h, len(*h)-1
	first, last, i := children[0], children[n], 0
	for below := 1; below < n; below = 2*i + 1 {
		if children[below+1].isBefore(&children[below]) {
			below++
		}
		if !children[below].isBefore(&last) {
			break
		}
		children[i], i = children[below], below
	}
	children[i] = last
	children[n], *h = child{}, children[:n]
	return first
}
