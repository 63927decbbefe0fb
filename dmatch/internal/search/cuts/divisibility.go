package cuts

import "github.com/gfactor/gfactor/internal/algo/divisibility"

// failsDivisibility reports whether it finds a sum of equations that no integers meet.
// It takes those whose coefficients are small enough to add up.
func (m *model) failsDivisibility() bool {
	var system divisibility.System
	for i, r := range m.rows[:m.constraints] {
		if r.lo == r.hi && r.largest <= maxSourceCoef {
			system.AddRow(i, r.lo, 0)
			for _, t := range r.terms {
				system.AddTerm(t.index, t.coef)
			}
		}
	}
	_, found := system.Refute(m.cols())
	return found
}
