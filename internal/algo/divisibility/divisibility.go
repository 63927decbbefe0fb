// Package divisibility refutes a system of integer equations by counting, as when exact
// degrees have an odd sum, or posts that take three each must seat a hundred. A linear
// relaxation cannot see that, and a tree would have to try nearly everything.
//
// The equations that columns connect are added up, with signs that cancel a spanning tree
// of those columns. In any such sum, the greatest common divisor of the coefficients must
// divide the right-hand side. The test takes linear time, and may miss a refutation.
package divisibility

import "github.com/gfactor/gfactor/internal/algo/exact"

// System is some equations. The magnitudes of its numbers must sum to less than 2^63.
// The zero value is empty.
type System struct {
	equations []equation
	terms     []term
}

// equation says that its terms sum to rest plus some multiple of stride.
type equation struct {
	row          int
	rest, stride int64
	first, end   int // of its terms
}

type term struct {
	col, equation int32
	coef          int64
}

// AddRow begins an equation: its terms sum to rest, plus any multiple of stride. The row is
// the caller's name for it.
func (s *System) AddRow(row int, rest, stride int64) {
	s.equations = append(s.equations, equation{row, rest, stride, len(s.terms), len(s.terms)})
}

// AddTerm adds a column to the last equation, which must not have it yet.
func (s *System) AddTerm(col int32, coef int64) {
	last := len(s.equations) - 1
	s.terms = append(s.terms, term{col, int32(last), coef})
	s.equations[last].end++
}

// Refutation is a signed sum of rows in which a divisor divides every coefficient and every
// stride, but not the right-hand side.
type Refutation struct {
	Divisor int64
	Rows    []int
	Signs   []int64 // 1 or -1 for each of Rows
}

// Refute looks for a refutation among equations whose columns are below cols.
func (s *System) Refute(cols int) (_ Refutation, found bool) {
	if len(s.equations) == 0 {
		return Refutation{}, false
	}
	a := adder{System: s, start: make([]int32, cols+1), uses: make([]term, len(s.terms)), coefs: make([]int64, cols)}
	for _, t := range s.terms {
		a.start[t.col]++
	}
	for c := range cols {
		a.start[c+1] += a.start[c]
	}
	for _, t := range s.terms {
		a.start[t.col]--
		a.uses[a.start[t.col]] = t
	}
	// The first pass goes only through columns that it can cancel. The second joins more.
	for _, anyColumn := range [2]bool{false, true} {
		a.signs, a.followed = make([]int64, len(s.equations)), make([]bool, cols)
		for first := range int32(len(s.equations)) {
			if a.signs[first] != 0 {
				continue
			}
			a.connect(first, anyColumn)
			if r, found := a.addUp(); found {
				return r, true
			}
		}
	}
	return Refutation{}, false
}

// adder is the state of one call of Refute.
type adder struct {
	*System
	uses     []term  // the terms, by column
	start    []int32 // by column: where its uses begin
	followed []bool  // by column
	coefs    []int64 // by column: 0, but within addUp
	signs    []int64 // by equation, or 0 until it is reached
	part     []int32 // the equations that were last connected
}

func (s *System) termsOf(i int32) []term { return s.terms[s.equations[i].first:s.equations[i].end] }

// connect gives a sign to each equation that columns lead to from a first one.
func (a *adder) connect(first int32, anyColumn bool) {
	a.signs[first], a.part = 1, append(a.part[:0], first)
	for k := 0; k < len(a.part); k++ {
		for _, t := range a.termsOf(a.part[k]) {
			uses := a.uses[a.start[t.col]:a.start[t.col+1]]
			cancels := len(uses) == 2 && exact.Abs(uses[0].coef) == exact.Abs(uses[1].coef)
			if a.followed[t.col] || (!cancels && !anyColumn) {
				continue
			}
			a.followed[t.col] = true
			for _, u := range uses {
				if a.signs[u.equation] != 0 {
					continue
				}
				// A column in more equations stands for several edges, and its equations are
				// taken to lie on one side.
				sign := a.signs[t.equation]
				if len(uses) == 2 && (u.coef > 0) == (t.coef > 0) {
					sign = -sign
				}
				a.signs[u.equation], a.part = sign, append(a.part, u.equation)
			}
		}
	}
}

// addUp tests the sum of the equations that were last connected.
func (a *adder) addUp() (r Refutation, found bool) {
	var total int64
	for _, i := range a.part {
		r.Divisor, total = exact.GCD(r.Divisor, a.equations[i].stride), total+a.signs[i]*a.equations[i].rest
		for _, t := range a.termsOf(i) {
			a.coefs[t.col] += a.signs[i] * t.coef
		}
	}
	for _, i := range a.part {
		for _, t := range a.termsOf(i) {
			r.Divisor, a.coefs[t.col] = exact.GCD(r.Divisor, a.coefs[t.col]), 0
		}
	}
	if r.Divisor == 0 {
		r.Divisor = exact.Abs(total) + 1
	}
	if total%r.Divisor == 0 {
		return Refutation{}, false
	}
	for _, i := range a.part {
		r.Rows, r.Signs = append(r.Rows, a.equations[i].row), append(r.Signs, a.signs[i])
	}
	return r, true
}
