// Package proof checks derivations: proofs by cases that no solution of an instance
// beats given totals in its objectives. docs/certificate-format.md defines them.
//
// The checker makes no choice of its own, computes in integers, and imports nothing of
// the project but the model. A derivation is untrusted: every index is tested, the
// multipliers are capped so that no sum overflows, memory is capped, and open cases are
// kept on a stack. A step takes about one pass over the program as last reduced, but
// for the knapsacks of bound.go and the tables of eliminate.go.
package proof

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// The programs of all open cases may have this size together: so many times the first,
// and so much more.
const heldFactor, heldExtra = 32, 1 << 22

var errArguments = errors.New("its arguments are out of range, or too many or too few")

// Objective is a weight for each edge, of which more is better, and the total to beat.
// The weights' magnitudes sum to at most [graph.MaxTotalWeight], and so does the total's.
type Objective struct {
	Weights []int64
	Total   int64
}

// Checker follows a derivation. It is always in one case, and keeps those still to come.
type Checker struct {
	// Halt, if set, is asked during an elimination, and may make it fail.
	Halt func() bool

	*program
	goal
	pending []pendingCase
	maxHeld int
	done    bool
}

// goal says which solutions a case is about: those that reach the totals of the
// objectives up to stage and, if strict, pass that of the stage itself.
type goal struct {
	stage  int
	strict bool
}

// pendingCase is the second half of a split.
type pendingCase struct {
	*program
	goal
	mark     int
	variable int // that must be at least lo, or -1
	lo       int
}

// New starts a derivation for a valid graph and at least one objective.
func New(g *graph.Graph, objectives []Objective) *Checker {
	p := fromGraph(g, objectives)
	return &Checker{program: p, maxHeld: heldFactor*p.held + heldExtra}
}

// Check returns nil only if the steps show that no solution of g has totals that are
// lexicographically greater than the objectives'.
func Check(g *graph.Graph, objectives []Objective, steps []Step) error {
	c := New(g, objectives)
	for i, step := range steps {
		if err := c.Apply(step); err != nil {
			return fmt.Errorf("step %d (%s): %w", i+1, ruleNames[step.Rule], err)
		}
	}
	if !c.done {
		return errors.New("the derivation ends with a case still open")
	}
	return nil
}

// Apply takes one step. A step that ends a case changes nothing if it fails; after any
// other error c is of no further use.
func (c *Checker) Apply(step Step) error {
	switch args := step.Args; {
	case c.done:
		return errors.New("no case is open")
	case len(args) > 0 && (step.Rule == Close || step.Rule == Improve || step.Rule == Reduce):
		return errArguments
	case step.Rule == Close:
		return c.closeIf(c.Bound() < 0, nil)
	case c.contradictory:
		return errors.New("the case is contradictory, and must be closed")
	case step.Rule == Branch:
		return c.branch(args)
	case step.Rule == Improve:
		return c.improve()
	case step.Rule == Reduce:
		return c.reduce()
	case step.Rule == Blocks:
		return c.setBlocks(args)
	case step.Rule == Prices:
		return c.addPrices(args)
	case step.Rule == Fix:
		return c.fix(args)
	case step.Rule == Divide:
		return c.closeIf(c.leavesRemainder(args))
	default:
		return c.closeIf(c.eliminate(args))
	}
}

// closeIf goes on to the latest pending case if the present one is refuted.
func (c *Checker) closeIf(refuted bool, err error) error {
	switch {
	case err != nil:
		return err
	case !refuted:
		return errors.New("it leaves room for a better solution")
	case len(c.pending) == 0:
		c.done = true
		return nil
	}
	next := c.pending[len(c.pending)-1]
	c.pending = slices.Delete(c.pending, len(c.pending)-1, len(c.pending))
	c.program, c.goal = next.program, next.goal
	c.undo(next.mark)
	if next.variable >= 0 {
		c.confine(next.variable, next.lo, graph.Unbounded)
		c.propagate()
	}
	return nil
}

func (c *Checker) branch(args []int64) error {
	if len(args) != 2 || !below(args[0], c.variables()) || !below(args[1], graph.Unbounded) {
		return errArguments
	}
	variable, most := int(args[0]), int(args[1])
	c.pending = append(c.pending, pendingCase{c.program, c.goal, len(c.trail), variable, most + 1})
	c.confine(variable, 0, most)
	c.propagate()
	return nil
}

// improve leaves the solutions that tie to the next objective. If there is none, they
// are no better.
func (c *Checker) improve() error {
	if c.strict {
		return errors.New("the case already asks for a better total")
	}
	if c.stage+1 < len(c.objectives) {
		c.pending = append(c.pending, pendingCase{c.program, goal{stage: c.stage + 1}, len(c.trail), -1, 0})
	}
	c.strict = true
	return nil
}

func (c *Checker) reduce() error {
	c.program = c.reduced()
	if len(c.pending) > 0 {
		c.held += c.pending[len(c.pending)-1].held
	}
	if c.held > c.maxHeld {
		return errors.New("the programs of the open cases pass the limit on size")
	}
	return nil
}

// fix tests all its ranges against the same bound, and only then imposes them.
func (c *Checker) fix(args []int64) error {
	if len(args)%3 != 0 {
		return errArguments
	}
	c.Bound()
	for f := range slices.Chunk(args, 3) {
		if !below(f[0], c.variables()) || !below(f[1], graph.Unbounded) || !below(f[2], graph.Unbounded+1) {
			return errArguments
		}
		if !c.Implies(int(f[0]), int(f[1]), int(f[2])) {
			return fmt.Errorf("variable %d leaves room for a better solution outside %d to %d", f[0], f[1], f[2])
		}
	}
	for f := range slices.Chunk(args, 3) {
		c.confine(int(f[0]), int(f[1]), int(f[2]))
	}
	c.propagate()
	return nil
}

// below reports whether x is one of 0 to n-1.
func below(x int64, n int) bool { return 0 <= x && x < int64(n) }
