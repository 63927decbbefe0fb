package cuts

import "github.com/gfactor/gfactor/internal/algo/exact"

// This file refutes a model by counting, as when exact degrees have an odd sum, or
// posts that take three each must seat a hundred. The relaxation cannot see that, and
// a tree would have to try nearly everything.
//
// The equations that columns connect are added up, with signs that cancel a spanning
// tree of those columns. In any such sum, the greatest common divisor of the
// coefficients must divide the right-hand side. The test takes linear time.

// isEquation reports whether a constraint fixes its sum, in coefficients small enough
// to add up.
func (m *model) isEquation(i int32) bool {
	r := &m.rows[i]
	return r.lo == r.hi && r.largest <= maxSourceCoef
}

// failsDivisibility reports whether it finds a sum of equations that no integers meet.
func (m *model) failsDivisibility() bool {
	signs, sum := make([]int64, m.constraints), make([]int64, m.cols())
	var part []int32
	for first := range int32(m.constraints) {
		if signs[first] != 0 || !m.isEquation(first) {
			continue
		}
		signs[first], part = 1, append(part[:0], first)
		total, divisor := int64(0), int64(0)
		for k := 0; k < len(part); k++ {
			r, sign := &m.rows[part[k]], signs[part[k]]
			total += sign * r.lo
			for _, t := range r.terms {
				sum[t.index] += sign * t.coef
				if next, ok := m.otherEquation(t, part[k]); ok && signs[next.index] == 0 {
					signs[next.index], part = -sign*t.coef/next.coef, append(part, next.index)
				}
			}
		}
		for _, i := range part {
			for _, t := range m.rows[i].terms {
				divisor, sum[t.index] = exact.GCD(divisor, sum[t.index]), 0
			}
		}
		if exact.GCD(divisor, total) != divisor {
			return true
		}
	}
	return false
}

// otherEquation returns the use of a term's column in the only other equation that it
// meets, if there is one and it can cancel the term.
func (m *model) otherEquation(t term, from int32) (other term, ok bool) {
	for _, u := range m.usesOf(t.index) {
		if u.index != from && m.isEquation(u.index) {
			if other.coef != 0 {
				return other, false
			}
			other = u
		}
	}
	return other, exact.Abs(other.coef) == exact.Abs(t.coef)
}
