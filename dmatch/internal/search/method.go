package search

// Methods, and the epochs in which they take turns.
//
// A method is written as if it ran alone. Its clock ends its turn when its work is used
// up, inside whichever call next asks whether it is running. During a turn it changes
// only its own copy of the standing, and reads the stage, which then stands still.
// Epochs grow with the work done, so that merging costs little and the last one wastes
// little.

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/stats"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// method is one line of work on a stage.
type method struct {
	standing
	name  string
	s     *stage
	clock *clock.Clock
	rng   *rand.Rand
	// These are nil, or newer than the stage's.
	fractional, guide, losses []float32

	// For the scheduler.
	share     float64 // of an epoch's work, beside the others' shares
	trial     int64   // a heuristic's work before it is judged by its yield
	notBefore int64   // the stage's work at which it starts
	// review, if set, adjusts the above after each epoch, given the work of the
	// method's turn and the standing before it.
	review func(work int64, before standing)

	turns  *parallel.Coroutine
	credit int64 // the work that it is owed
	billed int64 // the work and the nodes that the stage has counted
	nodes  int64
	ended  bool
}

// start adds a method with a share of 1. If its name is switched off, the body never runs.
func (s *stage) start(name string, body func(*method)) *method {
	m := &method{name: name, s: s, clock: clock.New(s.ctx), share: 1}
	m.ended = !m.clock.Allows(name)
	m.rng = rand.New(rand.NewPCG(s.opts.Seed, uint64(len(s.methods))))
	m.turns = parallel.NewCoroutine(func(yield func() bool) {
		m.clock.Pause = yield
		body(m)
	})
	s.methods = append(s.methods, m)
	return m
}

func (s *stage) stopMethods() {
	for _, m := range s.methods {
		m.turns.Stop()
	}
	s.methods = nil
}

// unfinished reports whether there is still something to find or to prove. It may end
// the turn, and so change the standing.
func (m *method) unfinished() bool {
	return m.bound >= m.cutoff && m.clock.Running() && m.bound >= m.cutoff
}

// wait gives up the rest of the turn, when the method next asks whether to go on.
func (m *method) wait() { m.clock.Alarm, m.credit = m.clock.Now, m.clock.Now-m.billed }

// offer improves the incumbent by a choice of columns, if that is a solution. It passes
// nil through.
func (m *method) offer(chosen []bool) {
	if chosen == nil {
		return
	}
	m.clock.Spend(offerWork * int64(m.s.p.Size()))
	if weight, ok := m.s.p.Weigh(chosen); ok {
		m.take(chosen, weight)
	}
}

// cutoffIn returns the cutoff in the weights of a reduction of the stage's program.
func (m *method) cutoffIn(red *program.Reduction) graph.Weight { return m.cutoff - red.Offset }

// await runs epochs until some methods have ended, or the stage is over.
func (s *stage) await(methods ...*method) { s.awaitUntil(clock.Never, methods...) }

// awaitUntil is await, but only until the stage has done so much work.
func (s *stage) awaitUntil(work int64, methods ...*method) {
	for s.work < work && !s.over() && slices.ContainsFunc(methods, func(m *method) bool { return !m.ended }) {
		due := s.allot()
		s.team.Each(len(due), func(i int) {
			m := due[i]
			m.standing, m.clock.Alarm = s.standing, m.clock.Now+m.credit
			m.ended = !m.turns.Resume()
		})
		s.merge(due)
	}
}

// allot shares out an epoch's work, and returns the methods whose credit is worth a
// turn, the greatest first.
func (s *stage) allot() (due []*method) {
	length := max(minEpoch, min(epochEffort*int64(s.p.Size()), maxFirstEpoch), s.work/epochsPerDoubling)
	if s.opts.MaxWork > 0 {
		length = min(length, s.opts.MaxWork-s.result.Work)
	}
	active := slices.DeleteFunc(slices.Clone(s.methods), func(m *method) bool { return m.ended || m.notBefore > s.work })
	total := 0.0
	for _, m := range active {
		total += m.share
	}
	for _, m := range active {
		m.credit += 1 + int64(float64(length)*m.share/total)
		if m.credit > length/turnsPerEpoch {
			due = append(due, m)
		}
	}
	slices.SortStableFunc(due, func(a, b *method) int { return cmp.Compare(b.credit, a.credit) })
	return due
}

// merge gathers the results of an epoch's turns.
func (s *stage) merge(due []*method) {
	before := s.standing
	for _, m := range due {
		work := m.clock.Now - m.billed
		m.billed, m.credit = m.clock.Now, m.credit-work
		s.work += work
		s.result.Nodes += m.clock.Nodes - m.nodes
		m.nodes = m.clock.Nodes
		was := s.standing
		if m.weight > before.weight {
			s.take(m.best, m.weight)
		}
		s.lower(m.bound)
		s.record(m.name, work, was)
		if m.fractional != nil {
			s.shares, m.fractional = m.fractional, nil
		}
		if m.guide != nil {
			s.guide = m.guide
		}
		if m.losses != nil {
			s.losses, m.losses = m.losses, nil
		}
		if m.review != nil {
			m.review(work, before)
		}
	}
	s.publish(s.weight > before.weight)
}

// record credits a method with some work, with any better solution than that of an earlier
// standing, and with any fall of the bound. Gains count only in the caller's objective.
func (s *stage) record(name string, work int64, was standing) {
	entry := stats.Method{Name: name, Work: work}
	if s.weight > was.weight {
		entry.Solutions = 1
	}
	if s.first && was.best != nil {
		entry.WeightGain = (s.weight - was.weight) * s.unit
	}
	if s.first {
		entry.BoundGain = max(0, s.credited-s.external(s.bound))
		s.credited -= entry.BoundGain
	}
	s.result.Work += work
	s.result.Methods.Add(entry)
}
