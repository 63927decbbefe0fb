package search

// Branch and cut, as a rival to the tree.
//
// Prices cannot see odd cycles or parity, and cutting planes can. Neither method
// is better everywhere, so they take turns, and the one with the lower bound gets
// most of the time. On a program that is a flow but for its gaps, the tree nearly
// always wins, and is given a head start. Under floors the rival keeps the lead:
// a floor's price moves slowly, and cuts can round off its slack.

import (
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	// leaderShare is how many times the other's work the leader gets.
	leaderShare = 5
	// headStart is the tree's work before another method starts, in the root's work.
	headStart = 20
	// The least work of a turn, and that of a first turn which is enough to refute
	// by parity or divisibility, for each coefficient.
	minTurn, refutingTurn = 200, 1000
)

type rival struct {
	solver *cuts.Solver // nil until its first turn
	core   *program.Reduction
	least  graph.Weight // what it is looking for, in the stage's weights
	leads  bool
	credit int64 // the work that it is owed
	spent  int64
}

// enterRival sets the rival's place after the root.
func (s *stage) enterRival() {
	r := &s.rival
	switch {
	case s.root.odd || len(s.p.Floors) > 0:
		r.leads = true
		s.grant(s.root.work())
	case s.best == nil:
		r.credit = refutingTurn * int64(s.p.Size())
		s.grant(0)
	default:
		r.credit = -headStart * s.root.work() / leaderShare
	}
}

// grant gives the rival its due for work that the tree has done, and lets it
// spend that once it is worth a turn.
func (s *stage) grant(work int64) {
	r := &s.rival
	if r.leads {
		r.credit += work * leaderShare
	} else {
		r.credit += work / leaderShare
	}
	if r.credit <= 0 || s.over() || r.solver == nil && !s.startRival() {
		return
	}
	r.least = max(r.least, s.wanted())
	r.solver.Raise(r.least - r.core.Offset)
	res := r.solver.Run(max(r.credit, minTurn*int64(s.p.Size())))
	turn := res.Work - r.spent
	r.credit, r.spent, s.work = r.credit-turn, res.Work, s.work+turn
	if res.Found {
		s.offer(r.core.Lift(res.Chosen))
	}
	bound := max(r.least-1, res.Bound+r.core.Offset)
	r.leads = bound < s.bound || bound == s.bound && r.leads || len(s.p.Floors) > 0
	s.lower(bound)
}

func (s *stage) startRival() bool {
	r := &s.rival
	r.least = s.wanted()
	core := s.coreFor(r.least)
	if core == nil {
		s.lower(r.least - 1)
		return false
	}
	opts := cuts.Options{
		Least: r.least - core.Offset, HasLeast: true, Prices: carry(s.root.relax.Prices(), core),
		Threads: s.opts.Threads, Seed: s.opts.Seed, MemoryLimit: s.memory() / 2,
	}
	if s.best != nil {
		opts.Hint = core.Project(s.best)
	}
	r.core, r.solver = core, cuts.New(s.ctx, core.Program, opts)
	return true
}

func (r *rival) close() {
	if r.solver != nil {
		r.solver.Close()
	}
}
