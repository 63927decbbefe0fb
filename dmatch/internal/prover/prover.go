// Package prover writes the derivations that package proof checks.
//
// It runs once the optimum is known, so it seeks no solutions, and has the search's
// branching but none of its presolve or heuristics. It is a plain depth-first branch and
// bound on the Lagrangian relaxation, which fixes columns by reduced cost, reduces the
// program whenever much of it is fixed, and ends a narrow case by elimination.
//
// The relaxation only advises. Every step goes through a checker as it is made, so a
// derivation that is returned has been checked.
package prover

import (
	"context"
	"errors"
	"fmt"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

var (
	// ErrStopped says that the time, the work or the memory ran out.
	ErrStopped = errors.New("the proof was not finished")
	// ErrFalse says that the claim is false.
	ErrFalse = errors.New("there is a better solution")

	errGivenUp = errors.New("splitting costs more than elimination")
)

// Options limit a proof.
type Options struct {
	// Work is the most to spend, in rough nanoseconds, or 0 for no limit.
	Work int64
	// Memory caps the bytes of the steps and the warm starts.
	Memory int64
	// NoElimination makes even a small or narrow program go by prices and splits.
	NoElimination bool
	// Rival, if set, is called once, after so much work. If it reports true, the proof is
	// no longer needed, and stops.
	Rival      func() bool
	RivalAfter int64
}

type prover struct {
	*frame
	opts    Options
	clock   *clock.Clock
	checker *proof.Checker
	steps   []proof.Step
	bytes   int64
	err     error // the first; no step is taken after it

	stage    int
	strict   bool
	feasible bool // propagation has found no contradiction in this case
	pending  []pendingCase
	brancher tree.Brancher
	entered  *entered // nil once its loss is known

	// A dear elimination waits until splitting has had its chance, which ends at giveUp.
	// The proof then starts again, and is eager.
	eager  bool
	giveUp int64
}

// pendingCase is the upper branch of a split.
type pendingCase struct {
	*frame
	mark     program.Mark
	start    *lagrange.Snapshot // nil if there was no room for it
	branch   tree.Candidate
	estimate float64
}

func newClock(ctx context.Context, opts Options) *clock.Clock {
	c := clock.New(ctx)
	if opts.Work > 0 {
		c.Alarm = opts.Work
	}
	return c
}

func newProver(ctx context.Context, g *graph.Graph, objectives []proof.Objective, opts Options) *prover {
	p := &prover{opts: opts, clock: newClock(ctx, opts), checker: proof.New(g, objectives), giveUp: clock.Never}
	p.brancher = tree.Brancher{Shared: new(tree.Pseudocosts), Unit: 1}
	p.brancher.Name = func(v program.Var) program.Var { return p.name(v) } // in the frame of the moment
	p.checker.Halt = func() bool { return ctx.Err() != nil }
	p.frame = firstFrame(g, objectives)
	p.feasible = p.partial.Propagate()
	return p
}

// Prove returns steps that [proof.Check] accepts for g and the objectives. If there are
// several objectives, some solution must reach all their totals.
func Prove(ctx context.Context, g *graph.Graph, objectives []proof.Objective, opts Options) ([]proof.Step, error) {
	p := newProver(ctx, g, objectives, opts)
	p.prove()
	if errors.Is(p.err, errGivenUp) {
		first := p
		p = newProver(ctx, g, objectives, first.opts)
		p.clock, p.eager = first.clock, true
		p.prove()
	}
	return p.steps, p.err
}

func (p *prover) prove() {
	for stages := len(p.objectives); p.stage < stages && p.err == nil; p.stage++ {
		p.strict = false
		if p.stage+1 < stages {
			p.keepTies()
		}
		if !p.feasible {
			p.take(proof.Close)
			break
		}
		tied, mark := p.frame, p.partial.Mark()
		p.take(proof.Improve)
		p.strict = true
		p.refute()
		p.giveUp = clock.Never
		p.frame, p.feasible = tied, true
		p.partial.Undo(mark)
	}
}

// keepTies fixes what all solutions that tie in the present objective have in common,
// which then serves the later objectives too.
func (p *prover) keepTies() {
	for p.restart() && p.partial.P.Cols() > 0 {
		p.solveRoot()
		p.fixByReducedCost()
		if !p.feasible || !p.worthRestarting() {
			return
		}
	}
}

// refute closes the present case, and all that it is split into.
func (p *prover) refute() {
	for fresh := true; p.running(); fresh = false {
		estimate, open := p.evaluate(fresh)
		if open {
			p.split(estimate)
			continue
		}
		if len(p.pending) == 0 {
			return
		}
		next := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		p.frame = next.frame
		p.partial.Undo(next.mark)
		if next.start != nil {
			p.relax.Restore(next.start)
			p.bytes -= p.relax.Bytes()
		}
		p.enter(next.branch, tree.Up, next.estimate)
	}
}

// evaluate closes the present case if it can, and otherwise leaves its relaxation solved.
func (p *prover) evaluate(fresh bool) (estimate float64, open bool) {
	atRoot := len(p.pending) == 0
	for p.feasible && p.running() {
		if fresh || p.worthRestarting() {
			fresh = false
			if !p.restart() {
				break
			}
			if p.closeByObjective() || p.closeByDivision() || !p.opts.NoElimination && p.closeByElimination(atRoot) {
				return 0, false
			}
		}
		var v lagrange.Verdict
		if atRoot {
			v = p.solveRoot()
		} else {
			v = p.solveNode()
		}
		if v.Bound < p.cutoff() && p.sendPrices() < 0 {
			break
		}
		p.fixByReducedCost()
		if p.feasible && !p.worthRestarting() {
			return v.Estimate, true
		}
	}
	p.take(proof.Close)
	return 0, false
}

func (p *prover) split(estimate float64) {
	next := pendingCase{frame: p.frame, mark: p.partial.Mark(), start: new(lagrange.Snapshot), estimate: estimate}
	p.relax.Restrict()
	p.relax.Save(next.start)
	next.branch = p.choose(estimate, next.start)
	if p.bytes+p.relax.Bytes() > p.opts.Memory/2 {
		next.start = nil
	} else {
		p.bytes += p.relax.Bytes()
	}
	p.pending = append(p.pending, next)
	p.take(proof.Branch, p.variable(next.branch.Var), int64(next.branch.Cut))
	p.enter(next.branch, tree.Down, estimate)
}

// enter follows the checker into one side of a split.
func (p *prover) enter(branch tree.Candidate, side tree.Side, estimate float64) {
	p.feasible = p.partial.Apply(branch.Fixing(side)) && p.partial.Propagate()
	p.entered = nil
	if p.feasible {
		p.entered = &entered{branch, side, estimate}
	}
}

// running reports whether the proof may go on.
func (p *prover) running() bool {
	if rival := p.opts.Rival; rival != nil && p.err == nil && p.clock.Now >= p.opts.RivalAfter {
		p.opts.Rival = nil
		if rival() {
			p.err = ErrStopped
		}
	}
	if p.err == nil && (!p.clock.Running() || p.bytes > p.opts.Memory) {
		p.err = ErrStopped
	}
	if p.err == nil && p.clock.Now > p.giveUp {
		p.err = errGivenUp
	}
	return p.err == nil
}

// take makes a step that must be valid.
func (p *prover) take(rule proof.Rule, args ...int64) {
	if err := p.try(rule, args); err != nil && p.err == nil {
		p.err = fmt.Errorf("step %d is refused: %w", len(p.steps)+1, err)
	}
}

// try makes a step if the checker accepts it.
func (p *prover) try(rule proof.Rule, args []int64) error {
	if p.err != nil {
		return p.err
	}
	step := proof.Step{Rule: rule, Args: args}
	p.clock.Spend(checkWork * int64(p.partial.P.Size()))
	if err := p.checker.Apply(step); err != nil {
		return err
	}
	p.steps = append(p.steps, step)
	p.bytes += stepBytes + argumentBytes*int64(len(args))
	return nil
}
