package search

import (
	"context"
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/portable"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// lane is one thread's view of a program: decisions, and the relaxation that
// follows them.
type lane struct {
	ctx       context.Context
	partial   *program.Partial
	relax     *lagrange.Relaxation
	questions []lagrange.Question // scratch
	spent     int64               // work outside the relaxation
	odd       bool                // it has met a remainder that is no flow
	softened  bool                // its lures start at the size of a tilt
	billed    int64
}

func (l *lane) clone() *lane {
	a := new(program.Partial).CopyFrom(l.partial)
	return &lane{ctx: l.ctx, partial: a, relax: l.relax.Clone(a), odd: l.odd}
}

func (l *lane) work() int64 { return l.spent + l.relax.Work() }

// bill returns the work since the last call.
func (l *lane) bill() int64 {
	due := l.work() - l.billed
	l.billed += due
	return due
}

// ask returns the questions that the relaxation leaves open.
func (l *lane) ask(tolerance float64) []lagrange.Question {
	l.questions = l.relax.Questions(l.questions[:0], tolerance)
	return l.questions
}

// decide answers a question, and reports false if that is a contradiction.
func (l *lane) decide(q lagrange.Question, up bool) bool {
	q.Answer(l.partial, up)
	return l.catchUp()
}

func (l *lane) catchUp() bool {
	if !l.partial.Propagate() {
		return false
	}
	l.relax.Restrict()
	return true
}

// verdict is what the relaxation says of a node.
type verdict struct {
	bound    graph.Weight // exact
	estimate float64      // of the best bound that more sweeps could reach
}

// isTie reports whether the estimate is as good as equal to a weight. Prices
// then cannot rule that weight out, and branching loses nothing that could show.
func (v verdict) isTie(least graph.Weight) bool { return v.estimate < float64(least)+0.05 }

// isCalm reports whether the links are nearly met: to a hundredth, on average.
func (l *lane) isCalm(now lagrange.Reading) bool {
	return now.Violation < 0.01*math.Sqrt(float64(l.partial.P.Rows()))
}

// settle improves the prices until the bound falls below least, or it is plain
// that it will not, or so many strides are spent. Its last act is a Bound.
func (l *lane) settle(least graph.Weight, strides int) verdict {
	nextBound := 0
	for i := 0; ; i++ {
		now := l.relax.Improve()
		lead := now.Estimate - float64(least)
		hopeless := lead > 2*now.Doubt && i > 0 || lead > -0.02 && now.Doubt < 0.2
		last := i >= strides || hopeless || now.Doubt < 1e-4 || l.ctx.Err() != nil
		if last || lead < 0 && i >= nextBound {
			bound, unrounded := l.relax.Bound()
			if last || bound < least {
				return verdict{bound, min(now.Estimate, unrounded)}
			}
			// The bound nears the estimate by a steady factor for each stride.
			nextBound = i + 1 + int(min(4, 1.5*portable.Log(max(1, (unrounded-now.Estimate)/-lead))))
		}
	}
}

// sharpen brings the prices close enough to the best for tightening: to a
// fiftieth of the lead over least.
func (l *lane) sharpen(least graph.Weight) {
	for range maxRootStrides {
		if now := l.relax.Improve(); now.Doubt < max(1, now.Estimate-float64(least))/50 || l.ctx.Err() != nil {
			break
		}
	}
}

// tighten rules out, in the partial assignment alone, what cannot be in a solution
// of at least the given weight. It reports false if that is everything.
func (l *lane) tighten(least graph.Weight) bool {
	if bound, _ := l.relax.Bound(); bound < least {
		return false
	}
	l.relax.Tighten(least)
	return l.partial.Propagate()
}

// carry returns the prices of the rows that a reduction keeps, and of the floors.
func carry(prices []float64, red *program.Reduction) []float64 {
	floors := prices[len(prices)-len(red.Program.Floors):]
	kept := make([]float64, 0, len(red.Origin)+len(floors))
	for _, row := range red.Origin {
		kept = append(kept, prices[row])
	}
	return append(kept, floors...)
}
