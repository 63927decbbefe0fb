package dmatch

// The choice of an engine for each part, by predicted cost.
//
// The factor engine is polynomial, and takes whatever it applies to. The DP's
// cost is known beforehand and the search's is not, so the DP goes first where
// it is about as cheap as the search can ever be. Where it is dearer but
// affordable, the search gets a share of that cost to try, and the DP finishes
// the part if it fails. A batch that an engine declines is taken apart.
//
// The DP and the search take or leave each edge, so they see an edge with a capacity as
// so many copies. Where those would be too many, package cases does the search's job.

import (
	"context"
	"errors"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch/internal/cases"
	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// The DP's work, which is in about nanoseconds, for each edge of a part.
const (
	cheapDP      = 10e3
	affordableDP = 5e6
)

// copyCost says when copies are worth making. It bears on the time that a solve takes, and
// never on its answer.
var copyCost = struct {
	// Copies cost little up to so many for each edge, and so many more.
	cheapPerEdge, spare int64
	// bytes is about the memory that the search takes for each.
	bytes int64
}{4, 4096, 4096}

// route is the choice of an engine.
type route struct {
	engine Algorithm
	folded *graph.Graph // the part with one objective, or nil if they do not fold
	// plan is set for the DP, and for a search that has the DP to fall back on,
	// until it is run.
	plan *decomp.Plan
	cost decomp.Cost
	// byCases says that the capacities are too large for copies.
	byCases bool
	// notFactor and notTreewidth say why those engines declined.
	notFactor, notTreewidth error
}

func unsupportedf(format string, args ...any) error {
	return errkind.Errorf(errors.ErrUnsupported, format, args...)
}

var (
	errNoFold    = unsupportedf("the tiebreaks do not fit into one weight, and the DP takes only one")
	errTheGaps   = unsupportedf("a domain has gaps that the factor engine cannot take")
	errTheCopies = unsupportedf("it decides each use of an edge by itself, and the capacities allow too many")
)

func (s *solver) mayUse(engine Algorithm) bool {
	return s.opts.Algorithm == Auto || s.opts.Algorithm == engine
}

// unrouted returns the engine of a task that the time ran out on before it had one.
func (s *solver) unrouted() Algorithm {
	if s.opts.Algorithm == Auto {
		return Search
	}
	return s.opts.Algorithm
}

// route returns a part as one task or, if it is a batch that no engine takes,
// one for each component.
func (s *solver) route(ctx context.Context, p presolve.Part, threads int) ([]*task, error) {
	t := &task{Part: p, route: route{engine: Search, byCases: s.needsCases(p.Graph)}}
	if s.opts.Algorithm != Search {
		t.folded = s.inst.fold(p)
	}
	mayHideFactor := p.Components > 1 && p.Class != presolve.General && s.mayUse(Factor)
	if s.mayUse(Factor) && s.tryFactor(t) || s.mayUse(Treewidth) && !mayHideFactor && s.tryDP(ctx, t, threads) {
		return []*task{t}, nil
	}
	if ctx.Err() != nil && s.opts.Algorithm != Factor {
		t.engine = s.unrouted()
		return []*task{t}, nil
	}
	if p.Components > 1 && s.opts.Decomposition == nil {
		var tasks []*task
		for _, component := range p.Separate() {
			one, err := s.route(ctx, component, threads)
			if err != nil {
				return nil, err
			}
			tasks = append(tasks, one...)
		}
		return tasks, nil
	}
	switch s.opts.Algorithm {
	case Factor:
		return nil, s.whyNotFactor(t)
	case Treewidth:
		return nil, t.notTreewidth
	}
	return []*task{t}, nil
}

// needsCases reports whether cases are likely to be quicker than copies. They are slow on
// groups that they cannot keep, so there copies go as far as the memory allows.
func (s *solver) needsCases(g *graph.Graph) bool {
	count := copies.Count(g)
	if count <= copyCost.cheapPerEdge*int64(len(g.Edges))+copyCost.spare {
		return false
	}
	return count > s.opts.MemoryLimit/copyCost.bytes || cases.KeepsGroups(g)
}

// tryFactor routes t to the factor engine, if that applies.
func (s *solver) tryFactor(t *task) bool {
	switch {
	case t.Class != presolve.Polynomial && t.Graph.HasCapacities():
		t.notFactor = factor.Applies(t.Graph) // a gap may lie beyond what is usable
	case t.Class == presolve.General:
		t.notFactor = errTheGaps
	case t.Class == presolve.Grouped:
		t.notFactor = factor.Applies(t.Graph)
	}
	if t.notFactor == nil {
		t.engine = Factor
	}
	return t.notFactor == nil
}

// whyNotFactor returns t.notFactor in the instance's own names.
func (s *solver) whyNotFactor(t *task) error {
	if err := factor.Applies(t.Named(s.inst.Graph)); err != nil {
		return err
	}
	return t.notFactor
}

// tryDP routes t to the DP if that is cheap or was asked for. Otherwise it may
// leave a plan to fall back on.
func (s *solver) tryDP(ctx context.Context, t *task, threads int) bool {
	if t.folded == nil {
		t.notTreewidth = errNoFold
		return false
	}
	if t.byCases && s.opts.Algorithm != Treewidth {
		t.notTreewidth = errTheCopies
		return false
	}
	opts := decomp.SolveOptions{
		Minimize: s.inst.Minimize, MemoryLimit: s.opts.MemoryLimit, Seed: s.opts.Seed, TieSeed: s.opts.tieSeed(),
		Threads: threads,
	}
	cheap := cheapDP * float64(copies.Count(t.Graph))
	switch {
	case s.opts.Algorithm == Treewidth:
		opts.Decomposition = restrictTo(t.Part, s.opts.Decomposition, s.inst.Graph.Order())
	case t.Components > 1 || s.probe:
		opts.WorkLimit = cheap
	default:
		opts.WorkLimit = affordableDP * float64(t.size())
	}
	t.plan, t.notTreewidth = decomp.NewPlan(ctx, t.folded, opts)
	if t.notTreewidth != nil {
		return false
	}
	t.cost = t.plan.Cost()
	if t.cost.Work <= cheap || s.opts.Algorithm == Treewidth {
		t.engine = Treewidth
	}
	return t.engine == Treewidth
}

// restrictTo turns a decomposition of an instance of n vertices into one of a
// part. It passes nil through.
func restrictTo(p presolve.Part, d *decomp.Decomposition, n int) *decomp.Decomposition {
	if d == nil || p.IsWhole() {
		return d
	}
	local := make([]graph.Vertex, n) // from 1
	for i, v := range p.Vertices {
		local[v] = graph.Vertex(i + 1)
	}
	bags := make([][]graph.Vertex, len(d.Bags))
	for i, bag := range d.Bags {
		for _, v := range bag {
			if local[v] > 0 {
				bags[i] = append(bags[i], local[v]-1)
			}
		}
	}
	return &decomp.Decomposition{Bags: bags, Links: d.Links}
}

func (s *solver) factorOptions(threads int) factor.Options {
	return factor.Options{Minimize: s.inst.Minimize, Threads: threads, Seed: s.opts.tieSeed()}
}

// runFactor solves t by the factor engine, unless ctx ends first. One folded solve is
// quicker than one for each objective.
func (s *solver) runFactor(ctx context.Context, t *task, threads int) error {
	var res factor.Solution
	var err error
	if t.folded != nil {
		res, err = factor.Solve(ctx, t.folded, s.factorOptions(threads))
	}
	inOrder := t.folded == nil || (t.folded != t.Graph && errors.Is(err, factor.ErrOverflow))
	if inOrder {
		res, err = factor.SolveInOrder(ctx, t.Graph, s.factorOptions(threads), s.inst.allTiebreaksOf(t.Part)...)
	}
	if none, ok := errors.AsType[*factor.InfeasibleError](err); ok {
		t.proved, t.proof = true, none.Certificate
		t.record(Factor.String(), 0, t.score)
		return nil
	}
	if err != nil {
		return unlessEnded(ctx, err)
	}
	defer t.record(Factor.String(), 0, t.score)
	t.settle(choice{Edges: res.Edges, Times: res.Times}, s.sign)
	if s.opts.Certificate && (inOrder || len(s.inst.Tiebreaks) == 0) {
		t.proof = res.Certificate
	}
	return nil
}

// runDP solves t by its plan, unless ctx ends first.
func (s *solver) runDP(ctx context.Context, t *task) error {
	bytes := min(int64(t.cost.Bytes), s.opts.MemoryLimit)
	if err := s.memory.Acquire(ctx, bytes); err != nil {
		return unlessEnded(ctx, err)
	}
	defer s.memory.Release(bytes)
	res, err := t.plan.Solve(ctx)
	t.plan = nil
	if err != nil {
		return unlessEnded(ctx, err)
	}
	defer t.record(Treewidth.String(), int64(t.cost.Work), t.score)
	t.engine, t.proved = Treewidth, true
	if res.Feasible {
		t.settle(choice{Edges: res.Edges, Times: res.Times}, s.sign)
	}
	return nil
}

// unlessEnded returns err, unless it only says that ctx has ended.
func unlessEnded(ctx context.Context, err error) error {
	if ended := ctx.Err(); ended != nil && errors.Is(err, ended) {
		return nil
	}
	return err
}
