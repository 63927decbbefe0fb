package search

import (
	"math"
	"math/rand/v2"

	"github.com/gfactor/gfactor/internal/program"
)

func (s *stage) guide() []float64 {
	guide := make([]float64, s.p.Cols())
	rng := rand.New(rand.NewPCG(s.opts.Seed, uint64(s.work)))
	noise := 1.0
	if len(s.later) > 0 {
		noise = T("noise", 0.1)
	}
	for c := range guide {
		guide[c] = noise * rng.Float64()
	}
	for i, later := range s.later {
		weights, _ := s.red.Objective(later)
		most := 1.0
		for _, w := range later {
			most = max(most, math.Abs(float64(w)))
		}
		share := math.Pow(0.1, float64(i)/float64(len(s.later))) / most
		for c, w := range weights {
			guide[c] += share * float64(w)
		}
	}
	return guide
}

func (l *lane) tilt(guide []float64) {
	l.tilted = true
	l.relax.Tilt(func(c program.Col) float64 { return guide[c] })
	calm := T("twarm", 0.01) * math.Sqrt(float64(l.partial.P.Rows()))
	for i := range 20 {
		if now := l.relax.Improve(); now.Violation < calm && i > 1 || l.ctx.Err() != nil {
			logf("tilted %d", i)
			break
		}
	}
}
