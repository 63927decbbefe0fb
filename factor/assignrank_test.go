package factor_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
)

// confirmRanking holds a whole ranking against every assignment. An assignment without
// an error must be the best of those not yet listed. It returns how many had one.
func confirmRanking(t *testing.T, costs mat.Matrix, opts factor.AssignOptions) (rounded int) {
	m, seen := newMatrixModel(costs, opts), map[string]bool{}
	left := m.totals()
	best := slices.Clone(left[:min(1, len(left))])
	for a, err := range factor.RankAssignments(t.Context(), costs, opts) {
		if len(best) == 0 {
			m.confirmNone(t, err)
			continue
		}
		if err != nil && !errors.Is(err, factor.ErrRounded) {
			t.Fatalf("%v\n%v", err, m)
		}
		total, noise := m.confirm(t, a)
		excess, behind := new(big.Float).Sub(total, best[0]), new(big.Float).Sub(total, left[0])
		if seen[fmt.Sprint(a.ColumnOf)] || excess.Cmp(exactly(a.Gap)) > 0 {
			t.Fatalf("%+v comes twice, or is %.3g from the best\n%v", a, excess, m)
		}
		if err != nil {
			rounded++
		} else if behind.Cmp(exactly(noise)) > 0 {
			t.Fatalf("%+v comes before one that is %.3g better\n%v", a, behind, m)
		}
		at, _ := slices.BinarySearchFunc(left, total, (*big.Float).Cmp)
		seen[fmt.Sprint(a.ColumnOf)], left = true, slices.Delete(left, at, at+1)
	}
	if len(left) > 0 {
		t.Fatalf("%d assignments are missing\n%v", len(left), m)
	}
	return rounded
}

func TestRankAssignmentsListsAllInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for round := range trial.Rounds(800) {
		rows, columns := 1+rng.IntN(5), 1+rng.IntN(5)
		if round%20 == 0 { // long rows are sorted in two steps
			rows, columns = 1+rng.IntN(2), 15+rng.IntN(20)
		}
		costs, opts := drawProblem(rng, rows, columns, ordinaryCosts(rng))
		if rounded := confirmRanking(t, costs, opts); rounded > 0 {
			t.Fatalf("%d errors for ordinary costs\n%v", rounded, newMatrixModel(costs, opts))
		}
	}
}

func TestRankAssignmentsTellsWhenHugeCostsBlurTheOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for range trial.Rounds(800) {
		costs, opts := drawProblem(rng, 2+rng.IntN(4), 2+rng.IntN(4), hugeCosts(rng))
		confirmRanking(t, costs, opts)
	}
	// Every assignment takes the huge cost once, which blurs nothing.
	costs := trial.Matrix("uniform", 5, 5, 1)
	costs.SetCol(2, slices.Repeat([]float64{1e18}, 5))
	if rounded := confirmRanking(t, costs, factor.AssignOptions{}); rounded > 0 {
		t.Errorf("%d errors for a huge cost that all share", rounded)
	}
}

// plainRanking is Murty's method with a cold solve for each child. It returns the best totals.
func plainRanking(t *testing.T, costs *mat.Dense, count int) (totals []float64) {
	type subproblem struct {
		costs *mat.Dense
		best  factor.Assignment
	}
	var open []subproblem
	add := func(costs *mat.Dense) {
		if a, err := factor.Assign(t.Context(), costs, factor.AssignOptions{}); err == nil {
			open = append(open, subproblem{costs, a})
		}
	}
	for add(mat.DenseCopyOf(costs)); len(totals) < count; {
		slices.SortFunc(open, func(p, q subproblem) int { return cmp.Compare(p.best.Cost, q.best.Cost) })
		p := open[0]
		open, totals = open[1:min(count, len(open))], append(totals, p.best.Cost)
		for i, j := range p.best.ColumnOf {
			child, kept := mat.DenseCopyOf(p.costs), p.costs.At(i, j)
			child.Set(i, j, math.Inf(1))
			add(child)
			p.costs.SetRow(i, slices.Repeat([]float64{math.Inf(1)}, len(p.best.RowOf)))
			p.costs.Set(i, j, kept)
		}
	}
	return totals
}

func TestRankAssignmentsAgreesWithColdSolves(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for range trial.Rounds(20) {
		kind, rows := []string{"uniform", "machol-wien", "product", "plane", "ties"}[rng.IntN(5)], 15+rng.IntN(20)
		costs := trial.Matrix(kind, rows, rows+rng.IntN(2)*rng.IntN(9), rng.Uint64())
		want := plainRanking(t, costs, 60)
		for a, err := range factor.RankAssignments(t.Context(), costs, factor.AssignOptions{}) {
			if err != nil || math.Abs(a.Cost-want[0]) > 1e-12 {
				t.Fatalf("%s: got %v, %v; want %v", kind, a.Cost, err, want[0])
			}
			if want = want[1:]; len(want) == 0 {
				break
			}
		}
		if len(want) > 0 {
			t.Fatalf("%s: the ranking ends early", kind)
		}
	}
}

func TestCancellingEndsARanking(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range factor.RankAssignments(ctx, trial.Matrix("ties", 20, 20, 1), factor.AssignOptions{}) {
		if errs = append(errs, err); len(errs) == 3 {
			cancel()
		}
	}
	if len(errs) != 4 || errors.Join(errs[:3]...) != nil || !errors.Is(errs[3], context.Canceled) {
		t.Errorf("got %v", errs)
	}
}
