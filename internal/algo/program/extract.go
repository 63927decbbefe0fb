package program

import "github.com/gfactor/gfactor/graph"

// Extractor cuts small programs out of a large one, each in time linear in its own size.
type Extractor struct {
	p     *Program
	image []Row // by row: 1 + its row in the part; all 0 between uses
}

// NewExtractor prepares to take parts of p.
func NewExtractor(p *Program) *Extractor { return &Extractor{p, make([]Row, p.Rows())} }

// Extract returns the program of some columns, in their order, and its rows' origins.
// It has the rows that they meet. Domains and objective constraints keep their limits,
// for the caller to adjust.
func (e *Extractor) Extract(cols []Col) (part *Program, rows []Row) {
	var domains []graph.Domain
	for _, c := range cols {
		for _, u := range e.p.Uses(c) {
			if e.image[u.Row] == 0 {
				rows, domains = append(rows, u.Row), append(domains, e.p.Domains[u.Row])
				e.image[u.Row] = Row(len(rows))
			}
		}
	}
	b := NewBuilder(domains, len(cols))
	for _, c := range cols {
		for _, u := range e.p.Uses(c) {
			b.Use(e.image[u.Row]-1, u.Coef)
		}
		b.EndCol(e.p.Weights[c])
	}
	for _, r := range rows {
		e.image[r] = 0
	}
	part = b.Program()
	if e.p.merged != nil {
		part.merged = gather(e.p.merged, cols)
	}
	for _, held := range e.p.ObjectiveConstraints {
		part.ObjectiveConstraints = append(part.ObjectiveConstraints, ObjectiveConstraint{gather(held.Weights, cols), held.Least})
	}
	return part, rows
}

func gather[T any](byColumn []T, cols []Col) []T {
	values := make([]T, len(cols))
	for i, c := range cols {
		values[i] = byColumn[c]
	}
	return values
}
