package search

// Finishing a solution once every gap is decided.

import (
	"context"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/cut"
	"github.com/gfactor/gfactor/internal/program"
)

// complete returns a good solution of a program whose rows are intervals, or nil,
// and the work that it took. A network is solved exactly.
func complete(ctx context.Context, p *program.Program, prices []float64, least graph.Weight) (chosen []bool, work int64) {
	if n, ok := asNetwork(p); ok {
		return n.solve(ctx, prices)
	}
	res := cut.Solve(ctx, p, cut.Options{Least: least, HasLeast: true, Prices: prices, Threads: 1, Work: 100_000 + 3000*int64(p.Size())})
	return res.Chosen, res.Work
}
