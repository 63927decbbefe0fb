package dense

import "context"

// NewEagerSolver returns a solver that uses shortlists and scaling at any size.
func NewEagerSolver() *Solver { return &Solver{eager: true} }

// SolveEagerly is [Solve] by such a solver.
func SolveEagerly(ctx context.Context, m Matrix) (*Solution, error) {
	return NewEagerSolver().solveOnce(ctx, &m)
}
