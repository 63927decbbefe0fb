package lagrange

// The split and its prices, for someone who is to compute the bound again.

import "github.com/gfactor/gfactor/internal/algo/program"

// EachBlockRow calls visit for each row that is kept whole, with the row of its block.
func (r *Relaxation) EachBlockRow(visit func(row, top program.Row)) {
	for i := range r.blocks {
		b := &r.blocks[i]
		b.eachRow(func(row program.Row, _, _ int32) { visit(row, b.row) })
	}
}

// EachItem calls visit for each column of each block, with its reduced cost there. A
// column's reduced costs sum to its weight less the prices of its dualised rows.
func (r *Relaxation) EachItem(visit func(top program.Row, c program.Col, reducedCost float64)) {
	for i := range r.blocks {
		b := &r.blocks[i]
		for j := b.first; j < b.end; j++ {
			visit(b.row, r.items[j].col, r.reducedCost(&r.items[j]))
		}
	}
}
