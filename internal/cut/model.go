package cut

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/simplex"
)

// literal is a column or its complement, or else a constant.
type literal int32

const (
	never  literal = -2
	always literal = -1
)

func positive(col int32) literal { return literal(col << 1) }

// literalOf returns the literal that is true when col has the given value.
func literalOf(col int32, value bool) literal { return positive(col).negatedIf(!value) }

func (l literal) col() int32 { return int32(l >> 1) }

func (l literal) not() literal { return l ^ 1 }

func (l literal) negated() bool { return l&1 != 0 }

func (l literal) constant() bool { return l < 0 }

func (l literal) negatedIf(negate bool) literal {
	if negate {
		return l.not()
	}
	return l
}

// through returns what l becomes when each column is replaced by its image.
func (l literal) through(image []literal) literal {
	if l.constant() {
		return l
	}
	return image[l.col()] ^ l&1
}

func (l literal) holds(chosen []bool) bool {
	if l.constant() {
		return l == always
	}
	return chosen[l.col()] != l.negated()
}

// at returns the value of l when its column is x.
func (l literal) at(x float64) float64 {
	if l.negated() {
		return 1 - x
	}
	return x
}

// term is a coefficient, with its column in a row or its row in a column.
type term struct {
	index int32
	coef  int64
}

// rowKind says what part a row plays.
type rowKind int8

const (
	rule rowKind = iota // defines the solutions
	link                // follows from the rules, and ties a column to a switch
	cut                 // follows from the rules, and was found by separation
)

// row confines a sum to [lo, hi], which lies within the sum's range [least, most].
// The magnitudes of its coefficients sum to less than 2^62.
type row struct {
	terms       []term // in a rule, by falling magnitude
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
		r.largest = max(r.largest, abs(t.coef))
	}
	r.lo, r.hi = max(lo, r.least), min(hi, r.most)
	return r
}

// unit returns the power of two by which the relaxation multiplies the row.
func (r *row) unit() float64 {
	if r.largest <= 2 {
		return 1
	}
	_, exponent := math.Frexp(float64(r.largest) * float64(r.most-r.least) / float64(len(r.terms)))
	return math.Ldexp(1, -(exponent-1)/2)
}

func (r *row) at(x []float64) (sum float64) {
	for _, t := range r.terms {
		sum += float64(t.coef) * x[t.index]
	}
	return sum
}

func sortByMagnitude(terms []term) {
	order := func(a, b term) int {
		if x, y := abs(a.coef), abs(b.coef); x != y {
			return cmp.Compare(y, x)
		}
		return int(a.index - b.index)
	}
	if !slices.IsSortedFunc(terms, order) {
		slices.SortFunc(terms, order)
	}
}

// model is a linear program in 0-1 columns, to be maximised.
type model struct {
	weights  []int64   // by column
	costs    []float64 // by column: the weight, perturbed to break ties
	isSwitch []bool    // by column: does it choose among a domain's intervals?
	rows     []row     // the rules come first
	rules    int

	useStart []int32 // by column: where its terms in the rules start
	uses     []term

	relaxation simplex.Problem
	units      []float64 // by row: see row.unit
	depth      int       // the most rows that one column meets
	size       int       // the number of coefficients
}

func (m *model) cols() int { return len(m.weights) }

func (m *model) usesOf(col int32) []term { return m.uses[m.useStart[col]:m.useStart[col+1]] }

// index lists the rules by column.
func (m *model) index() {
	start := make([]int32, m.cols()+2)
	for i := range m.rules {
		for _, t := range m.rows[i].terms {
			start[t.index+2]++
		}
	}
	for c := 2; c < len(start); c++ {
		start[c] += start[c-1]
	}
	m.uses = make([]term, start[len(start)-1])
	for i := range m.rules {
		for _, t := range m.rows[i].terms {
			m.uses[start[t.index+1]] = term{int32(i), t.coef}
			start[t.index+1]++
		}
	}
	m.useStart = start[:m.cols()+1]
}

// measure sets what follows from the current rows.
func (m *model) measure() {
	m.units, m.size, m.depth = slices.Grow(m.units[:0], len(m.rows)), 0, 0
	met := make([]int32, m.cols())
	for i := range m.rows {
		r := &m.rows[i]
		m.units, m.size = append(m.units, r.unit()), m.size+len(r.terms)
		for _, t := range r.terms {
			met[t.index]++
			m.depth = max(m.depth, int(met[t.index]))
		}
	}
}

// relax builds the linear relaxation of the current rows.
func (m *model) relax() {
	m.measure()
	p := &m.relaxation
	p.Reset(m.costs, len(m.rows), m.size)
	for i, unit := range m.units {
		r := &m.rows[i]
		for _, t := range r.terms {
			p.Add(t.index, unit*float64(t.coef))
		}
		p.EndRow(unit*float64(r.lo), unit*float64(r.hi), r.kind != rule && (r.kind != link || par[23] == 0))
	}
	p.Seal()
}

// scaled turns prices on the rows into prices on the relaxation's rows.
func (m *model) scaled(prices []simplex.Entry) []simplex.Entry {
	prices = slices.Clone(prices)
	for i, y := range prices {
		prices[i].Value /= m.units[y.Index]
	}
	return prices
}

// weigh returns the weight of a choice of columns, and whether it is a solution.
func (m *model) weigh(chosen []bool) (total int64, feasible bool) {
	for i := range m.rules {
		r, sum := &m.rows[i], int64(0)
		for _, t := range r.terms {
			if chosen[t.index] {
				sum += t.coef
			}
		}
		if sum < r.lo || sum > r.hi {
			return 0, false
		}
	}
	for c, w := range m.weights {
		if chosen[c] {
			total += w
		}
	}
	return total, true
}

// extremes returns the least and the greatest weight of any choice of columns.
func (m *model) extremes() (least, most int64) {
	for _, w := range m.weights {
		least, most = least+min(w, 0), most+max(w, 0)
	}
	return least, most
}
