package dense_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/dense"
	"github.com/gfactor/gfactor/factor/internal/trial"
)

func TestShortlistsAndScalingKeepTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range trial.Rounds(600) {
		kind, rows := trial.MatrixKinds[rng.IntN(len(trial.MatrixKinds))], 1+rng.IntN(150)
		columns := rows + []int{0, 0, 1, 5, rows}[rng.IntN(5)]
		m := dense.NewMatrix(rows, columns)
		m.Costs = trial.Matrix(kind, rows, columns, rng.Uint64()).RawMatrix().Data
		forbidden := []float64{0, 0, 0.5, 0.95}[rng.IntN(4)]
		for k := range m.Costs {
			if rng.Float64() < forbidden {
				m.Costs[k] = math.Inf(1)
			}
		}
		s, err := dense.SolveEagerly(t.Context(), m)
		hall, infeasible := errors.AsType[*dense.HallError](err)
		switch {
		case infeasible && !isViolator(m, hall):
			t.Fatalf("%s, %d×%d: %+v is no Hall violator", kind, rows, columns, *hall)
		case !infeasible && (err != nil || !isOptimal(m, s)):
			t.Fatalf("%s, %d×%d: %+v, %v", kind, rows, columns, s, err)
		}
	}
}

func isViolator(m dense.Matrix, hall *dense.HallError) bool {
	for _, i := range hall.Rows {
		for j, cost := range m.Row(i) {
			if !math.IsInf(cost, 1) && !slices.Contains(hall.Columns, j) {
				return false
			}
		}
	}
	return len(slices.Compact(hall.Rows)) > len(hall.Columns)
}

// isOptimal reports whether s is an assignment that meets the bound of its prices, but for rounding.
func isOptimal(m dense.Matrix, s *dense.Solution) bool {
	unused, excess, magnitude := slices.Clone(s.Prices), 0.0, 0.0
	for i, own := range s.Columns {
		paid := m.Row(i)[own] + s.Prices[own]
		least := paid
		for j, cost := range m.Row(i) {
			least = min(least, cost+s.Prices[j])
		}
		excess, magnitude, unused[own] = excess+(paid-least), magnitude+math.Abs(paid), 0
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(s.Columns)))
	return len(distinct) == m.Rows && slices.Min(s.Prices) >= 0 && excess+slices.Max(unused) <= 1e-13*magnitude
}
