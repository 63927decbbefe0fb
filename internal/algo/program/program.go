// Package program is the form in which the search sees an instance: a 0-1
// program whose rows each confine a sum to a domain.
//
// An edge is a column, and a vertex or a group is a row. A coefficient above 1
// comes from a loop, an edge within a group, or edges that can only be taken
// together and were merged, as a team's are. Such a column may meet any number
// of rows.
package program

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Col is the index of a 0-1 variable.
type Col int32

// Row is the index of a constraint.
type Row int32

// Use is a column's share in one row.
type Use struct {
	Row  Row
	Coef int32 // positive
}

// Term is one column of a row.
type Term struct {
	Col  Col
	Coef int32 // positive
}

// ObjectiveConstraint is a side constraint: the chosen columns' weights sum to Least or more.
// It holds an earlier objective at its optimum.
type ObjectiveConstraint struct {
	Weights []graph.Weight // by column, of any sign
	Least   graph.Weight
}

// Program asks for the heaviest set of columns that keeps each row's sum in its
// domain and meets every objective constraint. The magnitudes of its weights, and of each
// objective constraint's, sum to at most graph.MaxTotalWeight.
type Program struct {
	Weights              []graph.Weight // by column
	Domains              []graph.Domain // by row
	ObjectiveConstraints []ObjectiveConstraint

	merged []bool // by column; nil if none is

	useStart, termStart []int32
	uses                []Use
	terms               []Term
}

// Cols returns the number of columns.
func (p *Program) Cols() int { return len(p.Weights) }

// Rows returns the number of rows.
func (p *Program) Rows() int { return len(p.Domains) }

// Size returns the number of coefficients in the rows.
func (p *Program) Size() int { return len(p.uses) }

// Merged reports whether c stands for several edges.
func (p *Program) Merged(c Col) bool { return p.merged != nil && p.merged[c] }

// Uses returns the rows that c meets, each once.
func (p *Program) Uses(c Col) []Use { return p.uses[p.useStart[c]:p.useStart[c+1]] }

// Terms returns the columns of r, each once, in increasing order.
func (p *Program) Terms(r Row) []Term { return p.terms[p.termStart[r]:p.termStart[r+1]] }

// Sum returns the sum of r over a choice of columns.
func (p *Program) Sum(r Row, chosen []bool) (sum int) {
	for _, t := range p.Terms(r) {
		if chosen[t.Col] {
			sum += int(t.Coef)
		}
	}
	return sum
}

// Weigh returns the weight of a choice of columns, and whether it is a solution.
func (p *Program) Weigh(chosen []bool) (total graph.Weight, feasible bool) {
	for r, d := range p.Domains {
		if !d.Contains(p.Sum(Row(r), chosen)) {
			return 0, false
		}
	}
	if !p.MeetsObjectives(chosen) {
		return 0, false
	}
	return Total(p.Weights, chosen), true
}

// MeetsObjectives reports whether a choice of columns meets the objective constraints.
func (p *Program) MeetsObjectives(chosen []bool) bool {
	return !slices.ContainsFunc(p.ObjectiveConstraints, func(held ObjectiveConstraint) bool { return Total(held.Weights, chosen) < held.Least })
}

// Total returns the sum of the chosen columns' weights.
func Total(weights []graph.Weight, chosen []bool) (total graph.Weight) {
	for c, w := range weights {
		if chosen[c] {
			total += w
		}
	}
	return total
}
