package cuts

// This file is the model that a task searches: exact rows in integers, and their
// relaxation in floating point. Constraints are always in the relaxation; variable
// bounds and cuts are lazy. Each method is linear in the coefficients.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// model is a linear program in 0-1 columns, to be maximised.
type model struct {
	weights     []int64   // by column
	costs       []float64 // by column: the weight, perturbed to break ties
	isIndicator []bool    // by column: does it choose among a domain's intervals?
	rows        []row     // the constraints come first
	constraints int

	useStart []int32 // by column: where its terms in the constraints start
	uses     []term

	relaxation simplex.Problem
	units      []float64 // by row: see row.unit
	depth      int       // the most rows that one column meets
	size       int       // the number of coefficients
}

func (m *model) cols() int { return len(m.weights) }

func (m *model) usesOf(col int32) []term { return m.uses[m.useStart[col]:m.useStart[col+1]] }

// index lists the constraints by column.
func (m *model) index() {
	start := make([]int32, m.cols()+2)
	for i := range m.constraints {
		for _, t := range m.rows[i].terms {
			start[t.index+2]++
		}
	}
	for c := 2; c < len(start); c++ {
		start[c] += start[c-1]
	}
	m.uses = make([]term, start[len(start)-1])
	for i := range m.constraints {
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
	p, plentiful := &m.relaxation, m.constraints > lazyRowsPerColumn*m.cols()
	p.Reset(m.costs, len(m.rows), m.size)
	for i, unit := range m.units {
		r := &m.rows[i]
		for _, t := range r.terms {
			p.Add(t.index, unit*float64(t.coef))
		}
		p.EndRow(unit*float64(r.lo), unit*float64(r.hi), r.kind != constraint || plentiful)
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
	for i := range m.constraints {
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

// perturb sets the costs: near enough to the weights that bounds hardly suffer,
// and far enough that the relaxation has few ties.
func (m *model) perturb(seed uint64) {
	m.costs = make([]float64, m.cols())
	for c, w := range m.weights {
		u := float64(noise(seed, c)) - 0.5
		u += math.Copysign(0.1, u) // never near 0
		m.costs[c] = float64(w) + float64(u*max(leastJitter, jitterShare*math.Abs(float64(w))))
	}
}
