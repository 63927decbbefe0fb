package dense_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/factor/internal/dense"
	"github.com/gfactor/gfactor/factor/internal/trial"
)

// padded returns m with a column for each row's staying out.
func padded(m *dense.Matrix) dense.Matrix {
	p := dense.NewMatrix(m.Rows, m.Columns+len(m.Outside))
	for i := range m.Rows {
		p.Forbid(i)
		copy(p.Row(i), m.Row(i))
		if len(m.Outside) > 0 {
			p.Row(i)[m.Columns+i] = m.Outside[i]
		}
	}
	return p
}

func total(s *dense.Solution) (sum float64) {
	for _, cost := range s.Costs {
		sum += cost
	}
	return sum
}

func TestShortlistsAndScalingSurviveChangesAndStayingOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range trial.Rounds(100) {
		kind, rows := trial.MatrixKinds[rng.IntN(len(trial.MatrixKinds))], 20+rng.IntN(80)
		columns, hasOutside := rows+rng.IntN(2)*rng.IntN(20), rng.IntN(2) == 0
		if hasOutside {
			columns = 20 + rng.IntN(80)
		}
		var m dense.Matrix
		m.Resize(rows, columns, hasOutside)
		m.Costs = trial.Matrix(kind, rows, columns, rng.Uint64()).RawMatrix().Data
		draw := func() float64 { return m.Costs[rng.IntN(len(m.Costs))] }
		dear := float64(1 + rng.IntN(2)*rng.IntN(20))
		for i := range m.Outside {
			m.Outside[i] = dear * draw()
		}
		s, changes := dense.NewEagerSolver(), 0
		s.Reset(&m)
		for step := range 15 {
			var got *dense.Solution
			var searches int
			var err error
			if step == 0 || kind == "skewed" || kind == "gated" { // which may need refinement
				got, err = s.Solve(t.Context())
			} else {
				got, searches, err = s.SolveWarm(t.Context())
			}
			if searches > changes {
				t.Fatalf("%s: %d searches after %d changes", kind, searches, changes)
			}
			cold, wantErr := dense.Solve(t.Context(), padded(&m))
			if err != nil || wantErr != nil {
				t.Fatal(err, wantErr)
			}
			if tolerance := 1e-10 * total(cold); math.Abs(total(got)-total(cold)) > tolerance || got.Gap > tolerance {
				t.Fatalf("%s, %d×%d, step %d: %v with a gap of %v, want %v",
					kind, rows, columns, step, total(got), got.Gap, total(cold))
			}
			changes = 1 + rng.IntN(2)*rng.IntN(rows/2)
			for range changes {
				i, j := rng.IntN(rows), rng.IntN(columns)
				if rng.IntN(2) == 0 {
					for j := range columns {
						m.Row(i)[j] = draw()
					}
					s.ChangeRow(i)
					continue
				}
				for i := range rows {
					m.Row(i)[j] = draw()
				}
				s.ChangeColumn(j)
			}
		}
	}
}
