package decimal

// Telling the noise of floats from a real loss.
//
// A number that keeps seven digits has lost only noise. One that keeps fewer is rounded
// coarsely. Among many floats a few always are, because they happen to lie near 0, and
// their errors are no larger than those of the rest. Such strays are known by having
// seven digits or more themselves, and by being far fewer than the numbers just above
// them in size. Any other coarse rounding is a real loss.

const (
	// fineUnits is the least size of a number that keeps seven digits for certain. Its
	// inverse is the relative change above which rounding is coarse.
	fineUnits = 1e7
	// nearUnits is the size up to which a number counts as just above the coarse ones.
	nearUnits = 1e10
	// nearPerStray is how many of those excuse one stray. Evenly spread floats have 4,000.
	nearPerStray = 200
)

// losses sums up what rounding did to a list of numbers.
type losses struct {
	fine, coarse int  // numbers that were rounded so
	near         int  // numbers from fineUnits to nearUnits, rounded or not
	short        bool // a number of fewer than seven digits was rounded
	worst        Number
	worstShare   float64
}

// add counts a number that has become so many units. The change is in the number's own units.
func (l *losses) add(n Number, units, change int64) {
	if size := abs(units); size >= fineUnits && size < nearUnits {
		l.near++
	}
	if change == 0 {
		return
	}
	share := float64(change) / float64(abs(n.Digits))
	if share <= 1/fineUnits {
		l.fine++
		return
	}
	l.coarse++
	l.short = l.short || abs(n.Digits) < fineUnits/10
	if share > l.worstShare {
		l.worst, l.worstShare = n, share
	}
}

// isCoarse reports whether more than strays were rounded coarsely. Where other numbers
// have lost noise, one stray needs no excuse.
func (l *losses) isCoarse() bool { return l.short || l.coarse > min(l.fine, 1)+l.near/nearPerStray }
