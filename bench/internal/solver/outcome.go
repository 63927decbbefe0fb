// Package solver runs gfactor and its peers as processes, reads what they claim,
// and holds the claims against the instance and against each other.
//
// Every objective here is maximised.
package solver

import (
	"fmt"
	"math"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// Outcome is one solver's answer to one instance.
type Outcome struct {
	Solver string
	Status dmatch.Status
	// Weight is that of the best solution, or -Inf without one. Bound is a weight
	// that no solution beats: +Inf if none is known, and -Inf if there is no solution.
	Weight, Bound float64
	// Edges is the solution. It is nil if the solver gave only its weight.
	Edges []graph.EdgeID
	// Time is what the solver is charged, and CPU is what its whole process used.
	Time, CPU time.Duration
	// Bytes is the peak memory of the process, or 0 where the system does not say.
	Bytes int64
}

// unknown returns the outcome of a solver that found out nothing.
func unknown(solver string) Outcome {
	return Outcome{Solver: solver, Weight: math.Inf(-1), Bound: math.Inf(1)}
}

func (o *Outcome) proveOptimal(weight float64) {
	o.Status, o.Weight, o.Bound = dmatch.Optimal, weight, weight
}

func (o *Outcome) proveInfeasible() {
	o.Status, o.Weight, o.Bound = dmatch.Infeasible, math.Inf(-1), math.Inf(-1)
}

// Proved reports whether the solver settled the instance.
func (o Outcome) Proved() bool { return o.Status == dmatch.Optimal || o.Status == dmatch.Infeasible }

// Gap returns how far the weight may be from the optimum, as a share of the
// bound. It is +Inf if either is missing from an unsettled instance.
func (o Outcome) Gap() float64 {
	switch {
	case o.Proved():
		return 0
	case math.IsInf(o.Bound-o.Weight, 1):
		return math.Inf(1)
	}
	return (o.Bound - o.Weight) / max(1, math.Abs(o.Bound))
}

// printedError is how far a weight in a solver's log may be from the true one.
func printedError(weight float64) float64 { return 1e-7 + 1e-11*math.Abs(weight) }

// Verify checks that the edges, if there are any, are a solution of g with the
// claimed weight, and makes that weight exact.
func (o *Outcome) Verify(g *graph.Graph) error {
	if o.Edges == nil {
		return nil
	}
	for _, id := range o.Edges {
		if id < 0 || int(id) >= len(g.Edges) {
			return fmt.Errorf("%s chose edge %d of %d", o.Solver, id, len(g.Edges))
		}
	}
	total, feasible := brute.Weigh(g, o.Edges)
	weight := g.Float(total)
	switch {
	case !feasible:
		return fmt.Errorf("the edges of %s are no solution", o.Solver)
	case math.Abs(weight-o.Weight) > printedError(weight):
		return fmt.Errorf("%s claims %.15g, but its edges weigh %.15g", o.Solver, o.Weight, weight)
	case o.Status == dmatch.Optimal && o.Bound != o.Weight:
		return fmt.Errorf("%s calls %.15g optimal, but gives the bound %.15g", o.Solver, o.Weight, o.Bound)
	case o.Status == dmatch.Optimal:
		o.Bound = weight
	}
	o.Weight = weight
	return nil
}

// Refutes returns an error if o's solution beats what other claims to be possible.
func (o Outcome) Refutes(other Outcome) error {
	switch {
	case o.Weight <= other.Bound:
		return nil
	case other.Status == dmatch.Infeasible:
		return fmt.Errorf("%s says that there is no solution, but %s has one of weight %.15g", other.Solver, o.Solver, o.Weight)
	}
	return fmt.Errorf("%s says that no solution beats %.15g, but %s has one of weight %.15g", other.Solver, other.Bound, o.Solver, o.Weight)
}
