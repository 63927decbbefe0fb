package dense

import "context"

// NewEagerSolver returns a solver that uses shortlists and scaling at any size.
func NewEagerSolver() *Solver { return &Solver{eager: true} }

// SolveEagerly is [Solve] by such a solver.
func SolveEagerly(ctx context.Context, m Matrix) (*Solution, error) {
	return NewEagerSolver().solveOnce(ctx, &m)
}

// SolveWarm is [Solver.Solve] after changes, but never starts afresh, which would hide a
// fault. It also returns how many searches the changes made necessary.
func (s *Solver) SolveWarm(ctx context.Context) (_ *Solution, searches int, err error) {
	s.mend()
	searches = len(s.free) + max(0, -s.room)
	return &s.answer, searches, s.complete(ctx)
}
