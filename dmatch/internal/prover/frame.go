package prover

// The prover's copy of the checker's program, and its reduction.

import (
	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// frame is a program whose rows and columns are numbered as in the checker.
type frame struct {
	partial    *program.Partial
	objectives []program.ObjectiveConstraint
	names      []program.Var // by column and then row: a variable of the first frame

	// relax is for the objective of relaxedStage. It is nil until it is needed, and then
	// starts from the relaxation of the parent, if there is one.
	relax        *lagrange.Relaxation
	relaxedStage int
	parent       *lagrange.Relaxation
	fromParent   *program.Reduction
	pricing      *pricing // nil until the checker has the blocks
}

func firstFrame(g *graph.Graph, objectives []proof.Objective) *frame {
	f := &frame{partial: program.NewPartial(program.FromGraph(g))}
	for _, o := range objectives {
		weights := make([]graph.Weight, len(o.Weights))
		for c, w := range o.Weights {
			weights[c] = graph.Weight(w)
		}
		f.objectives = append(f.objectives, program.ObjectiveConstraint{Weights: weights, Least: graph.Weight(o.Total)})
	}
	f.setNames(func(v program.Var) program.Var { return v })
	return f
}

func (f *frame) setNames(name func(program.Var) program.Var) {
	for c := range program.Col(f.partial.P.Cols()) {
		f.names = append(f.names, name(c.Var()))
	}
	for r := range program.Row(f.partial.P.Rows()) {
		f.names = append(f.names, name(r.Var()))
	}
}

// variable returns the checker's number for v.
func (f *frame) variable(v program.Var) int64 {
	if v.IsRow() {
		return int64(f.partial.P.Cols()) + int64(v.Row())
	}
	return int64(v.Col())
}

func (f *frame) name(v program.Var) program.Var { return f.names[f.variable(v)] }

func (f *frame) freeColumns() (count int) {
	for _, value := range f.partial.Values {
		if value == program.Free {
			count++
		}
	}
	return count
}

func (f *frame) worthRestarting() bool {
	return float64(f.freeColumns()) <= restartShare*float64(f.partial.P.Cols())
}

// cutoff returns the least total in the present objective that the case is about.
func (p *prover) cutoff() graph.Weight {
	if p.strict {
		return p.objectives[p.stage].Least + 1
	}
	return p.objectives[p.stage].Least
}

// restart reduces the program for as long as that shrinks it much, and gives it the present
// objective. It reports false if that leads to a contradiction.
func (p *prover) restart() bool {
	var parent *lagrange.Relaxation
	if p.relaxedStage == p.stage {
		parent = p.relax
	}
	var whole *program.Reduction
	for again := true; again && p.feasible && p.running(); {
		old := p.frame
		red, merged := old.partial.Shrink()
		p.clock.Spend(program.ReduceWork * int64(old.partial.P.Size()))
		p.take(proof.Reduce)
		if whole == nil {
			whole = red
		} else {
			whole = whole.Then(red)
		}
		p.frame = &frame{relaxedStage: p.stage, parent: parent, fromParent: whole}
		for _, o := range old.objectives {
			weights, offset := red.Objective(o.Weights)
			p.objectives = append(p.objectives, program.ObjectiveConstraint{Weights: weights, Least: o.Least - offset})
		}
		red.Program.Weights, red.Program.ObjectiveConstraints = p.objectives[p.stage].Weights, p.objectives[:p.stage]
		p.partial = program.NewPartial(red.Program)
		origin := red.Names()
		p.setNames(func(v program.Var) program.Var { return old.name(origin(v)) })
		p.feasible = p.partial.Propagate()
		again = red.Program.Cols() > 0 && p.worthRestarting() || merged && red.Program.Cols() <= int(mergeShare*float64(old.partial.P.Cols()))
	}
	p.entered = nil
	return p.feasible && p.running()
}

// relaxation returns the frame's relaxation, caught up with its fixings.
func (p *prover) relaxation() *lagrange.Relaxation {
	if p.relax == nil {
		p.relax = lagrange.New(p.clock, p.partial)
		if p.parent != nil {
			p.relax.Inherit(p.parent, p.fromParent)
		}
	}
	p.relax.Restrict()
	return p.relax
}

// solveRoot takes the time for prices that fix as much as any can.
func (p *prover) solveRoot() lagrange.Verdict {
	r := p.relaxation()
	for i := range rootStrides {
		now := r.Improve()
		if i > 1 && r.NearlyFeasible(now) || !p.running() {
			break
		}
	}
	if v := r.Solve(p.cutoff(), rootStrides); v.Bound < p.cutoff() {
		return v
	}
	r.Sharpen(p.cutoff(), rootStrides)
	return r.Solve(p.cutoff(), rootStrides)
}

func (p *prover) solveNode() lagrange.Verdict {
	v := p.relaxation().Solve(p.cutoff(), nodeStrides)
	p.arrive(v.Estimate)
	return v
}

// fixByReducedCost imposes those of the relaxation's fixings that the checker can confirm,
// unless they are too few to be worth writing down. It must follow a solve.
func (p *prover) fixByReducedCost() {
	if bound, _ := p.relax.Bound(); bound < p.cutoff() {
		return
	}
	mark, free := p.partial.Mark(), p.freeColumns()
	p.relax.FixByReducedCost(p.cutoff())
	fixings := p.partial.Since(mark)
	p.partial.Propagate()
	fixed := free - p.freeColumns()
	p.partial.Undo(mark)
	if float64(fixed) < fixingShare*float64(free) {
		return
	}
	p.sendPrices()
	var args []int64
	var confirmed []program.Fixing
	for _, f := range fixings {
		if f.Var.IsRow() {
			reach := p.partial.Domain(f.Var.Row())
			if reach.Within(int(f.Lo), int(f.Hi)) == reach {
				continue
			}
		}
		if variable := p.variable(f.Var); p.err == nil && p.checker.Implies(int(variable), int(f.Lo), int(f.Hi)) {
			args, confirmed = append(args, variable, int64(f.Lo), int64(f.Hi)), append(confirmed, f)
		}
	}
	p.take(proof.Fix, args...)
	for _, f := range confirmed {
		p.partial.Apply(f)
	}
	p.feasible = p.partial.Propagate()
}
