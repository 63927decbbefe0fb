package search

// The Lagrangian relaxation as the bound of a tree. It branches on gaps, and on columns
// only where deciding the gaps does not leave a flow.

import (
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/dmatch/internal/search/primal"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// node is a [tree.Relaxation]. Its relaxation catches up with the fixings only when it
// is evaluated.
type node struct {
	primal.Diver
	root, told program.Mark // where the root stands, and what the tree knows
	estimate   float64
	diveWork   int64

	saved      *lagrange.Snapshot // of the state after Evaluate, or nil until it is needed
	spare      []*lagrange.Snapshot
	candidates []tree.Candidate
}

// Work implements [tree.Relaxation], as do the exported methods that follow.
func (n *node) Work() int64 { return n.Clock().Now }

// Jump keeps the present prices if there is no warm start.
func (n *node) Jump(path []program.Fixing, start *lagrange.Snapshot) bool {
	a := n.Partial()
	a.Undo(n.root)
	if start != nil {
		n.Restore(start)
		n.spare = append(n.spare, start)
	}
	n.Clock().Spend(fixingWork * int64(len(path)))
	for _, f := range path {
		if !a.Apply(f) {
			return false
		}
	}
	feasible := a.Propagate()
	n.told = a.Mark()
	return feasible
}

// Fix propagates.
func (n *node) Fix(f program.Fixing) bool { return n.Partial().Apply(f) && n.Partial().Propagate() }

// Trail includes what propagation and reduced costs have fixed.
func (n *node) Trail() []program.Fixing {
	fixings := n.Partial().Since(n.told)
	n.told = n.Partial().Mark()
	return fixings
}

// Save hands over the snapshot that dives and probes have used.
func (n *node) Save() (*lagrange.Snapshot, int64) {
	saved := n.snapshot()
	n.saved = nil
	return saved, n.Bytes()
}

// snapshot returns the state after Evaluate, which must still be the present one at
// the first call.
func (n *node) snapshot() *lagrange.Snapshot {
	if n.saved != nil {
		return n.saved
	}
	if last := len(n.spare) - 1; last >= 0 {
		n.saved, n.spare = n.spare[last], n.spare[:last]
	} else {
		n.saved = new(lagrange.Snapshot)
	}
	n.Relaxation.Save(n.saved)
	return n.saved
}

// Evaluate takes a bounded number of strides, and so ignores the deadline.
func (n *node) Evaluate(cutoff graph.Weight, _ int64) tree.Evaluation {
	if n.saved != nil {
		n.spare, n.saved = append(n.spare, n.saved), nil
	}
	n.Restrict()
	v := n.Solve(cutoff, maxNodeStrides)
	n.estimate = v.Estimate
	e := tree.Evaluation{Bound: v.Bound, Estimate: v.Estimate, Tied: v.Ties(cutoff)}
	if v.Bound < cutoff {
		return e
	}
	n.FixByReducedCost(cutoff)
	if !n.Follow() {
		return e
	}
	a := n.Partial()
	var chosen []bool
	n.candidates = n.Branches(n.candidates, n.NoFlow)
	e.Candidates = n.candidates
	if len(e.Candidates) > 0 {
		chosen = n.seekSolution(cutoff)
	} else {
		chosen = make([]bool, len(a.Values))
		for c, value := range a.Values {
			chosen[c] = value == program.In
		}
	}
	if chosen != nil {
		if weight, ok := a.P.Weigh(chosen); ok && weight >= cutoff {
			e.Solution, e.Weight = chosen, weight
		}
	}
	return e
}

// seekSolution completes a relaxation that has decided its gaps, and dives from others
// when it can be afforded.
func (n *node) seekSolution(cutoff graph.Weight) []bool {
	if n.Decided() {
		return n.Complete(cutoff)
	}
	start := n.Work()
	if float64(n.diveWork) > nodeDiveShare*float64(start) || !(n.estimate > float64(cutoff)) {
		return nil
	}
	saved := n.snapshot()
	chosen := n.Dive(cutoff)
	n.Restore(saved)
	n.diveWork += n.Work() - start
	return chosen
}

// Probe makes a few strides. Only propagation refutes a fixing.
func (n *node) Probe(f program.Fixing) (loss float64, possible bool) {
	a, saved := n.Partial(), n.snapshot()
	defer a.Undo(a.Mark())
	if !a.Apply(f) || !n.Follow() {
		return math.Inf(1), false
	}
	for range probeStrides {
		loss = n.estimate - n.Improve().Estimate
	}
	n.Restore(saved)
	return loss, true
}

// EndProbes has nothing to do.
func (n *node) EndProbes() {}
