package dense

import "context"

// SolveEagerly is [Solve] with shortlists and scaling at any size.
func SolveEagerly(ctx context.Context, m Matrix) (*Solution, error) { return solve(ctx, m, tuning{}) }
