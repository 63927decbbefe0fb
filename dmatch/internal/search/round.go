package search

// From answers to solutions.
//
// Once every gap is decided, what remains is a polynomial problem, which may have
// no solution: the posts that were opened can want a few more applicants than
// there are. Mending then finds such sets of posts by a flow, and closes in each
// the one that the relaxation was least sure of.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	// everyQuestion is the tolerance at which a lane asks all that is not fixed.
	everyQuestion = -1
	maxMendings   = 6
)

// round answers every question as the relaxation leans, and solves what is left.
func (l *lane) round(least graph.Weight) []bool {
	defer l.partial.Undo(l.partial.Mark())
	prices := l.relax.Prices()
	for _, q := range l.ask(everyQuestion) {
		q.Answer(l.partial, q.Up > 0.5)
	}
	l.relax.Prune()
	return l.finish(l.reduce(), prices, least)
}

// polish answers every question as a solution does, and solves what is left.
func (l *lane) polish(chosen []bool, least graph.Weight) []bool {
	a := l.partial
	defer a.Undo(a.Mark())
	prices := l.relax.Prices()
	for _, q := range l.ask(everyQuestion) {
		q.Answer(a, q.AnswerIn(a.P, chosen))
	}
	return l.finish(l.reduce(), prices, least)
}

// mend is like round, but goes against the relaxation where that is needed for
// a solution.
func (l *lane) mend(least graph.Weight) []bool {
	a, prices := l.partial, l.relax.Prices()
	start := a.Mark()
	defer a.Undo(start)
	questions := l.ask(everyQuestion)
	slices.SortStableFunc(questions, func(p, q lagrange.Question) int { return cmp.Compare(q.Up, p.Up) })
	prune := true
	for attempt := 0; attempt < maxMendings && l.ctx.Err() == nil; attempt++ {
		a.Undo(start)
		if prune {
			l.relax.Prune()
		}
		var red *program.Reduction
		if a.Propagate() && answerInTurn(a, questions) {
			red = l.reduce()
		}
		if chosen := l.finish(red, prices, least); chosen != nil {
			return chosen
		}
		if red == nil || !l.retract(questions, red, prices) {
			if !prune {
				break
			}
			prune = false
		}
	}
	return nil
}

// answerInTurn takes the side that each question leans to, or the other if that
// is a contradiction. It reports false if both are. A column in any use at all is
// tried, since a team that is spread over many posts leans to none of them.
func answerInTurn(a *program.Partial, questions []lagrange.Question) bool {
	for _, q := range questions {
		before, up := a.Mark(), q.Up > 0.5 || q.Row < 0 && q.Up > undecided
		q.Answer(a, up)
		if a.Propagate() {
			continue
		}
		a.Undo(before)
		q.Answer(a, !up)
		if !a.Propagate() {
			return false
		}
	}
	return true
}

// retract turns downward enough of the questions, which are in falling order,
// for a network's lower bounds to be met. It reports whether it turned any.
func (l *lane) retract(questions []lagrange.Question, red *program.Reduction, prices []float64) bool {
	n, ok := asNetwork(red.Program)
	if !ok {
		return false
	}
	// A row's weakest upward answer is its last.
	weakest := slices.Repeat([]int{-1}, l.partial.P.Rows())
	for i, q := range questions {
		if q.Row >= 0 && q.Up > 0.5 {
			weakest[q.Row] = i
		}
	}
	rows, work := n.overdrawn(l.ctx, carry(prices, red), func(row program.Row) int { return weakest[red.Origin[row]] })
	for _, row := range rows {
		questions[weakest[red.Origin[row]]].Up = 0
	}
	l.spent += work
	return len(rows) > 0
}

// reduce returns what the partial assignment leaves, or nil if it is infeasible.
func (l *lane) reduce() *program.Reduction {
	l.spent += 20 * int64(l.partial.P.Size())
	red, _ := l.partial.Reduce()
	return red
}

// finish solves a reduction that has no questions left. It passes nil through.
func (l *lane) finish(red *program.Reduction, prices []float64, least graph.Weight) []bool {
	if red == nil {
		return nil
	}
	chosen := l.complete(red.Program, carry(prices, red), least-red.Offset)
	if chosen == nil {
		return nil
	}
	return red.Lift(chosen)
}
