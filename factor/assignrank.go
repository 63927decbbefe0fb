package factor

import (
	"context"
	"iter"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor/internal/dense"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// RankAssignments yields every assignment that [Assign] could choose from, each once,
// in the order of their totals and the best first. It works only as far as it is read,
// and keeps memory linear in the sides of the matrix for each assignment so far. Each
// loop over it starts by copying costs, and each result is the caller's to keep.
//
// All results have the duals of the first, so a result's Gap bounds how much better the
// best is. For whole numbers the order and the gaps are exact, while sums stay below
// 2^50. Other totals that agree to about ten digits of their smallest entry may come in
// either order.
//
// An assignment that takes a huge cost which the first avoids, or the reverse, may be
// too close to the next one to tell which is better. It then comes with an error that
// matches [ErrRounded], and the sequence goes on. Any other error is one of Assign's, and
// ends the sequence, as ErrRounded does beside the first assignment. If there is no
// assignment, the error is an [*InfeasibleError].
func RankAssignments(ctx context.Context, costs mat.Matrix, opts AssignOptions) iter.Seq2[Assignment, error] {
	return func(yield func(Assignment, error) bool) {
		a, err := NewAssigner(costs, opts)
		if err != nil {
			yield(Assignment{}, err)
			return
		}
		if first, err := a.Solve(ctx); !yield(first, err) || err != nil {
			return
		}
		ranking := a.solver.Rank()
		for {
			s, err := nextAssignment(ctx, ranking)
			if s == nil && err == nil {
				return
			}
			if !yield(a.report(new(Assignment), s, err)) || s == nil {
				return
			}
		}
	}
}

// nextAssignment turns a panic of the ranking into an error, but none of the caller's loop.
func nextAssignment(ctx context.Context, ranking *dense.Ranking) (_ *dense.Solution, err error) {
	defer parallel.Recover(&err)
	return ranking.Next(ctx)
}
