package dense

// This file lists the assignments in order of cost, by Murty's method (1968).
//
// Each assignment that has been listed is a node. The others that its subproblem
// allows are divided among its children: child t changes the row in slot t, may
// change those in earlier slots, and keeps the rest. The cheapest child of any node is
// the next node.
//
// Three things from Miller, Stone and Cox (1997) make that fast. A child starts from
// its parent's duals, and so is one search (rankpath.go). It waits under a lower bound,
// and is searched only when that is the lowest. And the rows that are cheapest to change
// have the first slots, so that the likeliest children have the fewest free rows.
//
// There are two departures. The slots are ordered once, by the exact cost of changing
// each row of the first assignment. And a search gives up a little beyond the cost of
// the last assignment, which leaves its child a better bound. So it reads only a few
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
	// horizon, times its node's excess, is how far a search goes beyond twice its child's
	// bound. A nearer one makes the searches shorter, but repeats them more often.
	horizon = 0.2
	// foresight, times its excess, is the dearest step that a node's first bounds look at.
	foresight = 0.6
	// drift, times its excess, is what each row may add to a node's rounding.
	drift = 0x1p-50
)

// What a node has for a column in place of a slot.
const (
	unused = -1
	fixed  = 1<<30 - 1
	hidden = 1 << 30 // is added to any of them, while a row that may not take it is read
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

	// bounds is, by slot, the least that its child costs beyond the node. It is exact if
	// the child is solved, and infinite once it has been listed.
	bounds []float64
	placed int32 // the slots before this one keep their places; only the first node has others
	next   int32 // the slot with the lowest bound
}

// slot is a row of a node, with its column.
type slot struct {
	row, column int32
	held, rise  float64 // the column's reduced cost and rise
	banned      banID   // the columns that the row may not take
	solved      bool    // its child's bound is exact
}

// choose finds the slot with the lowest bound, and returns the least excess of its child.
func (n *node) choose() float64 {
	next, least := 0, math.Float64bits(infinity)
	for t, bound := range n.bounds {
		if word := math.Float64bits(bound); word < least { // as in takeNearest
			next, least = t, word
		}
	}
	n.next = int32(next)
	return n.excess + math.Float64frombits(least)
}

// place moves slot k to the end of those that have their places.
func (n *node) place(k int32) {
	t := n.placed
	n.slots[t], n.slots[k], n.bounds[t], n.bounds[k] = n.slots[k], n.slots[t], n.bounds[k], n.bounds[t]
	n.slotOf[n.slots[t].column], n.slotOf[n.slots[k].column] = t, k
	n.slots[t].solved, n.placed = false, t+1
}

// Ranking yields the assignments of a matrix that follow the cheapest.
type Ranking struct {
	solver  *Solver
	first   *Solution
	exact   bool // all the arithmetic is on whole numbers
	table   arcTable
	path    pathSearch
	nodes   []*node
	heap    dueHeap // of the nodes that have children left, by the least excess of one
	answer  Solution
	moved   []int
	scratch expansion
}

// Rank starts from the answer that Solve has just given without an error. The solver
// and its matrix then belong to the ranking.
func (s *Solver) Rank() *Ranking {
	r := &Ranking{solver: s, first: &s.answer, answer: s.answer, table: newArcTable(s)}
	r.answer.Columns, r.answer.Costs = make([]int, s.Rows), make([]float64, s.Rows)
	r.exact = r.table.isWhole() && s.answer.Gap == 0
	r.path, r.moved = newPathSearch(&r.table), make([]int, s.Rows)
	return r
}

// Next returns the next assignment, which is the ranking's own until its next call, or
// nil after the last. Its duals are those of the cheapest, and its gap says how much
// more it costs. It fails with the error of ctx, or returns [ErrBlurred] beside the
// assignment.
func (r *Ranking) Next(ctx context.Context) (*Solution, error) {
	if r.nodes == nil {
		if err := r.table.list(ctx); err != nil {
			return nil, err
		}
		r.open(r.root())
	}
	if err := r.settle(ctx); err != nil || len(r.heap) == 0 {
		return nil, err
	}
	parent := r.nodes[r.heap[0].index]
	n := r.path.follow(parent, parent.next, parent.bounds[parent.next])
	parent.bounds[parent.next] = infinity
	r.reorder()
	r.measure(n)
	r.open(n)
	blur := r.blur(n)
	if blur == 0 {
		return &r.answer, nil
	}
	if err := r.settle(ctx); err != nil {
		return nil, err
	}
	if len(r.heap) > 0 && r.heap[0].due <= n.excess+blur {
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

// settle searches until the heap is empty, or the next child at its top is solved.
func (r *Ranking) settle(ctx context.Context) error {
	for {
		if err := ctx.Err(); err != nil || len(r.heap) == 0 {
			return err
		}
		n := r.nodes[r.heap[0].index]
		if n.next < n.placed && n.slots[n.next].solved {
			return nil
		}
		r.advance(n)
		r.reorder()
	}
}

// advance works on the next slot of n. One without a place is searched as if it were the
// last. Once its bound is exact and still the lowest, the rows of its path get the next
// places, in the path's order: all but the last then have no cheap step to an earlier slot.
func (r *Ranking) advance(n *node) {
	t, last, bound := n.next, n.next, n.bounds[n.next]
	if t >= n.placed {
		last = int32(len(n.slots) - 1)
		if n.slots[t].solved {
			r.path.search(n, t, last, bound)
			for _, column := range r.path.columns(n) {
				if k := n.slotOf[column]; k >= n.placed {
					n.bounds[k] = bound
					n.place(k)
				}
			}
			return
		}
	}
	n.bounds[t], n.slots[t].solved = r.path.search(n, t, last, 2*bound+float64(horizon*n.excess))
}

// reorder moves the node at the top of the heap, whose bounds have changed, to its place.
func (r *Ranking) reorder() {
	top := r.heap[0]
	if top.due = r.nodes[top.index].choose(); top.due < infinity {
		r.heap.replaceFirst(top)
		return
	}
	r.nodes[top.index] = nil
	r.heap.pop()
}

// open bounds the children of a new node, and puts it in the heap.
func (r *Ranking) open(n *node) {
	n.bounds = make([]float64, len(n.slots))
	if n.placed > 0 {
		r.path.bound(n, foresight*n.excess)
	}
	r.nodes = append(r.nodes, n)
	if due := n.choose(); due < infinity {
		r.heap.push(deferred{due: due, index: len(r.nodes) - 1})
	}
}

// measure makes n the answer, and sets its excess from the real costs, so that no
// rounding adds up from node to node.
func (r *Ranking) measure(n *node) {
	excess, first, columns, costs := tally{spilled: r.scratch[:0]}, r.first, r.answer.Columns, r.answer.Costs
	for i, column := range n.columnOf {
		columns[i] = int(column)
		if int(column) >= r.solver.Columns {
			columns[i] = Out
		}
	}
	// The rows that have moved are listed first, without a branch that would be a guess.
	count := 0
	for i, j := range columns {
		r.moved[count] = i
		if j != first.Columns[i] {
			count++
		}
	}
	copy(costs, first.Costs)
	for _, i := range r.moved[:count] {
		costs[i] = r.solver.At(i, columns[i])
		excess.add(costs[i])
		excess.add(-first.Costs[i])
	}
	r.scratch = excess.total()
	n.excess = max(0, r.scratch.up())
	r.answer.Gap = addUp(first.Gap, n.excess)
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
