package search

// One objective's search: what is known of it, and its steps.

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/exact"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// standing is what is known of a stage. Its slices are replaced and never changed.
type standing struct {
	best   []bool       // the incumbent, by column, or nil
	weight graph.Weight // of best, or else below that of any choice
	bound  graph.Weight // no solution weighs more
	cutoff graph.Weight // the least weight that must be found or ruled out
}

// lower records that no solution better than the incumbent exceeds a bound.
func (k *standing) lower(bound graph.Weight) { k.bound = max(k.weight, min(k.bound, bound)) }

// wide reports whether the gap is so wide that the relaxation is a poor guide.
func (k *standing) wide() bool {
	return float64(k.bound-k.weight) > wideGap*math.Abs(float64(k.weight))
}

// lacksSolution reports whether there is none, or only one that leaves a wide gap.
func (k *standing) lacksSolution() bool { return k.best == nil || k.wide() }

// take keeps a solution if it is better than the incumbent.
func (k *standing) take(chosen []bool, weight graph.Weight) {
	if weight > k.weight {
		k.best, k.weight, k.cutoff, k.bound = chosen, weight, max(k.cutoff, weight+1), max(k.bound, weight)
	}
}

// stage is the search for one objective's optimum. Its weights are those of p, which
// are the caller's less an offset and over their common divisor. It changes only
// between epochs.
type stage struct {
	*run
	standing
	p     *program.Program
	red   *program.Reduction // from the edges to p
	unit  graph.Weight
	first bool // the objective is the one that the caller sees

	methods []*method
	factors *method
	work    int64
	losses  []float32 // by column: what taking it costs the root's bound, or nil
	guide   []float32 // by column: the fractional solution of the warm-up, or nil
	shares  []float32 // by column: the latest fractional solution, or nil

	partial   *program.Partial
	root      *lagrange.Relaxation // follows partial; see method.withRoot
	rootLock  sync.Mutex
	rootWork  int64 // what the steps before the proof took, or 0 until then
	oddCycles bool  // p is a graph that has some, and its first dive has used up its lead
	noFlow    bool  // see primal.Diver
}

func newStage(r *run, red *program.Reduction, best []bool, first bool) *stage {
	p := red.Program
	s := &stage{run: r, p: p, red: red, first: first, standing: standing{best: best, weight: -1}, partial: program.NewPartial(p)}
	for c := 0; c < p.Cols() && s.unit != 1; c++ {
		s.unit = exact.GCD(s.unit, p.Weights[c])
	}
	s.unit = max(s.unit, 1)
	if s.unit > 1 {
		p.Weights = slices.Clone(p.Weights) // they may be the run's own
	}
	for c := range p.Weights {
		p.Weights[c] /= s.unit
		s.weight += min(p.Weights[c], 0)
		s.bound += max(p.Weights[c], 0)
	}
	if best != nil {
		s.weight = program.Total(p.Weights, best)
	}
	s.cutoff = s.weight + 1
	if !s.partial.Propagate() {
		s.bound = s.weight
	}
	return s
}

// optimise finds and proves the optimum, unless it is stopped.
func (s *stage) optimise() {
	defer s.stopMethods()
	if s.p.Cols() == 0 {
		s.offerEmpty()
		s.lower(s.weight)
	}
	s.publish(s.best != nil)
	heuristics := s.makeRoot()
	if s.limitOpenPosts() {
		heuristics = s.makeRoot()
	}
	dived := s.diveFromRoot()
	s.await(s.start("root-bound", (*method).finishRoot))
	if s.over() {
		return
	}

	s.rootWork, dived = s.work, dived && !s.wide()
	heuristics.notBefore = min(heuristics.notBefore, s.heuristicsDelay(dived))
	s.factors.notBefore, s.factors.trial, s.factors.share = min(s.factors.notBefore, diveDelay*s.rootWork), s.rootWork, 1
	s.startHeuristic("random-dives", diveDelay*s.rootWork, (*method).diveAtRandom)
	s.startHeuristic("row-weighting", 0, (*method).weighRows)
	s.await(s.startBranchAndCut(dived), s.start(lagrangianTree, func(m *method) { m.searchInRounds(dived) }))
}

// makeRoot runs the warm-up, and returns the heuristic that it has started beside that.
func (s *stage) makeRoot() *method {
	heuristics := s.startHeuristic("neighbourhoods", s.anytime(), (*method).searchNeighbourhoods)
	s.factors = s.startHeuristic("factor-engine", s.anytime(), (*method).searchByFactors)
	s.await(s.start("warm-up", (*method).warmUp))
	if s.root == nil && !s.over() { // the warm-up is switched off
		s.root = lagrange.New(clock.New(s.ctx), s.partial)
	}
	return heuristics
}

// anytime returns the work from which the user should see solutions improve. That is at
// once if the root alone will take long.
func (s *stage) anytime() int64 {
	if rootEffort*int64(s.p.Size()) > anytimeWork {
		return 0
	}
	return anytimeWork
}

// heuristicsDelay lets the proof go first if the first dive succeeded, since its
// solution is then likely to be close.
func (s *stage) heuristicsDelay(dived bool) int64 {
	if dived {
		return headStart * s.rootWork
	}
	return 0
}

// offerEmpty keeps the empty choice, if it is the first solution.
func (s *stage) offerEmpty() {
	if s.best != nil {
		return
	}
	empty := make([]bool, s.p.Cols())
	if _, ok := s.p.Weigh(empty); ok {
		s.take(empty, 0)
	}
}

// external returns a weight as the caller knows it.
func (s *stage) external(w graph.Weight) graph.Weight { return w*s.unit + s.red.Offset }

// publish tells the caller the bound, and of a better incumbent. That also moves the
// cutoff to the first weight that the caller would not do without.
func (s *stage) publish(improved bool) {
	var chosen []bool
	if improved {
		chosen = s.red.Lift(s.best)
	}
	if !s.first {
		s.report(chosen, s.result.Bound)
		return
	}
	s.report(chosen, s.external(s.bound))
	if improved && s.opts.Enough != nil {
		s.cutoff += graph.Weight(sort.Search(int(s.bound+1-s.cutoff), func(i int) bool {
			return !s.opts.Enough(s.external(s.weight), s.external(s.cutoff+graph.Weight(i)))
		}))
	}
}

func (s *stage) proved() bool { return s.bound <= s.weight }

func (s *stage) over() bool { return s.bound < s.cutoff || s.halted() }
