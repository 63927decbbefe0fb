package blossom

import (
	"context"
	"math"

	"github.com/gfactor/gfactor/factor/internal/problem"
)

// Schedules are orders of work that a small graph would not get by itself.
var Schedules = map[string]func(*engine) error{
	"usual": func(e *engine) error {
		if err := e.relaxOrScale(); err != nil {
			return err
		}
		return e.finish()
	},
	"scaled": func(e *engine) error {
		if err := e.relaxByScaling(coarseScales(e.problem)); err != nil {
			return err
		}
		return e.finish()
	},
	"whole": (*engine).finish,
	"together": func(e *engine) error {
		_, err := e.allAtOnce(math.MaxInt)
		return err
	},
	"interrupted": func(e *engine) error {
		for _, e.fractional = range []bool{true, false} {
			for turn, done := 1, false; !done; turn *= 2 {
				_, err := e.saturate(len(e.arcs))
				if err == nil {
					done, err = e.allAtOnce(e.work + turn)
				}
				if err != nil {
					return err
				}
			}
		}
		return nil
	},
}

// SolveBy is [Solve] under one of the [Schedules].
func SolveBy(ctx context.Context, p *problem.Problem, start []int64, schedule string) (*problem.Solution, error) {
	e, err := newEngine(ctx, p)
	if err != nil {
		return nil, err
	}
	e.begin(start)
	return e.conclude(Schedules[schedule](e))
}
