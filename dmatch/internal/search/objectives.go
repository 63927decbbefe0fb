package search

// Several objectives, one after another.
//
// Each objective is a stage. Once its optimum is proved, the prices of that
// proof rule out most of what would fall short of it. What they cannot rule out
// is held by a floor, a side constraint on the later stages.

import (
	"context"
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// run is one call of Solve.
type run struct {
	ctx    context.Context
	opts   Options
	report *report
	later  [][]graph.Weight // the objectives still to come, by edge
	work   int64
}

// halted reports whether the time or the work has run out.
func (r *run) halted() bool {
	return r.ctx.Err() != nil || r.opts.MaxWork > 0 && r.work >= r.opts.MaxWork
}

func (r *run) solve(p *program.Program) {
	defer r.report.update(func(res *Result) { res.Work = r.work })
	red, feasible := program.Reduce(p)
	var best []bool
	if feasible && r.report.chosen != nil {
		best = red.Project(r.report.chosen)
	}
	for first := true; feasible; first = false {
		s := newStage(r, red, best, first)
		s.optimise()
		if !s.proved() {
			return
		}
		if s.best == nil || len(r.later) == 0 {
			break
		}
		next := s.holdOptimum()
		red, best = red.Then(next), next.Project(s.best)
		red.Program.Weights, _ = red.Objective(r.later[0])
		r.later = r.later[1:]
	}
	r.report.update(func(res *Result) { res.Proved = true })
}

// holdOptimum reduces the stage's program to the solutions that are optimal.
func (s *stage) holdOptimum() *program.Reduction {
	a, prices := s.root.partial, make([]float64, s.p.Rows())
	if s.root.relax != nil {
		s.root.sharpen(s.weight)
		s.root.tighten(s.weight) // cannot fail, since best stays
		prices = s.root.relax.Prices()
	}
	red, _ := a.Reduce()
	q := red.Program
	floor := program.Floor{Weights: slices.Clone(q.Weights), Least: s.weight - red.Offset}
	for row, origin := range red.Origin {
		recentre(q, &floor, program.Row(row), prices[origin])
	}
	q.Floors = append(q.Floors, floor)
	for {
		a = program.NewPartial(red.Program)
		if !enforceFloors(a) {
			return red
		}
		next, _ := a.Reduce()
		red = red.Then(next)
	}
}

// recentre takes a row's price out of a floor, if the row's sum is constant.
// Where the prices are whole and tight, that leaves nothing of the floor.
func recentre(p *program.Program, f *program.Floor, row program.Row, price float64) {
	d := p.Domains[row]
	if d.Min() != d.Max() || math.Abs(price) > float64(graph.MaxWeight) {
		return
	}
	step := graph.Weight(math.Round(price))
	growth := 0.0
	for _, t := range p.Terms(row) {
		w := float64(f.Weights[t.Col])
		growth += math.Abs(w-float64(float64(step)*float64(t.Coef))) - math.Abs(w)
	}
	if growth > 0 {
		return
	}
	for _, t := range p.Terms(row) {
		f.Weights[t.Col] -= step * graph.Weight(t.Coef)
	}
	f.Least -= step * graph.Weight(d.Min())
}

// enforceFloors drops the floors that every choice meets, fixes the columns that
// a floor leaves no choice in, and reports whether there were any.
func enforceFloors(a *program.Partial) (fixed bool) {
	a.P.Floors = slices.DeleteFunc(a.P.Floors, func(f program.Floor) bool {
		var least, most graph.Weight
		for _, w := range f.Weights {
			least, most = least+min(w, 0), most+max(w, 0)
		}
		for c, w := range f.Weights {
			if w > most-f.Least {
				a.Fix(program.Col(c), program.In)
			} else if -w > most-f.Least {
				a.Fix(program.Col(c), program.Out)
			} else {
				continue
			}
			fixed = true
		}
		return least >= f.Least
	})
	return fixed
}
