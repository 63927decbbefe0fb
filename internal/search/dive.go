package search

// Finding solutions by pushing the relaxation.
//
// A post that stays part open earns a growing bonus for going further the way it
// leans. The prices keep adjusting, so the other posts make up for it, and a
// decision that proves costly is undone by the prices that it drives up. All
// posts are pushed at once, so the number of sweeps hardly grows with the size of
// the instance. Once none is undecided, what remains is a polynomial problem.

import (
	"github.com/gfactor/gfactor/graph"
)

var (
	firstPush  = T("push", 0.1)
	pushGrowth = T("grow", 1.04) // for each stride
	// decided is the share within which a question counts as answered.
	decided        = T("decided", 0.1)
	maxDiveStrides = int(T("dive", 60))
)

// dive returns a choice of columns that is probably a solution, or nil. It gives
// up once it is unlikely to reach least. It leaves the relaxation pushed.
func (l *lane) dive(least graph.Weight, push float64) []bool {
	nextTry := 0
	for i := 0; i < maxDiveStrides && l.ctx.Err() == nil; i++ {
		l.relax.Push(push)
		if push *= pushGrowth; l.tilted {
			push *= T("tgrow", 1.05)
		}
		now := l.relax.Improve()
		open := len(l.ask(decided))
		if verbose > 1 {
			logf("  dive %d open %d %+v", i, open, now)
		}
		if open > 0 && i < maxDiveStrides-1 || i < nextTry {
			continue
		}
		if now.Estimate+now.Doubt < float64(least) && !l.tilted {
			return nil
		}
		chosen := l.round(least)
		if verbose > 1 {
			logf("  rounded %v", chosen != nil)
		}
		if chosen != nil {
			return chosen
		}
		nextTry = i + 2 + i/4
	}
	return nil
}

// round answers every question as the relaxation leans, and solves what is left.
func (l *lane) round(least graph.Weight) []bool {
	defer l.partial.Undo(l.partial.Mark())
	prices := l.relax.Prices()
	l.relax.Round(l.partial, true)
	return l.finish(prices, least)
}

// polish answers every question as a solution does, and solves what is left.
func (l *lane) polish(chosen []bool, least graph.Weight) []bool {
	a := l.partial
	defer a.Undo(a.Mark())
	prices := l.relax.Prices()
	for _, q := range l.ask(-1) {
		q.Answer(a, q.AnswerIn(a.P, chosen))
	}
	return l.finish(prices, least)
}

// finish solves what the partial assignment leaves, which must have no gaps.
func (l *lane) finish(prices []float64, least graph.Weight) []bool {
	red, feasible := l.partial.Reduce()
	l.spent += 20 * int64(l.partial.P.Size())
	if !feasible {
		return nil
	}
	chosen := l.complete(red.Program, carry(prices, red), least-red.Offset)
	if chosen == nil {
		return nil
	}
	return red.Lift(chosen)
}
