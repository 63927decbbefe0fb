package tree

// What the tree asks of a bound.

import (
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Relaxation is one worker's view of the problem: some fixings, and a bound that
// follows them. W is its warm start.
//
// It may add fixings of its own that keep every solution which reaches the cutoff.
// A method that reports false has shown that there is none, and then only Jump
// may follow.
type Relaxation[W any] interface {
	// Jump goes back to the root and makes the fixings of a path. It takes over
	// the warm start, which may be nil.
	Jump(path []program.Fixing, start *W) bool
	// Fix makes one more fixing.
	Fix(f program.Fixing) bool
	// Evaluate bounds the node. It may stop once Work has reached a deadline.
	Evaluate(cutoff graph.Weight, deadline int64) Evaluation
	// Probe estimates what a fixing would cost the bound, and takes it back. It
	// reports false if no solution that reaches the cutoff has that fixing.
	Probe(f program.Fixing) (loss float64, possible bool)
	// EndProbes follows a series of probes, which may be empty.
	EndProbes()
	// Trail returns all fixings made since the last call of Jump or Trail.
	Trail() []program.Fixing
	// Save returns a warm start for the node's children, and its size in bytes.
	Save() (start *W, bytes int64)
	// Work returns the work so far.
	Work() int64
}

// Evaluation is what a relaxation says of a node.
type Evaluation struct {
	// Interrupted says that the deadline came first. Nothing else is then set, and
	// the next call goes on from there.
	Interrupted bool
	// Solution is nil, or reaches the cutoff and has the given Weight.
	Solution []bool
	Weight   graph.Weight
	// Bound is exact. Estimate is the relaxation's value, and only advice.
	Bound    graph.Weight
	Estimate float64
	// Candidates is empty only if the node holds no solution that reaches the
	// cutoff and is better than Solution. Both sides of each are smaller than the node.
	Candidates []Candidate
	// Tied says that probes would show nothing, since Estimate equals the cutoff.
	Tied bool
}

// Side is one of the two branches of a candidate.
type Side int8

// The variable is at most the cut, or above it.
const (
	Down Side = iota
	Up
)

// Other returns the opposite side.
func (s Side) Other() Side { return Up - s }

// SideOf returns Up for true.
func SideOf(up bool) Side {
	if up {
		return Up
	}
	return Down
}

// Candidate is a variable to branch on. A column is cut at 0, and the sum of a row
// at a gap in its domain.
type Candidate struct {
	Var   program.Var
	Cut   int32
	Share float64 // of the fractional solution that lies above the cut
}

// Fixing returns one of the branches.
func (c Candidate) Fixing(s Side) program.Fixing {
	if s == Up {
		return program.Fixing{Var: c.Var, Lo: c.Cut + 1, Hi: graph.Unbounded}
	}
	return program.Fixing{Var: c.Var, Hi: c.Cut}
}

// Nearer returns the side that holds more of the fractional solution.
func (c Candidate) Nearer() Side { return SideOf(c.Share > 0.5) }

// Fractionality returns the share on the other side.
func (c Candidate) Fractionality() float64 { return min(c.Share, 1-c.Share) }
