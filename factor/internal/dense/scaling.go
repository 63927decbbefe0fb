package dense

// This file finds prices from which the exact searches are short.
//
// An exact search leaves all the pairs in its tree tight, so the next one that
// touches the tree walks through it again. With costs such as i·j, that is every
// row each time. In an ε-phase, a search also raises the prices in its tree by ε,
// which turns later searches away. The phase ends soon, with prices that are wrong
// by a few ε, and the next one starts from them with a smaller ε. The idea is from
// Guthe and Thuerck, ACM Algorithm 1015.
//
// Here ε first grows from the length of the paths, instead of starting at the range
// of the costs. Huge costs that no good assignment uses then stay out of the prices,
// where they would swamp the small ones. Only prices are kept from an ε-phase, so
// nothing here bears on whether the result is right.

import (
	"context"
	"math"
)

const (
	// epsilonStep is the factor between one ε and the next. A larger one makes
	// fewer phases, each with longer searches.
	epsilonStep = 4
	// grace is the scans that cost less than the phases of scaling.
	grace = 4000
	// patience is the scans that an exact attempt may make for each row that it has
	// assigned, beyond its grace and one for each row of the matrix.
	patience = 4
	// lastRows have the longest searches. An ε-phase leaves them out, since they
	// improve the prices little. An attempt that has come so far always goes on.
	lastRows = 12
	// phasesPerAttempt are run between two exact attempts.
	phasesPerAttempt = 2
	// finestEpsilon, times the first ε, is about what rounding loses of a price.
	finestEpsilon = 0x1p-50
)

// scale assigns every row exactly, after an attempt that was given up.
func (s *Solver) scale(ctx context.Context) error {
	epsilon, err := s.firstPhase(ctx, s.spread())
	if err != nil {
		return err
	}
	whole, finest := s.isWhole(), epsilon*finestEpsilon
	if whole {
		finest = 1.0 / epsilonStep
	}
	// A row's best columns lie about this far apart, so no attempt is made before.
	promising := epsilon * epsilonStep * epsilonStep / float64(s.Rows)
	for phases := 1; ; phases++ {
		epsilon /= epsilonStep
		if err := s.phase(ctx, epsilon); err != nil {
			return err
		}
		last := epsilon <= finest
		if !last && (epsilon > promising || phases < phasesPerAttempt) {
			continue
		}
		s.kept = append(s.kept[:0], s.prices...)
		floor := s.floor
		if whole {
			s.roundPrices()
		}
		if last {
			return s.phase(ctx, 0)
		}
		s.restart()
		done, err := s.attempt(ctx)
		if done || err != nil {
			return err
		}
		s.setPrices(s.kept)
		s.floor, phases = floor, 0
	}
}

// roundPrices makes the prices whole, which keeps the sums exact, and ties tied.
func (s *Solver) roundPrices() {
	for j, price := range s.prices {
		s.prices[j] = math.Round(price)
	}
	s.floor = math.Round(s.floor)
	s.lowerBounds(0.5)
}

// attempt assigns the free rows exactly for as long as that goes well. It reports
// whether it assigned them all.
func (s *Solver) attempt(ctx context.Context) (done bool, err error) {
	s.longest = 0
	allowed := s.Rows + patience*s.Rows
	if !s.eager {
		allowed += grace
	}
	for !s.isComplete() {
		dragging := s.scans > allowed-patience*len(s.free) && s.longest > 0
		if dragging && len(s.free) > lastRows {
			return false, nil
		}
		if err := s.assignNext(ctx, 0); err != nil {
			return false, err
		}
	}
	return true, nil
}

// firstPhase assigns the rows that an attempt has left. Its ε starts at the longest
// path so far, and grows up to limit while the phase drags on. It returns the last ε.
func (s *Solver) firstPhase(ctx context.Context, limit float64) (epsilon float64, err error) {
	epsilon, s.scans = min(s.longest, limit), 0
	for len(s.free) > 0 {
		if s.scans > s.Rows {
			epsilon, s.scans = min(epsilon*epsilonStep, limit), 0
		}
		if err := s.assignNext(ctx, epsilon); err != nil {
			return 0, err
		}
	}
	return epsilon, nil
}

// phase starts afresh from the prices. It assigns every row if epsilon is 0, and
// otherwise all but the last.
func (s *Solver) phase(ctx context.Context, epsilon float64) error {
	s.restart()
	for len(s.free) > lastRows || (epsilon == 0 && !s.isComplete()) {
		if err := s.assignNext(ctx, epsilon); err != nil {
			return err
		}
	}
	return nil
}

// eachFinite yields the finite costs, with those of staying out.
func (m *Matrix) eachFinite(yield func(float64) bool) {
	for i := range m.Rows + 1 {
		costs := m.Outside
		if i < m.Rows {
			costs = m.Row(i)
		}
		for _, cost := range costs {
			if cost <= MaxCost && !yield(cost) {
				return
			}
		}
	}
}

// spread returns the distance from the least finite cost to the greatest.
func (m *Matrix) spread() float64 {
	low, high := MaxCost, -MaxCost
	for cost := range m.eachFinite {
		if cost < low || cost > high {
			low, high = min(low, cost), max(high, cost)
		}
	}
	return high - low
}

// isWhole reports whether every finite cost is a whole number.
func (m *Matrix) isWhole() bool {
	for cost := range m.eachFinite {
		if cost != math.Trunc(cost) {
			return false
		}
	}
	return true
}
