package primal

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// choice is a set of columns that keeps its sums current. It need not be a solution.
type choice struct {
	p      *program.Program
	chosen []bool
	sums   []int32        // by row
	totals []graph.Weight // by objective constraint
	weight graph.Weight
	count  int
}

func emptyChoice(p *program.Program) choice {
	return choice{p: p, chosen: make([]bool, p.Cols()), sums: make([]int32, p.Rows()), totals: make([]graph.Weight, len(p.ObjectiveConstraints))}
}

// flip takes a column in or out.
func (s *choice) flip(c program.Col) {
	sign := int32(1)
	if s.chosen[c] {
		sign = -1
	}
	s.chosen[c] = !s.chosen[c]
	s.count += int(sign)
	s.weight += graph.Weight(sign) * s.p.Weights[c]
	for _, u := range s.p.Uses(c) {
		s.sums[u.Row] += sign * u.Coef
	}
	for i, held := range s.p.ObjectiveConstraints {
		s.totals[i] += graph.Weight(sign) * held.Weights[c]
	}
}

func (s *choice) flipAll(cols []program.Col) {
	for _, c := range cols {
		s.flip(c)
	}
}

// meets reports whether a row's sum is in its domain.
func (s *choice) meets(r program.Row) bool { return s.p.Domains[r].Contains(int(s.sums[r])) }

// meetsAround reports whether the objective constraints and the rows of some columns are met.
func (s *choice) meetsAround(cols []program.Col) bool {
	for i, held := range s.p.ObjectiveConstraints {
		if s.totals[i] < held.Least {
			return false
		}
	}
	return s.meetsRows(cols)
}

func (s *choice) meetsRows(cols []program.Col) bool {
	return !slices.ContainsFunc(cols, func(c program.Col) bool {
		return slices.ContainsFunc(s.p.Uses(c), func(u program.Use) bool { return !s.meets(u.Row) })
	})
}
