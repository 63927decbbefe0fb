package dmatch

// The driver: simplify, split, route each part to an engine, and put the
// answers together.

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// Solve finds the best solution of an instance and proves it, or proves that
// there is none. Every solution has been verified. Solve does not change the
// instance, so several calls may share one.
//
// When ctx ends, Solve returns the best solution so far and a true bound, with
// a nil error: the status tells how far it got. It first lets the steps under way end,
// and leaves nothing running. The error for a malformed
// instance matches [graph.ErrInvalid], and that for an [Options.Algorithm] that
// does not apply matches [errors.ErrUnsupported].
func Solve(ctx context.Context, inst Instance, opts Options) (_ Solution, err error) {
	defer parallel.Recover(&err)
	if inst.isByWeight() {
		return solveByWeight(ctx, inst, opts, true)
	}
	s, err := newSeries(ctx, inst, opts)
	if err != nil {
		return Solution{}, err
	}
	return s.optimum(ctx)
}

// solveByWeight is Solve for the weight and the tiebreaks, whatever inst.Objectives says.
// It looks for a conflict only if it explains.
func solveByWeight(ctx context.Context, inst Instance, opts Options, explains bool) (Solution, error) {
	s, err := newSolver(inst, opts)
	if err != nil {
		return Solution{}, err
	}
	if opts.Algorithm == Greedy {
		return s.solveGreedily(ctx)
	}
	if err := s.run(ctx); err != nil {
		return Solution{}, err
	}
	sol, err := s.assemble()
	if err != nil {
		return Solution{}, err
	}
	if sol.Status == Infeasible && explains {
		sol.Conflict = explain(ctx, inst.Graph, s.suspects())
	}
	err = s.attachCertificate(ctx, &sol)
	return sol, err
}

// solver is the state of one call of Solve.
type solver struct {
	inst    Instance
	opts    Options // with the defaults filled in
	sign    graph.Weight
	started time.Time
	start   copies.Counts       // opts.Start, if it is a solution
	memory  *semaphore.Weighted // bytes that DPs running side by side may take
	// probe limits each part to a small, fixed amount of work.
	probe bool
	// packing is how the components are shared among tasks, unless a decomposition is given.
	packing presolve.Packing

	residual *presolve.Residual // nil if the instance is taken whole
	forced   graph.Weight       // the gain of the forced edges
	tasks    []*task
	meter    meter
}

func newSolver(inst Instance, opts Options) (*solver, error) {
	s := &solver{inst: inst, sign: inst.sign(), started: time.Now()}
	if err := inst.validate(); err != nil {
		return nil, err
	}
	if opts.Decomposition != nil {
		if opts.Algorithm != Auto && opts.Algorithm != Treewidth {
			return nil, unsupportedf("the algorithm %v has no use for a tree decomposition", opts.Algorithm)
		}
		if err := opts.Decomposition.Validate(inst.Graph); err != nil {
			return nil, err
		}
		opts.Algorithm = Treewidth
	}
	if !algorithmNames.Has(opts.Algorithm) {
		return nil, unsupportedf("there is no algorithm %d", int(opts.Algorithm))
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	if opts.MemoryLimit <= 0 {
		opts.MemoryLimit = decomp.DefaultMemoryLimit
	}
	if opts.Start != nil {
		start := choice{Edges: opts.Start, Times: opts.StartTimes}
		if _, err := verify(inst.Graph, start); err == nil {
			s.start = start.Counts(inst.Graph)
		}
	}
	s.opts, s.memory = opts, semaphore.NewWeighted(opts.MemoryLimit)
	return s, nil
}

// run leaves in s.tasks the best that the engines achieve.
func (s *solver) run(ctx context.Context) error {
	if err := s.runExact(ctx); err != nil {
		return err
	}
	if s.infeasible() {
		return nil
	}
	open := slices.DeleteFunc(slices.Clone(s.tasks), func(t *task) bool { return t.proved })
	if len(open) == 0 {
		return nil
	}
	for _, t := range open {
		s.open(t)
	}
	s.meter.begin(s)
	greedy, stop := s.prepareGreedy(ctx, slices.Clone(open))
	defer stop()
	if err := s.search(ctx, open); err != nil {
		return err
	}
	if !s.infeasible() && !s.probe {
		s.fallBack(greedy)
	}
	return nil
}

// runExact makes the tasks, and finishes those that go to the factor engine or
// the DP.
func (s *solver) runExact(ctx context.Context) error {
	if ctx.Err() != nil && len(s.inst.Graph.Edges) > instantEdges {
		s.takeWhole(s.unrouted())
		return nil
	}
	// The factor engine copes with forced edges and components by itself, for
	// less than it would cost to copy the graph, unless most vertices have no edges.
	g := s.inst.Graph
	mostlyIsolated := g.Order() > max(4*len(g.Edges), instantEdges)
	if len(s.inst.Tiebreaks) == 0 && s.mayUse(Factor) && !s.probe && !mostlyIsolated {
		t := s.takeWhole(Factor)
		t.folded = g
		if err := s.runFactor(ctx, t, s.opts.Threads); !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, factor.ErrOverflow) {
			return err
		}
	}
	if !s.opts.Certificate { // whose parts must be those that its checker finds
		s.packing = presolve.Sparing
	}
	return s.forEachTask(ctx, func(t *task, threads int) error {
		switch t.engine {
		case Factor:
			err := s.runFactor(ctx, t, threads)
			if errors.Is(err, factor.ErrOverflow) && s.opts.Algorithm == Auto {
				t.engine, err = Search, nil
			}
			return err
		case Treewidth:
			return s.runDP(ctx, t)
		}
		return nil
	})
}

// forEachTask simplifies and splits the instance, routes the parts, and calls do
// for each of the resulting tasks, which it leaves in s.tasks.
func (s *solver) forEachTask(ctx context.Context, do func(t *task, threads int) error) error {
	s.tasks, s.residual = nil, presolve.Propagate(s.inst.Graph)
	if s.residual.Failed != presolve.NoRow {
		return nil
	}
	s.forced = s.sign * s.residual.ForcedEdges().Weigh(s.inst.Graph)
	packing := s.packing
	if s.opts.Decomposition != nil {
		packing = presolve.Together
	}
	parts := s.residual.Split(packing)
	tasks := make([][]*task, len(parts))
	err := inParallel(s.opts.Threads, len(parts), func(i int) int { return len(parts[i].Graph.Edges) }, func(i, threads int) (err error) {
		tasks[i], err = s.route(ctx, parts[i], threads)
		for _, t := range tasks[i] {
			if err == nil {
				err = do(t, threads)
			}
		}
		return err
	})
	s.tasks = slices.Concat(tasks...)
	return err
}

// takeWhole makes the instance, as it stands, the one task.
func (s *solver) takeWhole(engine Algorithm) *task {
	s.tasks = []*task{{Part: presolve.Whole(s.inst.Graph), route: route{engine: engine}}}
	return s.tasks[0]
}

// open gives an unfinished task its first bound, and the warm start.
func (s *solver) open(t *task) {
	t.bound, t.bounded = roughBound(t.Graph, s.sign), true
	if s.start != nil {
		t.offer(shareOf(t.Part, s.start), s.sign)
	}
}

func (s *solver) infeasible() bool {
	return s.residual != nil && s.residual.Failed != presolve.NoRow || slices.ContainsFunc(s.tasks, (*task).infeasible)
}

// total returns the score of the whole instance.
func (s *solver) total() score {
	sum := score{true, s.forced, s.forced}
	for _, t := range s.tasks {
		sum = score{sum.found && t.found, sum.gain + t.gain, sum.bound + t.bound}
	}
	return sum
}

// assemble puts the tasks' answers together, and verifies the result.
func (s *solver) assemble() (Solution, error) {
	sol := Solution{Algorithm: max(s.opts.Algorithm, Factor), Counters: s.counters(), Methods: s.methods()}
	for _, t := range s.tasks {
		sol.Algorithm = max(sol.Algorithm, t.engine)
	}
	if s.infeasible() {
		sol.Status = Infeasible
		return sol, nil
	}
	total := s.total()
	sol.Bound = s.sign * total.bound
	if total.found {
		chosen := s.chosen()
		sol.Status, sol.Edges, sol.Times, sol.Weight = Optimal, chosen.Edges, chosen.Times, s.sign*total.gain
		if slices.ContainsFunc(s.tasks, func(t *task) bool { return !t.proved }) {
			sol.Status = Feasible
		}
		if weight, err := verify(s.inst.Graph, chosen); err != nil {
			return Solution{}, fmt.Errorf("internal error: the answer of the algorithm %v is no solution: %v", sol.Algorithm, err)
		} else if weight != sol.Weight || total.gain > total.bound {
			return Solution{}, fmt.Errorf("internal error: the answer of the algorithm %v weighs %d, but claims %d and the bound %d", sol.Algorithm, weight, sol.Weight, sol.Bound)
		}
		sol.Worst = s.inst.worstWeight(chosen)
	}
	if s.opts.Progress != nil {
		s.opts.Progress(Progress{sol.Found(), sol.Weight, sol.Bound})
	}
	return sol, nil
}

func (s *solver) counters() Counters {
	var c Counters
	if s.residual == nil {
		return c
	}
	c.Forced, c.Impossible = s.residual.Forced, s.residual.Impossible
	for _, t := range s.tasks {
		c.Components += t.Components
		c.Nodes += t.nodes
		c.Work += t.spent
		if t.engine == Treewidth {
			c.Width = max(c.Width, t.cost.Width)
		}
	}
	return c
}

// chosen returns the forced edges and those of all tasks, in order.
func (s *solver) chosen() choice {
	if len(s.tasks) == 1 && s.tasks[0].IsWhole() && slices.IsSorted(s.tasks[0].chosen.Edges) {
		return s.tasks[0].chosen
	}
	counts := make(copies.Counts, len(s.inst.Graph.Edges))
	if s.residual != nil {
		for id, times := range s.residual.ForcedEdges().All() {
			counts[id] = int32(times)
		}
	}
	for _, t := range s.tasks {
		for id, times := range t.chosen.All() {
			counts[t.Edge(id)] = int32(times)
		}
	}
	return counts.Choice()
}
