// Package cuts solves a program exactly, by branch and cut on its linear relaxation.
//
// Floating point only guides. Each bound that prunes or fixes is recomputed in
// integers, each cut is derived in integers, and each solution is checked, so a
// numerical failure costs time and never truth.
//
// Work is counted in rough nanoseconds: each step charges a small multiple of the
// elements that it touches. Every decision rests on that count and none on a
// clock, so the outcome is the same on every run and for any number of threads.
// See docs/branch-and-cut.md.
package cuts

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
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
	// Work limits [Solve]; 0 means no limit. It may be passed by a few passes over
	// the program, or by one factoring of a basis.
	Work int64
	// Threads is 1 to keep to one core.
	Threads int
	Seed    uint64
	// MemoryLimit is about the most bytes that a tree's open nodes take. 0 means 512 MB.
	MemoryLimit int64
}

// Result is the state of a search.
type Result struct {
	// Found says that Chosen is a solution, of the given Weight, that was wanted
	// when it was found.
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
// work or ctx ends. It is one instalment of a [Solver].
func Solve(ctx context.Context, p *program.Program, opts Options) Result {
	s := New(ctx, p, opts)
	defer s.Close()
	return s.Run(opts.Work)
}

// Solver is a search that runs in instalments, on a goroutine that waits between
// them. It needs [Solver.Close].
//
// Once the context ends, every method returns at once. The step then under way runs
// out in the background, so the program must not be changed even then.
type Solver struct {
	cancelled <-chan struct{} // the caller's context
	stop      context.CancelFunc
	least     int64

	instalments chan instalment
	paused      chan struct{} // tells of the end of each instalment, and is closed at the search's

	mu    sync.Mutex
	state Result

	// These belong to the search's goroutine.
	top   task
	clock clock
	cols  int // of the program
}

// instalment is the caller's leave to go on.
type instalment struct{ work, least int64 }

// New prepares a search, for which opts.Work is ignored.
func New(ctx context.Context, p *program.Program, opts Options) *Solver {
	s := &Solver{cancelled: ctx.Done(), least: -far, instalments: make(chan instalment), paused: make(chan struct{}), cols: p.Cols()}
	ctx, s.stop = context.WithCancel(ctx)
	s.clock = clock{ctx: ctx, resume: s.pause}
	if opts.HasLeast {
		s.Raise(opts.Least)
	}
	s.top = task{notify: s.publish, setting: setting{
		clock: &s.clock, deadline: far, serial: opts.Threads == 1, memory: cmp.Or(opts.MemoryLimit, defaultMemory), seed: opts.Seed,
	}}
	for _, w := range p.Weights {
		s.top.need, s.top.bound = s.top.need+int64(min(w, 0)), s.top.bound+int64(max(w, 0))
	}
	s.top.need = max(s.top.need, s.least)
	s.publish()
	go s.search(p, slices.Clone(opts.Hint), slices.Clone(opts.Prices))
	return s
}

// Run searches on for about so much work, or to the end if that is 0.
func (s *Solver) Run(work int64) Result {
	select {
	case s.instalments <- instalment{min(cmp.Or(work, far), far/2), s.least}:
		s.wait()
	case <-s.paused:
	case <-s.cancelled:
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state
}

// Raise drops the solutions lighter than least from those that later runs want.
func (s *Solver) Raise(least graph.Weight) { s.least = max(s.least, min(int64(least), far)) }

// Close ends the search and frees its goroutines.
func (s *Solver) Close() {
	s.stop()
	s.wait()
}

func (s *Solver) wait() {
	select {
	case <-s.paused:
	case <-s.cancelled:
	}
}

// search is the solver's goroutine.
func (s *Solver) search(p *program.Program, hint []bool, prices []float64) {
	defer close(s.paused)
	if !s.awaitInstalment() {
		return
	}
	t, f := &s.top, formulate(p)
	t.model = f.model
	s.clock.spend(int64(30 * p.Size()))
	t.perturb(t.seed)
	if prices != nil {
		t.prices = f.prices(prices)
	}
	if hint != nil {
		t.hint = f.complete(hint)
		t.offer(t.hint)
	}
	if t.unfinished() {
		t.descend(slices.Clone(t.rows), nil, t.guide, -far).solve()
	}
	s.publish()
}

// pause ends an instalment, and reports whether another follows.
func (s *Solver) pause() bool {
	s.publish()
	select {
	case s.paused <- struct{}{}:
		return s.awaitInstalment()
	case <-s.cancelled:
		return false
	}
}

func (s *Solver) awaitInstalment() bool {
	select {
	case next := <-s.instalments:
		s.clock.alarm, s.top.need = s.clock.now+next.work, max(s.top.need, next.least)
		return s.clock.ctx.Err() == nil
	case <-s.clock.ctx.Done():
		return false
	}
}

// publish shows the caller the state of the top task.
func (s *Solver) publish() {
	s.mu.Lock()
	defer s.mu.Unlock()
	t, r := &s.top, &s.state
	if t.best != nil {
		r.Found, r.Chosen, r.Weight = true, t.best[:s.cols], graph.Weight(t.bestWeight)
	}
	r.Bound, r.Proved = graph.Weight(max(t.bound, t.need-1)), t.bound < t.need
	r.Nodes, r.Work = s.clock.nodes, s.clock.now
}
