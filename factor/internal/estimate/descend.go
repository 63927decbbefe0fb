package estimate

import (
	"context"
	"math/bits"
)

// How far a sweep moves a dual, in eighths of the way to the middle of its interval.
const (
	halfway = 4
	exactly = 8
	beyond  = 13
)

// faults is what a sweep found wrong with the duals before it moved them.
type faults struct {
	// owed sums the wrong units of degree at vertices that take many edges, each
	// times the edges there: the searches scan a hub once for each unit.
	owed int64
	// astray counts the duals outside their intervals by more than rounding
	// mends, and distance sums by how much.
	astray   int
	distance int64
}

// trend watches a measure of what is wrong.
type trend struct {
	best  int64
	stale int // sweeps since it last fell
}

const (
	trendSweeps = 8  // a measure has fallen of late if it did so within so many sweeps
	leastFall   = 16 // it must fall by one part in so many
	steepRise   = 4  // a rise by this factor starts it afresh, as when the duals begin to bind
)

// note records the measure after a sweep.
func (t *trend) note(value int64) {
	t.stale++
	if value < t.best-t.best/leastFall || value > steepRise*t.best {
		*t = trend{best: value}
	}
}

func (t *trend) isFalling() bool { return t.stale < trendSweeps }

// descend finds the duals.
func (s *Estimator) descend(ctx context.Context) error {
	// At first the two ends share each gain, and neither sees what the other took.
	first := make([]price, len(s.duals))
	s.sweep(first, halfway)
	s.duals = first
	s.sweep(s.duals, exactly)
	if s.isMadeOfTriangles() {
		s.sweep(s.duals, exactly)
		return ctx.Err()
	}
	jammed, err := s.settle(ctx)
	if jammed && s.isWorthAnnealing() {
		err = s.anneal(ctx)
		if err == nil {
			_, err = s.settle(ctx)
		}
	}
	if err == nil {
		s.sweep(s.duals, exactly)
	}
	return err
}

// settle sweeps about as often as pays, and reports whether much is still wrong.
//
// Searches lengthen with the graph, so a larger one gets more sweeps. Two kinds get
// more still, for as long as they gain by it. In one, the wrong degrees at hubs
// outweigh a sweep. In the other, many duals are still astray. There nearly every
// edge is close to tight, as when an edge weighs the sum of its ends' values, and
// rough duals are of little use.
func (s *Estimator) settle(ctx context.Context) (jammed bool, err error) {
	const (
		most            = 200   // sweeps
		crowded, steady = 5, 32 // one dual in so many is astray
		light, heavy    = 2, 8  // times the arcs are owed
		smallBits       = 8     // beyond these, each bit of the graph's order earns a sweep
	)
	n, arcs := len(s.duals), int64(len(s.arcs))
	least := max(1, bits.Len(uint(n))-smallBits)
	var owed, distance trend
	for i, degenerate := 1, false; ; i++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		found := s.sweep(s.duals, beyond)
		degenerate = degenerate || i >= least && found.astray*crowded > n
		owed.note(found.owed)
		distance.note(found.distance)
		forHubs := owed.isFalling() && found.owed > light*arcs
		forAstray := distance.isFalling() && degenerate && found.astray*steady > n
		if i >= least && !forHubs && !forAstray || found.astray == 0 || i == most {
			return found.owed > heavy*arcs || found.astray*crowded > n, nil
		}
	}
}
