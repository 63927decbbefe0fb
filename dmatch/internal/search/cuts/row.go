package cuts

// This file is a linear constraint in integers, and the rewritings of one that keep
// its 0-1 solutions. Each is linear in its terms.

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/exact"
)

// term is a coefficient, with its column in a row or its row in a column.
type term struct {
	index int32
	coef  int64
}

// rowKind says what part a row plays.
type rowKind int8

const (
	constraint    rowKind = iota // defines the solutions
	variableBound                // follows from the constraints, and ties a column to an indicator
	cut                          // follows from the constraints, and was found by separation
)

// row confines a sum to [lo, hi], which lies within the sum's range [least, most].
// If lo exceeds hi, nothing meets it; presolve lets no such row through.
// The magnitudes of its coefficients sum to less than 2^62.
type row struct {
	terms       []term // in a constraint, by falling magnitude
	lo, hi      int64
	least, most int64
	largest     int64 // the greatest magnitude of a coefficient
	kind        rowKind
	idle        int8 // for how many rounds of separation a cut has been slack
}

func newRow(terms []term, lo, hi int64, kind rowKind) row {
	r := row{terms: terms, kind: kind}
	for _, t := range terms {
		r.least, r.most = r.least+min(t.coef, 0), r.most+max(t.coef, 0)
		r.largest = max(r.largest, exact.Abs(t.coef))
	}
	r.lo, r.hi = max(lo, r.least), min(hi, r.most)
	return r
}

// unit returns the power of two by which the relaxation multiplies the row: about
// one over the geometric mean of its largest and its average coefficient.
func (r *row) unit() float64 {
	if r.largest <= 2 {
		return 1
	}
	_, exponent := math.Frexp(float64(r.largest) * float64(r.most-r.least) / float64(len(r.terms)))
	return math.Ldexp(1, -(exponent-1)/2)
}

func (r *row) at(x []float64) (sum float64) {
	for _, t := range r.terms {
		sum += float64(float64(t.coef) * x[t.index])
	}
	return sum
}

func sortByMagnitude(terms []term) {
	order := func(a, b term) int {
		if x, y := exact.Abs(a.coef), exact.Abs(b.coef); x != y {
			return cmp.Compare(y, x)
		}
		return int(a.index - b.index)
	}
	if !slices.IsSortedFunc(terms, order) {
		slices.SortFunc(terms, order)
	}
}

// divide divides r by the greatest common divisor of its coefficients, and returns that.
func (r *row) divide() int64 {
	divisor := r.largest
	for i := len(r.terms) - 1; i >= 0 && divisor > 1; i-- {
		divisor = exact.GCD(divisor, r.terms[i].coef)
	}
	if divisor > 1 {
		for i := range r.terms {
			r.terms[i].coef /= divisor
		}
		*r = newRow(r.terms, exact.CeilDiv(r.lo, divisor), exact.FloorDiv(r.hi, divisor), r.kind)
	}
	return divisor
}

// tighten shrinks the coefficients of a one-sided row that are larger than is
// needed to satisfy it.
func (r *row) tighten() {
	excess, upper := r.most-r.hi, r.lo == r.least
	if !upper {
		excess = r.lo - r.least
	}
	if r.largest <= excess || !upper && r.hi < r.most {
		return
	}
	for i, t := range r.terms {
		r.terms[i].coef = min(max(t.coef, -excess), excess)
	}
	*r = newRow(r.terms, -infinity, infinity, r.kind)
	if upper {
		r.hi = r.most - excess
	} else {
		r.lo = r.least + excess
	}
}

func (r *row) hash() (h uint64) {
	for _, t := range r.terms {
		h = (h ^ h>>29 + uint64(t.index)<<20 + uint64(t.coef)) * 0x9e3779b97f4a7c15
	}
	return h
}
