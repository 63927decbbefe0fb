package program

// Rows with a closing column.
//
// A row of n unit columns may have one more of coefficient n+1 or above, which is also its
// greatest sum. Taking that column closes the row: it leaves no room for the others. So
// the column is an explicit indicator, which may carry a fixed cost and appear in other
// rows. Both bounds know such a row's convex hull.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// leastStar is the fewest conflicts of one column that are worth gathering into a row.
const leastStar = 8

// Closer returns the closing column of a row, and the interval in which the sum lies
// while that is out. It reports false if the row is not of that form.
func (p *Program) Closer(r Row) (closer Term, open graph.Domain, ok bool) {
	d, terms := p.Domains[r], p.Terms(r)
	if d.Max() < len(terms) || len(terms) < 2 {
		return Term{}, d, false
	}
	for _, t := range terms {
		if t.Coef > 1 && closer.Coef > 0 {
			return Term{}, d, false
		}
		if t.Coef > 1 {
			closer = t
		}
	}
	open = d.Within(0, len(terms)-1)
	return closer, open, int(closer.Coef) == d.Max() && !open.IsEmpty() && !open.HasGaps()
}

// GatherStars returns p with each star of conflicts as one row, or nil if it has none. A
// star is many rows x + y ≤ 1 with the same y, which is how a graph says that opening a
// post has a cost. One row closed by y says the same, and needs no price for each x.
func GatherStars(p *Program) *Reduction {
	isConflict := func(r Row) bool {
		terms := p.Terms(r)
		return len(terms) == 2 && terms[0].Coef+terms[1].Coef == 2 && p.Domains[r] == graph.AtMostOne()
	}
	var into []Row    // by row: the row that it joins
	var inStar []bool // by column
	var sizes []int32 // by row: the rays that join it
	for c := range Col(p.Cols()) {
		if len(p.Uses(c)) < leastStar || inStar != nil && inStar[c] {
			continue
		}
		if inStar == nil {
			into, inStar, sizes = identity[Row](p.Rows()), make([]bool, p.Cols()), make([]int32, p.Rows())
		}
		var rays []Row
		other := func(r Row) Col { return p.Terms(r)[0].Col + p.Terms(r)[1].Col - c }
		for _, u := range p.Uses(c) {
			if isConflict(u.Row) && !inStar[other(u.Row)] && len(p.Uses(other(u.Row))) < leastStar {
				rays, inStar[other(u.Row)] = append(rays, u.Row), true
			}
		}
		for _, r := range rays {
			if len(rays) < leastStar {
				inStar[other(r)] = false
			} else {
				into[r], sizes[rays[0]] = rays[0], int32(len(rays))
			}
		}
	}
	if !slices.ContainsFunc(sizes, func(size int32) bool { return size > 0 }) {
		return nil
	}

	red := &Reduction{image: identity[Col](p.Cols())}
	var domains []graph.Domain
	rowImage := make([]Row, p.Rows())
	for r, d := range p.Domains {
		if sizes[r] > 0 {
			d = graph.Between(0, int(sizes[r])+1)
		}
		if into[r] == Row(r) {
			rowImage[r], domains, red.Origin = Row(len(domains)), append(domains, d), append(red.Origin, Row(r))
		}
	}
	b := NewBuilder(domains, p.Cols())
	for c := range Col(p.Cols()) {
		for _, u := range p.Uses(c) {
			// The centre gets 1 from each ray, and one more.
			if sizes[u.Row] > 0 && !inStar[c] {
				u.Coef++
			}
			b.Use(rowImage[into[u.Row]], u.Coef)
		}
		b.EndCol(p.Weights[c])
	}
	red.Program = b.Program()
	red.Program.merged, red.Program.ObjectiveConstraints = p.merged, p.ObjectiveConstraints
	return red
}

// AddClosers returns p with a closing column of weight 0 for each of some rows, whose
// coefficients are 1 and whose domains are 0 or an interval above it. The new columns
// come last, in order. If leastClosed is positive, a last row asks for so many of them;
// its origin is meaningless. [Reduction.Project] leaves the new columns out.
func AddClosers(p *Program, rows []Row, leastClosed int) *Reduction {
	red := &Reduction{image: identity[Col](p.Cols()), Origin: identity[Row](p.Rows())}
	domains := slices.Clone(p.Domains)
	for _, r := range rows {
		n := len(p.Terms(r))
		open := slices.Collect(domains[r].Within(1, n).Intervals())
		domains[r] = graph.NewDomain(append(open, graph.Interval{Lo: n + 1, Hi: n + 1})...)
	}
	if leastClosed > 0 {
		domains, red.Origin = append(domains, graph.Between(leastClosed, max(leastClosed, len(rows)))), append(red.Origin, rows[0])
	}
	b := NewBuilder(domains, p.Cols()+len(rows))
	for c := range Col(p.Cols()) {
		for _, u := range p.Uses(c) {
			b.Use(u.Row, u.Coef)
		}
		b.EndCol(p.Weights[c])
	}
	for _, r := range rows {
		b.Use(r, int32(len(p.Terms(r))+1))
		if leastClosed > 0 {
			b.Use(Row(p.Rows()), 1)
		}
		b.EndCol(0)
	}
	red.Program = b.Program()
	if p.merged != nil {
		red.Program.merged = slices.Concat(p.merged, make([]bool, len(rows)))
	}
	for _, held := range p.ObjectiveConstraints {
		held.Weights = slices.Concat(held.Weights, make([]graph.Weight, len(rows)))
		red.Program.ObjectiveConstraints = append(red.Program.ObjectiveConstraints, held)
	}
	return red
}

func identity[T ~int32](n int) []T {
	all := make([]T, n)
	for i := range all {
		all[i] = T(i)
	}
	return all
}
