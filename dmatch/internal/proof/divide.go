package proof

// Refutation by counting. Add up multiples of rows so that a divisor divides the
// coefficient of every free column, and so their sum. If the rows' domains each leave one
// remainder, and the remainders do not add up to a multiple of it, there is no solution.

import (
	"errors"

	"github.com/gfactor/gfactor/graph"
)

// leavesRemainder takes the divisor, and then a multiplier for each row.
func (p *program) leavesRemainder(args []int64) (bool, error) {
	if len(args) != 1+len(p.rows) || args[0] < 2 || args[0] > graph.Unbounded {
		return false, errArguments
	}
	divisor, total := args[0], int64(0)
	coefs := make([]int64, len(p.columns))
	for i, multiplier := range args[1:] {
		if !below(multiplier, int(divisor)) {
			return false, errArguments
		}
		r := &p.rows[i]
		reach := r.reach()
		for in := range reach.Intervals() {
			if multiplier != 0 && (in.Lo < in.Hi || multiplier*int64(in.Lo-reach.Min())%divisor != 0) {
				return false, errors.New("a row's sums leave different remainders")
			}
		}
		total = (total + multiplier*int64(reach.Min()-r.taken)) % divisor
		for _, e := range r.columns {
			coefs[e.index] = (coefs[e.index] + multiplier*int64(e.coef)) % divisor
		}
	}
	for c, coef := range coefs {
		if coef != 0 && p.columns[c].value == free {
			return false, errors.New("a free column's coefficient is not divisible")
		}
	}
	return total != 0, nil
}
