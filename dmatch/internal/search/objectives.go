package search

// Several objectives, one after another.
//
// Each objective is a stage. Once its optimum is proved, the prices of that
// proof rule out most of what would fall short of it. What they cannot rule out
// is held by an objective constraint on the later stages.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

func (r *run) solve(p *program.Program) {
	red, feasible := program.Reduce(p)
	if feasible {
		if stars := program.GatherStars(red.Program); stars != nil {
			red = red.Then(stars)
		}
	}
	var best []bool
	if feasible && r.chosen != nil {
		best = red.Project(r.chosen)
	}
	if feasible {
		if fewer := program.DropDominated(red.Program, best, len(r.later) == 0); fewer != nil {
			red = red.Then(fewer)
		}
	}
	if best != nil {
		best = red.Project(r.chosen)
	}
	for first := true; feasible; first = false {
		if r.ctx.Err() != nil && red.Program.Cols() > 0 {
			return
		}
		s := newStage(r, red, best, first)
		s.record("presolve", 0, s.standing)
		s.optimise()
		if !s.proved() {
			return
		}
		if s.best == nil || len(r.later) == 0 {
			break
		}
		next := s.holdOptimum()
		red, best = s.red.Then(next), next.Project(s.best)
		red.Program.Weights, _ = red.Objective(r.later[0])
		r.later = r.later[1:]
	}
	r.result.Proved = true
}

// holdOptimum reduces the stage's program to the solutions that are optimal.
func (s *stage) holdOptimum() *program.Reduction {
	a, prices := s.partial, make([]float64, s.p.Rows())
	if s.root != nil {
		c := clock.New(s.ctx)
		s.root.SetClock(c)
		s.root.Sharpen(s.weight, maxRootStrides)
		prices = s.root.Prices()
		s.root.Bound() // which cannot fall below the incumbent
		s.root.FixByReducedCost(s.weight)
		s.record("reduced-cost-fixing", c.Now, s.standing)
	}
	red, _ := a.Reduce()
	q := red.Program
	held := program.ObjectiveConstraint{Weights: slices.Clone(q.Weights), Least: s.weight - red.Offset}
	for row, origin := range red.Origin {
		recentre(q, &held, program.Row(row), prices[origin])
	}
	q.ObjectiveConstraints = append(q.ObjectiveConstraints, held)
	for {
		a = program.NewPartial(red.Program)
		if !enforceObjectives(a) {
			return red
		}
		next, _ := a.Reduce()
		red = red.Then(next)
	}
}

// recentre takes a row's price out of an objective constraint, if the row's sum is
// constant. Where the prices are whole and tight, that leaves nothing of the constraint.
func recentre(p *program.Program, f *program.ObjectiveConstraint, row program.Row, price float64) {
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

// enforceObjectives drops the objective constraints that every choice meets, fixes the
// columns that one leaves no choice in, and reports whether there were any.
func enforceObjectives(a *program.Partial) (fixed bool) {
	a.P.ObjectiveConstraints = slices.DeleteFunc(a.P.ObjectiveConstraints, func(f program.ObjectiveConstraint) bool {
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
