package dmatch

// Questions that take a series of solves, and the objectives other than the weight alone.

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch/internal/stats"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// series runs solves under one limit on time and one on work.
type series struct {
	inst     Instance
	opts     Options
	deadline time.Time // of the search, or zero
	// counters are those of the first solve, with the nodes and the work of all.
	counters  Counters
	methods   stats.Table
	algorithm Algorithm // the most general so far
	begun     bool
}

func newSeries(ctx context.Context, inst Instance, opts Options) (*series, error) {
	checked, err := newSolver(inst, opts)
	if err != nil {
		return nil, err
	}
	s := &series{inst: inst, opts: checked.opts, algorithm: max(checked.opts.Algorithm, Factor)}
	if checked.start == nil {
		s.opts.Start, s.opts.StartTimes = nil, nil
	}
	if deadline, ok := searchDeadline(ctx, opts, checked.started); ok {
		s.deadline = deadline
	}
	return s, nil
}

func (s *series) mayUseFactor() bool { return s.opts.Algorithm == Auto || s.opts.Algorithm == Factor }

func (s *series) factorOptions(minimize bool) factor.Options {
	return factor.Options{Minimize: minimize, Threads: s.opts.Threads, Seed: s.opts.tieSeed()}
}

// optimum is Solve for the series' instance. It has to be the first question.
func (s *series) optimum(ctx context.Context) (Solution, error) {
	inst := s.inst
	if slices.Contains(inst.Objectives, ByBottleneck) {
		return s.optimumByBottleneck(ctx)
	}
	if sol, ok, err := s.largestByFactor(ctx); ok {
		if err == nil {
			err = s.attachCertificate(ctx, &sol)
		}
		return sol, err
	}
	sol, err := solveByWeight(ctx, inst.summed(inst.order(), inst.Tiebreaks, 0), s.opts, true)
	if err != nil {
		return Solution{}, err
	}
	s.count(sol)
	sol.Certificate.restate(inst)
	return s.restate(sol), nil
}

// factorObjective returns the factor engine's own name for the objectives, if it has one.
func (inst Instance) factorObjective() (_ factor.Objective, ok bool) {
	switch order := inst.order(); {
	case len(inst.Tiebreaks) > 0:
	case slices.Equal(order, []Objective{ByWeight}):
		return factor.ByWeight, true
	case slices.Equal(order, []Objective{BySize}):
		return factor.BySize, true
	case slices.Equal(order, []Objective{BySize, ByWeight}):
		return factor.BySizeThenWeight, true
	}
	return 0, false
}

// largestByFactor lets the factor engine put size first by itself, which spares copies of the
// graph. It reports false if that gives no answer, whatever the cause: the general way has the
// words or the fallback for each.
func (s *series) largestByFactor(ctx context.Context) (_ Solution, ok bool, _ error) {
	opts := s.factorOptions(s.inst.Minimize)
	opts.Objective, ok = s.inst.factorObjective()
	if !ok || opts.Objective == factor.ByWeight || !s.mayUseFactor() {
		return Solution{}, false, nil
	}
	best, err := factor.Solve(ctx, s.inst.Graph, opts)
	if err != nil {
		return Solution{}, false, nil //nolint:nilerr // see above
	}
	s.methods.Add(stats.Method{Name: Factor.String(), Solutions: 1})
	sol, err := s.proved(choice{Edges: best.Edges, Times: best.Times})
	if err == nil {
		s.report(sol)
	}
	return sol, true, err
}

// proved verifies a choice that is known to be the best, and returns it as a solution.
func (s *series) proved(c choice) (Solution, error) {
	if _, err := verify(s.inst.Graph, c); err != nil {
		return Solution{},
			fmt.Errorf("internal error: the answer of the algorithm %v is no solution: %v", s.algorithm, err)
	}
	return s.restate(Solution{Status: Optimal, Edges: c.Edges, Times: c.Times}), nil
}

// restate fills in what a solution's edges amount to in the series' instance. Its bound is
// of the first objective already, unless it is optimal.
func (s *series) restate(sol Solution) Solution {
	sol.Objective, sol.Algorithm, sol.Counters = s.inst.order()[0], s.algorithm, s.counters
	sol.Methods = exported(s.methods)
	sol.Weight, sol.Worst = sol.choice().Weigh(s.inst.Graph), s.inst.worstWeight(sol.choice())
	if sol.Status == Optimal {
		sol.Bound = sol.value()
	}
	if sol.Objective != ByWeight {
		sol.Guarantee = 0
	}
	return sol
}

func (s *series) report(sol Solution) {
	if s.opts.Progress != nil && sol.Status != Infeasible {
		s.opts.Progress(Progress{sol.Found(), sol.value(), sol.Bound})
	}
}

// attachCertificate gives an optimum its certificate, if that is asked for and can be finished.
func (s *series) attachCertificate(ctx context.Context, sol *Solution) (err error) {
	if s.opts.Certificate && sol.Status == Optimal {
		sol.Certificate, err = certify(ctx, s.inst, sol.choice(), s.opts)
	}
	if err != nil {
		return fmt.Errorf("internal error: the answer is called optimal, but %v", err)
	}
	return nil
}

func (s *series) count(sol Solution) {
	s.countMethods(sol.Methods)
	if s.begun {
		s.counters.Nodes += sol.Counters.Nodes
		s.counters.Work += sol.Counters.Work
	} else {
		s.counters = sol.Counters
	}
	s.begun, s.algorithm = true, max(s.algorithm, sol.Algorithm)
}

// later returns the options of a further solve, with what is left of the limits.
func (s *series) later() Options {
	opts := s.opts
	opts.Gap, opts.Progress, opts.Certificate, opts.Start, opts.StartTimes = 0, nil, false, nil, nil
	if !s.deadline.IsZero() {
		opts.SearchLimit = max(1, time.Until(s.deadline))
	}
	if opts.WorkLimit > 0 {
		opts.WorkLimit = max(1, opts.WorkLimit-s.counters.Work)
	}
	return opts
}

// solveIn optimises some sums within a region, from a solution there unless start is nil. The
// result has only a status, edges, times and a bound.
func (s *series) solveIn(ctx context.Context, sums Instance, r region, start *choice) (Solution, error) {
	if r.isVoid() {
		return Solution{Status: Infeasible}, nil
	}
	rest, opts := r.remainderOf(sums), s.later()
	if start != nil {
		projected := rest.project(start.Counts(sums.Graph))
		opts.Start, opts.StartTimes = projected.Edges, projected.Times
	}
	sol, err := solveByWeight(ctx, rest.Instance, opts, false)
	if err != nil {
		return Solution{}, err
	}
	s.count(sol)
	lifted := Solution{Status: sol.Status, Bound: sol.Bound}
	if sol.Status != Infeasible {
		lifted.Bound += r.least.Choice().Weigh(sums.Graph)
	}
	if sol.Found() {
		c := rest.lift(sol.choice())
		lifted.Edges, lifted.Times = c.Edges, c.Times
	}
	return lifted, nil
}

// attains reports whether sol has found a solution that is as good in some sums as a target.
func attains(sol Solution, sums Instance, target []graph.Weight) bool {
	return sol.Found() && slices.Compare(sums.gains(sol.choice()), target) >= 0
}

// fallsShort reports whether sol proves that nothing attains a target, given that it does not.
func fallsShort(sol Solution, sums Instance, target []graph.Weight) bool {
	return sol.Status == Optimal || sol.Status == Infeasible || sums.sign()*sol.Bound < target[0]
}
