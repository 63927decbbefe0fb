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
	"math"
	"slices"
)

const (
	// epsilonStep is the factor between one ε and the next. A larger one makes
	// fewer phases, each with longer searches.
	epsilonStep = 4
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

// solve assigns every row exactly. spread is the range of the finite costs.
func (s *solver) solve(spread float64) error {
	done, err := s.attempt()
	if done || err != nil {
		return err
	}
	epsilon, err := s.firstPhase(spread)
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
		if err := s.phase(epsilon, s.Rows-lastRows); err != nil {
			return err
		}
		last := epsilon <= finest
		if !last && (epsilon > promising || phases < phasesPerAttempt) {
			continue
		}
		estimate := slices.Clone(s.prices)
		if whole { // which keeps the sums exact, and ties tied
			rounded := make([]float64, s.Columns)
			for j, price := range s.prices {
				rounded[j] = math.Round(price)
			}
			s.setPrices(rounded)
		}
		if last {
			return s.phase(0, s.Rows)
		}
		done, err := s.attempt()
		if done || err != nil {
			return err
		}
		s.setPrices(estimate)
		phases = 0
	}
}

// attempt starts afresh from the prices, and assigns rows exactly for as long as
// that goes well. It reports whether it assigned them all.
func (s *solver) attempt() (done bool, err error) {
	s.restart()
	s.longest = 0
	for s.assigned < s.Rows {
		if s.scans > s.grace+s.Rows+patience*s.assigned && s.Rows-s.assigned > lastRows && s.longest > 0 {
			return false, nil
		}
		if err := s.assignNext(0); err != nil {
			return false, err
		}
	}
	return true, nil
}

// firstPhase assigns the rows that an attempt has left. Its ε starts at the longest
// path so far, and grows up to limit while the phase drags on. It returns the last ε.
func (s *solver) firstPhase(limit float64) (epsilon float64, err error) {
	epsilon, s.scans = min(s.longest, limit), 0
	for s.assigned < s.Rows {
		if s.scans > s.Rows {
			epsilon, s.scans = min(epsilon*epsilonStep, limit), 0
		}
		if err := s.assignNext(epsilon); err != nil {
			return 0, err
		}
	}
	return epsilon, nil
}

// phase starts afresh from the prices, and assigns so many rows.
func (s *solver) phase(epsilon float64, rows int) error {
	s.restart()
	for s.assigned < rows {
		if err := s.assignNext(epsilon); err != nil {
			return err
		}
	}
	return nil
}

// isWhole reports whether every finite cost is a whole number.
func (m Matrix) isWhole() bool {
	for i := range m.Rows {
		for _, cost := range m.Row(i) {
			if cost != math.Trunc(cost) {
				return false
			}
		}
	}
	return true
}
