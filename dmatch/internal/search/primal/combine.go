package primal

// Optimal recombination of two solutions, in linear time.
//
// The columns on which they differ fall into components that share no row, so each
// component can be taken from either solution, whatever the others do. On a large
// instance, a solution that is worse as a whole is nearly always better in places.
//
// Source: partition crossover; Whitley, Hains and Howe, 2009.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

// Combine returns a choice that weighs at least as much as either of two solutions.
// It meets every row, but may break an objective constraint.
func Combine(p *program.Program, a, b []bool) []bool {
	var differing []program.Col
	parts := unionfind.New[program.Row](p.Rows())
	combined := slices.Clone(a)
	for c := range program.Col(p.Cols()) {
		switch uses := p.Uses(c); {
		case a[c] == b[c]:
		case len(uses) == 0:
			combined[c] = p.Weights[c] > 0
		default:
			differing = append(differing, c)
			for _, u := range uses[1:] {
				parts.Union(uses[0].Row, u.Row)
			}
		}
	}
	gains := make([]graph.Weight, p.Rows()) // by part: what b has over a
	partOf := func(c program.Col) program.Row { return parts.Find(p.Uses(c)[0].Row) }
	for _, c := range differing {
		if b[c] {
			gains[partOf(c)] += p.Weights[c]
		} else {
			gains[partOf(c)] -= p.Weights[c]
		}
	}
	for _, c := range differing {
		if gains[partOf(c)] > 0 {
			combined[c] = b[c]
		}
	}
	return combined
}
