// Package cut solves a program exactly, by branch and cut on its linear relaxation.
//
// Floating point only guides. Each bound that prunes or fixes is recomputed in
// integers, each cut is derived in integers, and each solution is checked, so a
// numerical failure costs time and never truth. The outcome does not depend on
// the number of threads. See docs/branch-and-cut.md.
package cut

import (
	"cmp"
	"context"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/program"
)

const defaultMemory = 512 << 20

// Options steer a search. The zero value searches to the end.
type Options struct {
	// If HasLeast is set, only solutions that weigh Least or more are wanted.
	Least    graph.Weight
	HasLeast bool
	// Hint is a good choice of columns. It need not be a solution, nor reach Least.
	Hint []bool
	// Prices are near-optimal dual prices, by row and then by floor: a column's
	// reduced weight is its weight less the sum of coefficient times price.
	Prices []float64
	// Work limits the search, in rough nanoseconds that are counted alike on every
	// run. 0 means no limit.
	Work int64
	// Threads is 1 to keep to one core.
	Threads int
	Seed    uint64
	// MemoryLimit is the bytes of open nodes beyond which the search goes
	// depth-first. 0 means 512 MB.
	MemoryLimit int64
	// Enough ends the search when it returns true for a solution and the bound.
	Enough func(weight, bound graph.Weight) bool
	// Progress hears of each better solution or bound. Calls never overlap.
	Progress func(found bool, weight, bound graph.Weight)
}

// Result is the state of a search.
type Result struct {
	// Found says that Chosen is a wanted solution, of the given Weight.
	Found  bool
	Chosen []bool
	// No wanted solution weighs more than Bound.
	Weight, Bound graph.Weight
	// Proved says that no wanted solution is better than Chosen, or, if none was
	// found, that there is none.
	Proved      bool
	Nodes, Work int64
}

// Solve returns the heaviest solution of p, or the best that it finds before its
// work or ctx ends.
func Solve(ctx context.Context, p *program.Program, opts Options) Result {
	s := New(ctx, p, opts)
	s.clock.alarm, s.clock.resume = cmp.Or(opts.Work, far), func() bool { return false }
	s.search()
	return s.result()
}

// Solver is a search that runs in instalments. It needs [Solver.Close].
type Solver struct {
	program     *program.Program
	opts        Options
	formulation formulation
	clock       clock
	top         task
	state       Result

	// The search's goroutine and its caller take turns through these.
	paused, proceed chan bool
	ended           bool
}

// New prepares a search, for which opts.Work is ignored.
func New(ctx context.Context, p *program.Program, opts Options) *Solver {
	s := &Solver{program: p, opts: opts, clock: clock{ctx: ctx}}
	f, feasible := formulate(p)
	f.perturb(opts.Seed)
	s.formulation, s.clock.now = f, int64(30*p.Size())
	s.top = task{model: f.model, notify: s.notify}
	s.top.setting = setting{clock: &s.clock, deadline: far, lanes: laneCount, serial: opts.Threads == 1, memory: cmp.Or(opts.MemoryLimit, defaultMemory), seed: opts.Seed}
	if s.top.need, s.top.bound = f.extremes(); !feasible {
		s.top.bound = s.top.need - 1
	}
	if opts.HasLeast {
		s.Raise(opts.Least)
	}
	if feasible && opts.Hint != nil {
		s.top.hint = f.complete(opts.Hint)
	}
	if feasible && opts.Prices != nil {
		s.top.prices = f.prices(opts.Prices)
	}
	return s
}

// Run searches on for about so much work, or to the end if that is 0.
func (s *Solver) Run(work int64) Result {
	if s.ended {
		return s.result()
	}
	s.clock.alarm = s.clock.now + min(cmp.Or(work, far), far/2)
	if s.paused == nil {
		s.paused, s.proceed = make(chan bool), make(chan bool)
		s.clock.resume = func() bool {
			s.paused <- true
			return <-s.proceed
		}
		go func() {
			s.search()
			close(s.paused)
		}()
	} else {
		s.proceed <- true
	}
	s.ended = !<-s.paused
	return s.result()
}

// Raise, between runs, drops the solutions lighter than least from those wanted.
func (s *Solver) Raise(least graph.Weight) { s.top.need = max(s.top.need, min(int64(least), far)) }

// Close ends the search and frees its goroutines.
func (s *Solver) Close() {
	if s.paused != nil && !s.ended {
		s.proceed <- false
		<-s.paused
	}
	s.ended = true
}

func (s *Solver) search() {
	if s.top.offer(s.top.hint); s.top.unfinished() {
		s.top.solveFresh()
	}
}

// notify follows a change in the top task.
func (s *Solver) notify() {
	before := s.state
	now := s.result()
	if now.Found == before.Found && now.Weight == before.Weight && now.Bound == before.Bound {
		return
	}
	if s.opts.Progress != nil {
		s.opts.Progress(now.Found, now.Weight, now.Bound)
	}
	if s.opts.Enough != nil && now.Found && s.opts.Enough(now.Weight, now.Bound) {
		s.clock.halted = true
	}
}

func (s *Solver) result() Result {
	t, r := &s.top, &s.state
	if t.best != nil {
		chosen := t.best[:s.program.Cols()]
		weight, feasible := s.program.Weigh(chosen)
		if !feasible {
			panic("cut: a solution of the model breaks the program")
		}
		r.Found, r.Chosen, r.Weight, t.best = true, chosen, weight, nil
	}
	r.Bound, r.Proved = graph.Weight(max(t.bound, t.need-1)), t.bound < t.need
	r.Nodes, r.Work = s.clock.nodes, s.clock.now
	return *r
}
