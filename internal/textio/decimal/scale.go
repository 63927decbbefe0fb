package decimal

import (
	"errors"
	"fmt"
	"math"
)

// Scaling is the common unit that [Scale] chose.
type Scaling struct {
	Places   int     // the unit is ten to the power of -Places
	Rounded  int     // how many numbers had to be rounded
	MaxError float64 // the most that rounding changed any of them
	// Coarse says that more was lost than the noise in the last digits of floats, so
	// that another solution may be better for the numbers as they were given.
	Coarse bool
	worst  Number // the number that lost the greatest share of itself
}

// Note says what was rounded, or is empty if nothing was.
func (s Scaling) Note() string {
	if s.Rounded == 0 {
		return ""
	}
	what := fmt.Sprintf("%d weights were", s.Rounded)
	if s.Rounded == 1 {
		what = "1 weight was"
	}
	return fmt.Sprintf("%s rounded to %d decimal places; the largest error is %.2g", what, s.Places, s.MaxError)
}

// Warning is the note for a scaling that is coarse.
func (s Scaling) Warning() string {
	units, _ := s.worst.round(s.Places)
	return fmt.Sprintf("%s. That turns %s into %s, and may change which solution is best; "+
		"make the largest weights smaller",
		s.Note(), Append(nil, s.worst.Digits, int(s.worst.Places)), Append(nil, units, s.Places))
}

// Scale turns the numbers at(0) to at(count-1) into integers, which it passes to
// put. It keeps as many decimal places as they need and as [MaxUnits] and
// [MaxTotal] allow, and rounds the rest half to even. It does not read a number
// again once it has put it, so both may use the same storage.
func Scale(count int, at func(i int) Number, put func(i int, units int64)) (Scaling, error) {
	return ScaleRepeated(count, nil, at, put)
}

// ScaleRepeated is [Scale] where number i counts times(i) times towards [MaxTotal],
// which is at least once. A nil times stands for once each.
func ScaleRepeated(
	count int, times func(i int) int64, at func(i int) Number, put func(i int, units int64),
) (Scaling, error) {
	needed, allowed := 0, math.MaxInt
	for i := range count {
		n := at(i)
		needed = max(needed, int(n.Places))
		allowed = min(allowed, n.mostPlaces())
	}
	s := Scaling{Places: min(needed, allowed)}
	for s.Places < needed || count > MaxTotal/MaxUnits || times != nil {
		fits, allTens := try(count, times, at, s.Places)
		if fits && (s.Places == 0 || !allTens) {
			break
		}
		s.Places--
		if s.Places < 0 && times != nil {
			return Scaling{}, errors.New("the weights times the capacities together pass the limit of 2*10^18")
		} else if s.Places < 0 {
			return Scaling{}, errors.New("the weights together pass the limit of 2*10^18")
		}
	}
	var loss losses
	for i := range count {
		n := at(i)
		units, change := n.round(s.Places)
		if change != 0 {
			s.Rounded++
			s.MaxError = max(s.MaxError, float64(change)*math.Pow10(-int(n.Places)))
		}
		loss.add(n, units, change)
		put(i, units)
	}
	s.Coarse, s.worst = loss.isCoarse(), loss.worst
	return s, nil
}

// try reports whether the numbers, rounded to places, fit together, and whether
// all of them then end in 0, so that the last place would be wasted.
func try(count int, times func(int) int64, at func(int) Number, places int) (fits, allTens bool) {
	total, allTens := int64(0), true
	for i := range count {
		units, _ := at(i).round(places)
		size := abs(units)
		if times != nil {
			often := times(i)
			if size > MaxTotal/often {
				return false, false
			}
			size *= often
		}
		total += size
		if total > MaxTotal {
			return false, false
		}
		allTens = allTens && units%10 == 0
	}
	return true, allTens
}

// Units returns n in units of ten to the power of -places, and how much rounding
// changed it, if that is within [MaxUnits].
func (n Number) Units(places int) (units int64, change float64, fits bool) {
	if places > n.mostPlaces() {
		return 0, 0, false
	}
	units, lost := n.round(places)
	return units, float64(lost) * math.Pow10(-int(n.Places)), true
}

// mostPlaces returns the most decimal places at which n stays within MaxUnits.
func (n Number) mostPlaces() int {
	size, places := abs(n.Digits), int(n.Places)
	if size == 0 {
		return math.MaxInt
	}
	for ; size > MaxUnits; places-- {
		size = (size + 9) / 10
	}
	for ; size <= MaxUnits/10; places++ {
		size *= 10
	}
	return places
}

// round returns n in units of 10^-places, and the size of the change in n's own units.
func (n Number) round(places int) (units, change int64) {
	drop, size := int(n.Places)-places, abs(n.Digits)
	switch {
	case size == 0 || drop > maxDigits:
		return 0, size
	case drop <= 0:
		return n.Digits * pow10[-drop], 0
	}
	unit := pow10[drop]
	units, change = size/unit, size%unit
	if 2*change > unit || 2*change == unit && units%2 == 1 {
		units, change = units+1, unit-change
	}
	if n.Digits < 0 {
		units = -units
	}
	return units, change
}

func abs(x int64) int64 { return max(x, -x) }
