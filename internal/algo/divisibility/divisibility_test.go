package divisibility

import (
	"math/rand/v2"
	"testing"
)

// A refutation is checked by its definition, and a system with a planted solution has none.
func TestEveryRefutationHolds(t *testing.T) {
	const cols = 5
	refuted := 0
	for seed := range uint64(5000) {
		rng, planted := rand.New(rand.NewPCG(seed, 0)), seed%2 == 0
		var s System
		x := rng.Perm(cols)
		rows := make([][cols + 2]int64, 1+rng.IntN(4)) // the coefficients, the stride and the rest
		for i := range rows {
			row := &rows[i]
			for c := range cols {
				row[c] = int64(rng.IntN(2) * (rng.IntN(5) - 2))
				row[cols+1] += row[c] * int64(x[c])
			}
			row[cols] = []int64{0, 0, 2, 3}[rng.IntN(4)]
			row[cols+1] += row[cols] * rng.Int64N(3)
			if !planted {
				row[cols+1] += rng.Int64N(3)
			}
			s.AddRow(i, row[cols+1], row[cols])
			for c, coef := range row[:cols] {
				if coef != 0 {
					s.AddTerm(int32(c), coef)
				}
			}
		}
		r, found := s.Refute(cols)
		if !found {
			continue
		}
		refuted++
		var sum [cols + 2]int64
		holds := !planted
		for k, i := range r.Rows {
			holds = holds && rows[i][cols]%r.Divisor == 0
			for c, value := range rows[i] {
				sum[c] += r.Signs[k] * value
			}
		}
		for _, coef := range sum[:cols] {
			holds = holds && coef%r.Divisor == 0
		}
		if !holds || sum[cols+1]%r.Divisor == 0 {
			t.Fatalf("seed %d: %+v does not refute %v", seed, r, rows)
		}
	}
	if refuted == 0 {
		t.Error("no system was refuted")
	}
}

// Applicants who must each be placed meet posts that take a multiple of three, alone or in pairs.
func TestPostsOfThreeSeatOnlyAMultipleOfThree(t *testing.T) {
	const posts = 2
	for applicants := 4; applicants < 10; applicants++ {
		for _, team := range []int{1, 2} {
			var s System
			for a := range applicants {
				s.AddRow(a, 1, 0)
				for p := range posts {
					s.AddTerm(int32(a/team*posts+p), 1)
				}
			}
			for p := range posts {
				s.AddRow(applicants+p, 0, 3)
				for a := 0; a < applicants; a += team {
					s.AddTerm(int32(a/team*posts+p), int64(min(team, applicants-a)))
				}
			}
			_, found := s.Refute(applicants * posts)
			if divisible := applicants%3 == 0; found == divisible && (divisible || team == 1) {
				t.Errorf("%d applicants in teams of %d: refuted is %t", applicants, team, found)
			}
		}
	}
}
