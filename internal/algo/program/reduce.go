package program

// Reduction of a program to what a partial assignment leaves open.
//
// Fixed columns and rows that can no longer be violated are dropped. The free
// columns of a row that takes all of them or none are merged into one, which
// turns a team's gadget into a single column. Merging enlarges coefficients and
// so may let propagation go further; a few rounds are run, each in linear time.
// Solutions correspond one to one, so a reduction serves every objective.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

const (
	fixedOut Col = -1
	fixedIn  Col = -2

	maxRounds = 4
	// A program of hugeSize coefficients is not copied to fix or merge one part in negligible.
	hugeSize, negligible = 4_000_000, 100
)

// ReduceWork is about the nanoseconds that a reduction takes for each coefficient.
const ReduceWork = 20

// Reduction is a smaller program, and the way back to the one it came from.
type Reduction struct {
	Program *Program
	Offset  graph.Weight // the weight of the columns that are fixed In
	Origin  []Row        // by row: the row that it came from
	image   []Col        // by original column: its column, fixedOut or fixedIn
}

// Reduce simplifies p. It reports false if that shows p to be infeasible. A huge program
// that would hardly shrink is left [Partial.Uncut].
func Reduce(p *Program) (*Reduction, bool) {
	a := NewPartial(p)
	if !a.Propagate() {
		return nil, false
	}
	if p.Size() < hugeSize || 2*len(a.trail)+a.mergeable() > p.Size()/negligible {
		return a.Reduce()
	}
	return a.Uncut(), true
}

// Uncut returns the reduction that keeps every row and column of a propagated assignment, and
// only trims the domains to the sums within reach. Its program shares the other arrays.
func (a *Partial) Uncut() *Reduction {
	p := new(*a.P)
	p.Domains = make([]graph.Domain, a.P.Rows())
	for r := range p.Domains {
		p.Domains[r] = a.Domain(Row(r))
	}
	return &Reduction{Program: p, Origin: identity[Row](p.Rows()), image: identity[Col](p.Cols())}
}

// mergeable returns the coefficients in rows that may take all their columns or none.
func (a *Partial) mergeable() (size int) {
	for r, d := range a.P.Domains {
		if least, _ := d.Ceil(1); least == int(a.rows[r].open) {
			size += len(a.P.Terms(Row(r)))
		}
	}
	return size
}

// Reduce propagates, and returns the program that remains. It reports false if
// the assignment is found to have no completion.
func (a *Partial) Reduce() (*Reduction, bool) {
	if !a.Propagate() {
		return nil, false
	}
	red, merged := a.Shrink()
	for round := 1; merged && round < maxRounds; round++ {
		rest := NewPartial(red.Program)
		if !rest.Propagate() {
			return nil, false
		}
		var next *Reduction
		next, merged = rest.Shrink()
		red = red.Then(next)
	}
	return red, true
}

// Then returns the reduction that applies r and then next, a reduction of
// r.Program.
func (r *Reduction) Then(next *Reduction) *Reduction {
	both := &Reduction{next.Program, r.Offset + next.Offset, make([]Row, len(next.Origin)), make([]Col, len(r.image))}
	for row, middle := range next.Origin {
		both.Origin[row] = r.Origin[middle]
	}
	for c, middle := range r.image {
		both.image[c] = middle
		if middle >= 0 {
			both.image[c] = next.image[middle]
		}
	}
	return both
}

// Image returns the column that stands for an original one, unless it is fixed.
func (r *Reduction) Image(original Col) (c Col, free bool) {
	return r.image[original], r.image[original] >= 0
}

// Names returns a function that gives, for each variable of the reduced program, one of
// the original that it stands for.
func (r *Reduction) Names() func(Var) Var {
	origin := make([]Col, r.Program.Cols())
	for c, image := range r.image {
		if image >= 0 {
			origin[image] = Col(c)
		}
	}
	return func(v Var) Var {
		if v.IsRow() {
			return r.Origin[v.Row()].Var()
		}
		return origin[v.Col()].Var()
	}
}

// Lift turns a choice of the reduced columns into one of the original columns. It
// passes nil through.
func (r *Reduction) Lift(chosen []bool) []bool {
	if chosen == nil {
		return nil
	}
	lifted := make([]bool, len(r.image))
	for c, image := range r.image {
		lifted[c] = image == fixedIn || image >= 0 && chosen[image]
	}
	return lifted
}

// Project turns a choice of the original columns into one of the reduced
// columns. The result is a solution if the choice was one that agrees with the
// fixed columns.
func (r *Reduction) Project(chosen []bool) []bool {
	projected := make([]bool, r.Program.Cols())
	for c, image := range r.image {
		if image >= 0 && chosen[c] {
			projected[image] = true
		}
	}
	return projected
}

// Prices carries prices, by row and then by objective constraint, over to the reduced
// program.
func (r *Reduction) Prices(prices []float64) []float64 {
	held := prices[len(prices)-len(r.Program.ObjectiveConstraints):]
	kept := make([]float64, 0, len(r.Origin)+len(held))
	for _, row := range r.Origin {
		kept = append(kept, prices[row])
	}
	return append(kept, held...)
}

// Objective carries weights on the original columns over to the reduced ones.
func (r *Reduction) Objective(weights []graph.Weight) (reduced []graph.Weight, offset graph.Weight) {
	reduced = make([]graph.Weight, r.Program.Cols())
	for c, image := range r.image {
		if image >= 0 {
			reduced[image] += weights[c]
		} else if image == fixedIn {
			offset += weights[c]
		}
	}
	return reduced, offset
}

// Shrink is one round of Reduce, for a propagated assignment. It reports whether it merged
// any columns. It numbers rows and columns as the rule "reduce" of a certificate does.
func (a *Partial) Shrink() (red *Reduction, merged bool) {
	p := a.P
	red = &Reduction{image: make([]Col, p.Cols())}
	domains := make([]graph.Domain, 0, p.Rows())
	red.Origin = make([]Row, 0, p.Rows())
	var bundles bundles
	rowImage := make([]Row, p.Rows())
	for r := range Row(p.Rows()) {
		rowImage[r] = -1
		s := &a.rows[r]
		if s.open == 0 {
			continue
		}
		switch rest := a.Domain(r).Minus(int(s.taken)); {
		case rest == graph.Between(0, int(s.open)):
		case rest.HasGaps() && rest == graph.Quota(int(s.open), int(s.open)):
			bundles.join(a, p.Terms(r))
		default:
			rowImage[r] = Row(len(domains))
			domains = append(domains, rest)
			red.Origin = append(red.Origin, r)
		}
	}

	free := 0
	for _, v := range a.Values {
		if v == Free {
			free++
		}
	}
	const unseen = -3
	for c, v := range a.Values {
		red.image[c] = [...]Col{Free: unseen, Out: fixedOut, In: fixedIn}[v]
		if v == In {
			red.Offset += p.Weights[c]
		}
	}
	b := NewBuilder(domains, free)
	if p.merged != nil || bundles.next != nil {
		b.p.merged = make([]bool, free)
	}
	for first := range Col(p.Cols()) {
		if red.image[first] != unseen {
			continue
		}
		var weight graph.Weight
		for c := first; red.image[c] == unseen; c = bundles.after(c) {
			red.image[c] = Col(b.p.Cols())
			weight += p.Weights[c]
			for _, u := range p.Uses(c) {
				if r := rowImage[u.Row]; r >= 0 {
					b.Use(r, u.Coef)
				}
			}
		}
		if p.Merged(first) || bundles.after(first) != first {
			b.p.merged[b.p.Cols()] = true
		}
		b.EndCol(weight)
	}
	red.Program = b.Program()
	for _, f := range p.ObjectiveConstraints {
		weights, offset := red.Objective(f.Weights)
		red.Program.ObjectiveConstraints = append(red.Program.ObjectiveConstraints, ObjectiveConstraint{weights, f.Least - offset})
	}
	return red, red.Program.Cols() < free
}

// bundles partitions the columns: a union-find forest, and a ring through each
// set. Both are nil while every column is alone.
type bundles struct {
	sets unionfind.Forest[Col]
	next []Col
}

func (b *bundles) after(c Col) Col {
	if b.next == nil {
		return c
	}
	return b.next[c]
}

// join puts the free columns among the terms into one set.
func (b *bundles) join(a *Partial, terms []Term) {
	if b.next == nil {
		b.sets = unionfind.New[Col](len(a.Values))
		b.next = slices.Clone(b.sets)
	}
	first := Col(-1)
	for _, t := range terms {
		switch {
		case a.Values[t.Col] != Free:
		case first < 0:
			first = t.Col
		case b.sets.Find(first) != b.sets.Find(t.Col):
			b.sets.Union(first, t.Col)
			b.next[first], b.next[t.Col] = b.next[t.Col], b.next[first]
		}
	}
}
