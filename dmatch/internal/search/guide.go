package search

// Breaking the ties of a flat objective.
//
// When nearly all columns tie, as in counting who is placed, the sweeps end in
// the middle of a vast optimal face, and a push takes long to reach a corner. A
// slight tilt towards the later objectives gives them a corner to go to, and one
// that serves those objectives too.

import (
	"math"

	"github.com/gfactor/gfactor/internal/algo/portable"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	// flatSpread is the number of columns in part use, for each row, above which
	// an objective is flat. A corner has at most one.
	flatSpread = 1.5
	// lastSay is how much the last objective counts in a guide, beside the next.
	lastSay = 0.1
	// maxLeanStrides ends the sweeps towards the corner.
	maxLeanStrides = 20
)

// guide returns a blend of the later objectives by column, with a little noise,
// or nil if there are none or this one is not flat.
func (s *stage) guide() []float64 {
	if len(s.later) == 0 || float64(len(s.root.relax.Columns(nil, undecided))) <= flatSpread*float64(s.p.Rows()) {
		return nil
	}
	guide, rng := make([]float64, s.p.Cols()), s.random(0)
	for c := range guide {
		guide[c] = lastSay * rng.Float64()
	}
	for i, byEdge := range s.later {
		most := 1.0
		for _, w := range byEdge {
			most = max(most, math.Abs(float64(w)))
		}
		say := portable.Pow(lastSay, float64(i)/float64(len(s.later))) / most
		weights, _ := s.red.Objective(byEdge)
		for c, w := range weights {
			guide[c] += float64(say * float64(w))
		}
	}
	return guide
}

// lean moves the relaxation to the corner that a guide prefers, if there is one.
func (l *lane) lean(guide []float64) {
	if guide == nil {
		return
	}
	l.relax.Tilt(func(c program.Col) float64 { return guide[c] })
	l.relax.Soften()
	l.softened = true
	for i := 0; i < maxLeanStrides && l.ctx.Err() == nil; i++ {
		if l.isCalm(l.relax.Improve()) && i > 1 {
			return
		}
	}
}
