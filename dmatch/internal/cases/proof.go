package cases

// The tree of a search as a proof. docs/certificate-format.md defines it.

import (
	"context"
	"errors"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

var (
	// ErrStopped says that a limit was reached.
	ErrStopped = errors.New("the proof was not finished")
	// ErrFalse says that the claim is false.
	ErrFalse = errors.New("there is a better solution")
)

// Step either splits the present case, or ends it.
type Step struct {
	// Split is a row and a sum: the row has that at most, and then more.
	Split []int `json:"split,omitempty"`
	// Proof shows that the relaxed case has no solution, or none better than Edges.
	Proof *factor.Certificate `json:"proof,omitempty"`
	Edges []graph.EdgeID      `json:"edges,omitempty"`
	Times []int               `json:"times,omitempty"`
	// Unmet is a group whose members cannot reach any sum that it allows.
	Unmet *int `json:"unmet,omitempty"`
}

// Proof is a tree of cases, listed depth first.
type Proof struct {
	Steps []Step
	// Kept is the groups that the relaxation keeps. It is nil if there are no groups.
	Kept []int
}

// ProofOptions say what to prove, and within which limits.
type ProofOptions struct {
	// Gains are those that no solution is to pass, one for each objective, or nil if there is
	// to be no solution at all.
	Gains []graph.Weight
	// Memory caps the bytes of the proof.
	Memory int64
	// MaxMisfits, unless it is 0, gives up at a case whose optimum breaks more rules than this.
	MaxMisfits int
}

// Prove returns a proof that no solution of a valid graph passes some gains.
func Prove(ctx context.Context, g *graph.Graph, opts Options, claim ProofOptions) (Proof, error) {
	s := newSearch(g, opts)
	s.cutoff, s.proof = claim.Gains, &claim
	const mostMemory = 1 << 50 // more would overflow
	affordable := max(1, min(claim.Memory, mostMemory)/proofBytes*caseWork)
	if opts.MaxWork == 0 || affordable < opts.MaxWork {
		s.opts.MaxWork = affordable
	}
	root := s.stack[0]
	switch err := s.run(ctx); {
	case errors.Is(err, ErrFalse):
		return Proof{}, err
	case err != nil || len(s.stack) > 0:
		return Proof{}, ErrStopped
	}
	proof := Proof{Kept: s.kept}
	for stack := []*node{root}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack, proof.Steps = stack[:len(stack)-1], append(proof.Steps, n.step)
		if n.children != nil {
			stack = append(stack, n.children[1], n.children[0])
		}
	}
	return proof, nil
}

func (s *search) record(n *node, step Step, children ...*node) {
	if s.proof != nil {
		n.step, n.children = step, children
	}
}
