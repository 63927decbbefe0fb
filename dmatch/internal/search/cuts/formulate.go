package cuts

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// This file writes a program as a linear model. A row whose domain has gaps
// becomes a disjunction, with an indicator for each gap: 1 if the sum lies above it. Two
// constraints then hold the sum between the ends of the interval that the indicators
// choose, and a variable bound says that a column too large for the first interval needs
// the first indicator. The model's solutions are then exactly the program's, and
// writing it takes linear time.

// level is one interval of a disjunction's domain.
type level struct {
	lo, hi  int64
	reached literal // true if the sum lies in this interval or a higher one
}

// disjunction is a sum whose domain has gaps.
type disjunction struct {
	terms  []term  // with positive coefficients
	levels []level // rising
}

// formulation is a model, and what ties it to its program.
type formulation struct {
	*model
	disjunctions []disjunction
	sides        [][2]int32 // by row and then objective constraint of the program: the constraints that bound it below and above
}

// formulate returns the model whose first columns are those of p.
func formulate(p *program.Program) formulation {
	m := &model{weights: make([]int64, p.Cols()), isIndicator: make([]bool, p.Cols()), rows: make([]row, 0, p.Rows()+len(p.ObjectiveConstraints))}
	f := formulation{model: m, sides: make([][2]int32, 0, p.Rows()+len(p.ObjectiveConstraints))}
	for c, w := range p.Weights {
		m.weights[c] = int64(w)
	}
	arena := make([]term, 0, p.Size())
	for r, domain := range p.Domains {
		first, most := len(arena), 0
		for _, t := range p.Terms(program.Row(r)) {
			arena = append(arena, term{int32(t.Col), int64(t.Coef)})
			most += int(t.Coef)
		}
		closer, open, closes := p.Closer(program.Row(r))
		switch terms, domain := slices.Clip(arena[first:]), domain.Within(0, most); {
		case closes:
			f.addClosable(terms, int32(closer.Col), open)
		case domain.IsEmpty():
			f.addRange(nil, 1, infinity) // which nothing meets
		case domain.HasGaps():
			f.addDisjunction(terms, domain)
		default:
			f.addRange(terms, int64(domain.Min()), int64(domain.Max()))
		}
	}
	for _, held := range p.ObjectiveConstraints {
		var terms []term
		for c, w := range held.Weights {
			if w != 0 {
				terms = append(terms, term{int32(c), int64(w)})
			}
		}
		f.addRange(terms, min(int64(held.Least), infinity), infinity)
	}
	m.constraints = len(m.rows)
	f.addVariableBounds()
	return f
}

func (f *formulation) addRange(terms []term, lo, hi int64) {
	at := int32(len(f.rows))
	f.sides = append(f.sides, [2]int32{at, at})
	f.rows = append(f.rows, newRow(terms, lo, hi, constraint))
}

func (f *formulation) addDisjunction(terms []term, domain graph.Domain) {
	d := disjunction{terms: terms}
	var lower, upper []term
	for in := range domain.Intervals() {
		next := level{int64(in.Lo), int64(in.Hi), always}
		if len(d.levels) > 0 {
			last, col := d.levels[len(d.levels)-1], int32(f.cols())
			f.weights, f.isIndicator = append(f.weights, 0), append(f.isIndicator, true)
			lower, upper = append(lower, term{col, last.lo - next.lo}), append(upper, term{col, last.hi - next.hi})
			next.reached = positive(col)
			if last.reached != always {
				f.rows = append(f.rows, newRow([]term{{col - 1, -1}, {col, 1}}, -infinity, 0, constraint))
			}
		}
		d.levels = append(d.levels, next)
	}
	at := int32(len(f.rows))
	f.sides = append(f.sides, [2]int32{at, at + 1})
	f.rows = append(f.rows, newRow(append(lower, terms...), d.levels[0].lo, infinity, constraint), newRow(append(upper, terms...), -infinity, d.levels[0].hi, constraint))
	f.disjunctions = append(f.disjunctions, d)
}

// addClosable adds a row whose indicator is the complement of its closing column.
func (f *formulation) addClosable(terms []term, closer int32, open graph.Domain) {
	terms = slices.DeleteFunc(terms, func(t term) bool { return t.index == closer })
	lo, hi, at := int64(open.Min()), int64(open.Max()), int32(len(f.rows))
	f.isIndicator[closer] = true
	f.sides = append(f.sides, [2]int32{at, at + 1})
	f.rows = append(f.rows,
		newRow(append([]term{{closer, lo}}, terms...), lo, infinity, constraint),
		newRow(append([]term{{closer, hi}}, terms...), -infinity, hi, constraint))
	f.disjunctions = append(f.disjunctions, disjunction{terms, []level{{0, 0, always}, {lo, hi, literalOf(closer, false)}}})
}

func (f *formulation) addVariableBounds() {
	count := 0
	for _, d := range f.disjunctions {
		count += len(d.terms)
	}
	arena := make([]term, 0, 2*count)
	f.rows = slices.Grow(f.rows, count)
	for _, d := range f.disjunctions {
		for _, t := range d.terms {
			if t.coef > d.levels[0].hi {
				open := d.levels[1].reached
				hi := int64(open & 1) // x ≤ y, or x + y ≤ 1
				arena = append(arena, term{t.index, 1}, term{open.col(), 2*hi - 1})
				f.rows = append(f.rows, newRow(slices.Clip(arena[len(arena)-2:]), -infinity, hi, variableBound))
			}
		}
	}
}
