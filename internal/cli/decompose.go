package cli

import (
	"context"
	"io"
	"math"
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/cli/result"
)

// bagsPerEdge is kept back from a time limit for each edge, to list and write the bags.
const bagsPerEdge = 300 * time.Nanosecond

// Decomposing is the flags of the search for a tree decomposition.
type Decomposing struct {
	TimeLimit *Duration `help:"Keep improving for this long (90, 1.5s, 10m), or until the width is proved optimal; 0 means no limit. Without it, a fixed effort is spent." placeholder:"TIME" short:"t"`
	Threads   uint16    `help:"Cores to use; all by default." placeholder:"N"`
	Seed      uint64    `help:"Seed of the random choices." placeholder:"N"`
}

// Decompose searches as the flags say. Ctrl-C ends that with the best so far.
func (d Decomposing) Decompose(env *Env, g *graph.Graph) (result.Decomposition, error) {
	opts := decomp.Options{Seed: d.Seed, Threads: int(d.Threads)}
	if d.TimeLimit != nil && *d.TimeLimit == 0 {
		opts.TimeLimit = math.MaxInt64
	} else if d.TimeLimit != nil {
		left := time.Duration(*d.TimeLimit) - time.Since(env.Started) - time.Duration(len(g.Edges))*bagsPerEdge
		opts.TimeLimit = max(left, readingGrace/3)
	}
	ctx, done := env.Interruptible(context.Background())
	defer done()
	found, err := decomp.Decompose(ctx, g, opts)
	return result.Decomposition{Graph: g, Result: found}, err
}

// WriteDecomposition writes d where and how o says. Unless that shows the
// verdict, it goes to standard error.
func (o Output) WriteDecomposition(env *Env, d result.Decomposition) error {
	err := env.Write(o.Path, func(w io.Writer) error { return d.Write(w, o.Format) })
	if err == nil && !env.Quiet && (o.Format != "text" || !isStandard(o.Path)) {
		env.tell(d.Verdict())
	}
	return err
}
