package search

// Finding solutions by pushing the relaxation.
//
// A post that stays part open earns a growing bonus for going further the way it
// leans. The prices keep adjusting, so the other posts make up for it, and a
// decision that proves costly is undone by the prices that it drives up. All
// posts are pushed at once, so the number of sweeps hardly grows with the size of
// the instance. Once none is undecided, what remains is a polynomial problem.

import "github.com/gfactor/gfactor/graph"

const (
	firstPush = 0.1
	// pushGrowth is the push's factor for each stride. Lures that start at the size
	// of a tilt have further to go, and grow by softGrowth.
	pushGrowth, softGrowth = 1.04, 1.09
	// decided is the share within which a question counts as answered.
	decided        = 0.1
	maxDiveStrides = 60
	maxRoundings   = 2
)

// dive returns a choice of columns that is probably a solution, or nil. It gives
// up once it is unlikely to reach least. It leaves the relaxation pushed.
func (l *lane) dive(least graph.Weight) []bool {
	push, growth := firstPush, pushGrowth
	if l.softened {
		growth = softGrowth
	}
	nextRounding, roundings := 0, 0
	for i := 0; i < maxDiveStrides && roundings < maxRoundings && l.ctx.Err() == nil; i++ {
		l.relax.Push(push)
		push *= growth
		now := l.relax.Improve()
		if i < nextRounding || len(l.ask(decided)) > 0 {
			continue
		}
		if now.Estimate+now.Doubt < float64(least) {
			return nil
		}
		if chosen := l.round(least); chosen != nil {
			return chosen
		}
		nextRounding, roundings = i+2+i/4, roundings+1
	}
	return nil
}

// insist dives, and mends what it has come to if that fails.
func (l *lane) insist(least graph.Weight) []bool {
	if chosen := l.dive(least); chosen != nil {
		return chosen
	}
	return l.mend(least)
}
