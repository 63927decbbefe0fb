package dp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/elimination"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Options steer planning. The plan does not depend on Threads, which must be
// positive.
type Options struct {
	Limits
	// Order is an elimination order of all the rows to use. If it is nil, the
	// cheapest of several is used.
	Order   []graph.Vertex
	Seed    uint64
	Threads int
	// TieSeed, unless it is 0, draws which of several optima is found.
	TieSeed uint64
}

// Plan is a way to solve one program, with its cost known.
type Plan struct {
	instance *instance // nil if some row can never be satisfied
	layout   *layout
	options  Options
	order    []graph.Vertex
}

// Order returns the rows in the order in which the plan eliminates them. It is nil if
// some row can never be satisfied.
func (p *Plan) Order() []graph.Vertex { return p.order }

// Cost returns what solving is predicted to take.
func (p *Plan) Cost() Cost { return p.layout.Cost }

type instance struct {
	*program.Program
	rows      []row
	spareBits uint8 // that the weights leave free in an entry, or 0 if too few
}

// planner tries orders for as long as that is cheap beside what it could save.
type planner struct {
	instance
	Options
	ctx   context.Context
	meter *elimination.Meter // counts all effort, and has no limit
	// hope is the most that a plan may cost for a search near it to be worthwhile.
	hope      Limits
	best      *layout              // within hope
	cheapest  elimination.Ordering // that best comes from
	narrowest elimination.Ordering
}

const (
	minSpareBits  = 24
	minHalvedCols = 256
	firstSweep    = 8 // the width up to which a sweep is tried before anything else
	// A plan that is within these factors of the limits may yet be brought under them.
	workHope, bytesHope = 32, 4096
)

// How much effort planning may take.
const (
	planningShare   = 8     // one part in so many of the plan's work
	limitShare      = 1000  // and of the limit on work: its caller has other ways to try
	rescueEffort    = 300e6 // for a plan beyond the limits
	firstRefinement = 8000  // in the first round, for each vertex and each end of an edge
	cheapenShare    = 4     // annealing for table size gets one part in so many of a round
)

// NewPlan finds a plan within the limits, or returns a [*Refusal]. It does not
// apply to a program with floors.
func NewPlan(ctx context.Context, p *program.Program, opts Options) (*Plan, error) {
	if len(p.ObjectiveConstraints) > 0 {
		return nil, fmt.Errorf("the dynamic program takes no side constraints: %w", errors.ErrUnsupported)
	}
	opts.Bytes = min(opts.Bytes, MaxBytes)
	rows, feasible := newRows(p)
	if !feasible {
		return &Plan{layout: &layout{}}, nil
	}
	pl := planner{
		instance: instance{p, rows, spareBits(p.Weights)}, Options: opts, ctx: ctx,
		meter: elimination.NewMeter(ctx, elimination.Unlimited), hope: Limits{opts.Work * workHope, opts.Bytes * bytesHope},
	}
	if opts.Order != nil {
		pl.try(elimination.Ordering{Vertices: opts.Order})
	} else {
		pl.explore()
	}
	complete := pl.best != nil
	if !complete {
		pl.best, complete = pl.describe()
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case !complete || !opts.allow(pl.best.Cost):
		return nil, &Refusal{pl.best.Cost, !complete}
	}
	return &Plan{&pl.instance, pl.best, opts, pl.cheapest.Vertices}, nil
}

func spareBits(weights []graph.Weight) uint8 {
	var total graph.Weight
	for _, w := range weights {
		total += max(w, -w)
	}
	if spare := bits.TrailingZeros64(-leastFeasible) - bits.Len64(uint64(total)); spare >= minSpareBits {
		return uint8(spare)
	}
	return 0
}

// rowGraph joins the rows that share a column, unless they are loose. Of a column
// that is too wide by itself it keeps just enough rows to show that.
func (pl *planner) rowGraph() *elimination.Graph {
	edges, most := make([][2]graph.Vertex, 0, pl.Cols()), pl.maxWidth()+2
	m := merger{rows: pl.rows}
	for c := range program.Col(pl.Cols()) {
		axes, _ := m.columnShape(pl.Uses(c))
		for i, x := range axes[:min(len(axes), most)] {
			for _, y := range axes[:i] {
				edges = append(edges, [2]graph.Vertex{graph.Vertex(x.row), graph.Vertex(y.row)})
			}
		}
	}
	return elimination.NewGraph(pl.Rows(), edges)
}

// explore goes from the quickest heuristics to the slowest.
func (pl *planner) explore() {
	g, maxWidth := pl.rowGraph(), pl.maxWidth()
	consider := func(o elimination.Ordering, widest int) {
		if o.Width <= widest {
			pl.try(o)
		}
	}
	consider(elimination.Sweep(g, min(maxWidth, firstSweep), pl.meter), min(maxWidth, firstSweep))
	if pl.best != nil && pl.allow(pl.best.Cost) && pl.best.Work < planningShare*float64(pl.meter.Spent()) {
		return
	}
	consider(elimination.MinDegree(g, maxWidth, pl.meter), maxWidth)
	if pl.best != nil {
		maxWidth = min(maxWidth, 2*pl.best.Width)
	}
	if maxWidth > firstSweep {
		consider(elimination.Sweep(g, maxWidth, pl.meter), maxWidth)
	}
	if pl.narrowest.Vertices == nil && math.IsInf(pl.Work, 1) {
		pl.narrowest = elimination.MinDegree(g, g.Order(), elimination.NewMeter(pl.ctx, rescueEffort))
	}
	pl.refine(g)
}

// refine looks for cheaper orders, with more effort in each round, for as long as
// the budget lasts. That shrinks as the plan gets cheaper. Neither width nor table
// size foretells the cost of the joins, so many different orders are costed.
func (pl *planner) refine(g *elimination.Graph) {
	effort := firstRefinement * int64(1+g.Size())
	if pl.budget() < effort {
		return
	}
	rng, states := rand.New(rand.NewPCG(pl.Seed, 0)), make([]int32, len(pl.rows))
	for i, r := range pl.rows {
		states[i] = 1
		if !r.loose {
			states[i] = r.layer(r.total / 2).size
		}
	}
	cheapen := func(o elimination.Ordering) {
		pl.try(elimination.Cheapen(g, o, states, effort/cheapenShare, rng, pl.Threads, pl.meter))
	}
	for ; pl.budget() >= effort && pl.meter.Spend(0); effort += effort / 2 {
		meter := elimination.NewMeter(pl.ctx, effort)
		narrow, _ := elimination.Search(g, elimination.Trivial(g), 0, rng.Uint64(), pl.Threads, meter)
		pl.meter.Spend(int(meter.Spent()))
		if narrow.Width <= 2*pl.best.Width {
			pl.try(narrow)
			cheapen(narrow)
		}
		cheapen(pl.cheapest)
	}
}

// budget returns the effort that is left for planning.
func (pl *planner) budget() int64 {
	if pl.best == nil {
		return 0
	}
	effort := min(pl.best.Work/planningShare, pl.Work/limitShare)
	if !pl.allow(pl.best.Cost) {
		effort = min(effort, rescueEffort)
	}
	return int64(min(effort, math.MaxInt64/4)) - pl.meter.Spent()
}

// try keeps the plan for an order if it is the best so far.
func (pl *planner) try(o elimination.Ordering) {
	if pl.narrowest.Vertices == nil || o.Width <= pl.narrowest.Width {
		pl.narrowest = o
	}
	t := newTree(pl.Program, pl.rows, o.Vertices)
	pl.meter.Spend(15 * (pl.Cols() + pl.Rows()))
	if pl.Cols() >= minHalvedCols {
		// Halving pays unless the last join, which one core does, is dear.
		l, complete := pl.keep(o, t.schedule(true))
		if complete && l.lastWork*planningShare < l.Work || !complete && l.walked < len(l.steps)/4 {
			return
		}
	}
	pl.keep(o, t.schedule(false))
}

func (pl *planner) keep(o elimination.Ordering, steps []step) (l *layout, complete bool) {
	limits := pl.hope
	if pl.best != nil && pl.allow(pl.best.Cost) {
		limits = Limits{pl.best.Work, pl.Bytes}
	}
	l, complete = pl.predict(steps, limits, pl.meter)
	if complete && (pl.best == nil || pl.allow(l.Cost) || l.Work < pl.best.Work) {
		pl.best, pl.cheapest = l, o
	}
	return l, complete
}

// describe costs the narrowest order, however dear, as far as a little effort goes.
func (pl *planner) describe() (l *layout, complete bool) {
	o := pl.narrowest
	if o.Vertices == nil {
		return &layout{Cost: leastCost(pl.maxWidth() + 1)}, false
	}
	limits := pl.hope
	if math.IsInf(pl.Work, 1) {
		limits.Bytes = math.MaxFloat64 / (1 << 64)
	}
	l, complete = pl.predict(newTree(pl.Program, pl.rows, o.Vertices).schedule(false), limits, elimination.NewMeter(pl.ctx, rescueEffort))
	if least := leastCost(pl.maxWidth() + 1); !complete && pl.allow(l.Cost) {
		l.Cost = least
	}
	return l, complete
}
