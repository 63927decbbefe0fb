package search

import (
	"math/rand/v2"
	"runtime"
	"sort"
	"sync"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/exact"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// stage is the search for one objective's optimum. Its weights are those of p,
// which are the caller's less an offset and over their common divisor.
type stage struct {
	*run
	p     *program.Program
	red   *program.Reduction // from the edges to p
	unit  graph.Weight
	first bool // the objective is the one that the caller sees

	best   []bool       // by column, or nil
	weight graph.Weight // of best, or else below that of any choice
	bound  graph.Weight
	root   *lane
	rival  rival
	roamer roamer
}

func newStage(r *run, red *program.Reduction, best []bool, first bool) *stage {
	p := red.Program
	s := &stage{run: r, p: p, red: red, first: first, best: best, weight: -1}
	for _, w := range p.Weights {
		if s.unit != 1 {
			s.unit = exact.GCD(s.unit, w)
		}
	}
	s.unit = max(s.unit, 1)
	for c := range p.Weights {
		p.Weights[c] /= s.unit
		s.weight += min(p.Weights[c], 0)
		s.bound += max(p.Weights[c], 0)
	}
	if best != nil {
		s.weight = program.Total(p.Weights, best)
	}
	s.root = &lane{ctx: r.ctx, partial: program.NewPartial(p)}
	if !s.root.partial.Propagate() {
		s.bound = s.weight
	}
	s.lower(s.bound)
	return s
}

// external returns a weight as the caller knows it.
func (s *stage) external(w graph.Weight) graph.Weight { return w*s.unit + s.red.Offset }

// offer keeps a choice of columns if it is the best solution so far.
func (s *stage) offer(chosen []bool) {
	if chosen == nil {
		return
	}
	if weight, ok := s.p.Weigh(chosen); ok && weight > s.weight {
		s.best, s.weight = chosen, weight
		s.report.solution(s.red.Lift(chosen))
	}
}

// lower records that no solution better than the best so far exceeds a bound.
func (s *stage) lower(bound graph.Weight) {
	s.bound = max(s.weight, min(s.bound, bound))
	if s.first {
		s.report.update(func(res *Result) { res.Bound = min(res.Bound, s.external(s.bound)) })
	}
}

func (s *stage) proved() bool { return s.bound <= s.weight }

// wanted returns the least weight that must be found or ruled out before the
// stage may end.
func (s *stage) wanted() graph.Weight {
	if s.best == nil || !s.first || s.opts.Enough == nil {
		return s.weight + 1
	}
	return s.weight + 1 + graph.Weight(sort.Search(int(s.bound-s.weight), func(i int) bool {
		return !s.report.enough(s.external(s.weight), s.external(s.weight+1+graph.Weight(i)))
	}))
}

func (s *stage) over() bool { return s.bound < s.wanted() || s.halted() }

// optimise finds and proves the optimum, unless it is stopped.
func (s *stage) optimise() {
	if s.p.Cols() == 0 {
		s.offer([]bool{})
		s.lower(s.weight)
	}
	if s.over() {
		return
	}
	s.root.relax = lagrange.New(s.root.partial)
	s.branch(s.solveRoot())
}

// minParallelSize is the size of program below which a second thread costs more
// than it gives.
const minParallelSize = 500

// together runs two steps that share nothing, at once if it may.
func (s *stage) together(a, b func()) {
	if s.opts.Threads == 1 || runtime.GOMAXPROCS(0) == 1 || s.p.Size() < minParallelSize {
		a()
		b()
		return
	}
	var wg sync.WaitGroup
	wg.Go(b)
	a()
	wg.Wait()
}

// inPairs runs a step for each of the two lanes.
func (s *stage) inPairs(step func(lane int)) {
	s.together(func() { step(0) }, func() { step(1) })
}

// random returns a generator for a lane, which is new whenever work has been done.
func (s *stage) random(lane int) *rand.Rand {
	return rand.New(rand.NewPCG(s.opts.Seed, 2*uint64(s.work)+uint64(lane)))
}
