package cuts

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// This file writes a program as a linear model. A row whose domain has gaps
// becomes a gate, with a switch for each gap: 1 if the sum lies above it. Two
// rules then hold the sum between the ends of the interval that the switches
// choose, and a link says that a column too large for the first interval needs
// the first switch. The model's solutions are then exactly the program's, and
// writing it takes linear time.

// level is one interval of a gate's domain.
type level struct {
	lo, hi  int64
	reached literal // true if the sum lies in this interval or a higher one
}

// gate is a sum whose domain has gaps.
type gate struct {
	terms  []term  // with positive coefficients
	levels []level // rising
}

// formulation is a model, and what ties it to its program.
type formulation struct {
	*model
	gates []gate
	sides [][2]int32 // by row and then floor of the program: the rules that bound it below and above
}

// formulate returns the model whose first columns are those of p.
func formulate(p *program.Program) formulation {
	m := &model{weights: make([]int64, p.Cols()), isSwitch: make([]bool, p.Cols()), rows: make([]row, 0, p.Rows()+len(p.Floors))}
	f := formulation{model: m, sides: make([][2]int32, 0, p.Rows()+len(p.Floors))}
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
		switch terms, domain := slices.Clip(arena[first:]), domain.Within(0, most); {
		case domain.IsEmpty():
			f.addRange(nil, 1, far) // which nothing meets
		case domain.HasGaps():
			f.addGate(terms, domain)
		default:
			f.addRange(terms, int64(domain.Min()), int64(domain.Max()))
		}
	}
	for _, floor := range p.Floors {
		var terms []term
		for c, w := range floor.Weights {
			if w != 0 {
				terms = append(terms, term{int32(c), int64(w)})
			}
		}
		f.addRange(terms, min(int64(floor.Least), far), far)
	}
	m.rules = len(m.rows)
	f.addLinks()
	return f
}

func (f *formulation) addRange(terms []term, lo, hi int64) {
	at := int32(len(f.rows))
	f.sides = append(f.sides, [2]int32{at, at})
	f.rows = append(f.rows, newRow(terms, lo, hi, rule))
}

func (f *formulation) addGate(terms []term, domain graph.Domain) {
	g := gate{terms: terms}
	var lower, upper []term
	for in := range domain.Intervals() {
		next := level{int64(in.Lo), int64(in.Hi), always}
		if len(g.levels) > 0 {
			last, col := g.levels[len(g.levels)-1], int32(f.cols())
			f.weights, f.isSwitch = append(f.weights, 0), append(f.isSwitch, true)
			lower, upper = append(lower, term{col, last.lo - next.lo}), append(upper, term{col, last.hi - next.hi})
			next.reached = positive(col)
			if last.reached != always {
				f.rows = append(f.rows, newRow([]term{{col - 1, -1}, {col, 1}}, -far, 0, rule))
			}
		}
		g.levels = append(g.levels, next)
	}
	at := int32(len(f.rows))
	f.sides = append(f.sides, [2]int32{at, at + 1})
	f.rows = append(f.rows, newRow(append(lower, terms...), g.levels[0].lo, far, rule), newRow(append(upper, terms...), -far, g.levels[0].hi, rule))
	f.gates = append(f.gates, g)
}

func (f *formulation) addLinks() {
	count := 0
	for _, g := range f.gates {
		count += len(g.terms)
	}
	arena := make([]term, 0, 2*count)
	f.rows = slices.Grow(f.rows, count)
	for _, g := range f.gates {
		for _, t := range g.terms {
			if t.coef > g.levels[0].hi {
				arena = append(arena, term{t.index, 1}, term{g.levels[1].reached.col(), -1})
				f.rows = append(f.rows, newRow(slices.Clip(arena[len(arena)-2:]), -far, 0, link))
			}
		}
	}
}

// complete extends a choice of the program's columns to the switches.
func (f *formulation) complete(chosen []bool) []bool {
	all := make([]bool, f.cols())
	copy(all, chosen)
	for _, g := range f.gates {
		sum := int64(0)
		for _, t := range g.terms {
			if all[t.index] {
				sum += t.coef
			}
		}
		for _, l := range g.levels[1:] {
			all[l.reached.col()] = sum >= l.lo
		}
	}
	return all
}
