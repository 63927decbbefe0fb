package dense

// This file adds floats without rounding, after Knuth and after Shewchuk, "Adaptive
// Precision Floating-Point Arithmetic" (1997). All the numbers are finite.

import "math"

// sum is a sum of two floats, held exactly: its rounded value and what that lacks.
type sum struct{ rounded, rest float64 }

// twoSum is the error-free addition.
func twoSum(a, b float64) sum {
	rounded := a + b
	share := rounded - a
	return sum{rounded, (a - (rounded - share)) + (b - share)}
}

func (s sum) isBelow(t sum) bool {
	return s.rounded < t.rounded || (s.rounded == t.rounded && s.rest < t.rest)
}

// up returns s, rounded up. It has no branch on the rest, which no processor could foresee.
func (s sum) up() float64 {
	word := int64(math.Float64bits(s.rounded))
	step := word>>63 | 1 // to the next float above; a sum with a rest is not 0
	if s.rest <= 0 {
		step = 0
	}
	return math.Float64frombits(uint64(word + step))
}

// down returns s, rounded down.
func (s sum) down() float64 { return -sum{-s.rounded, -s.rest}.up() }

// addUp returns a+b, rounded up.
func addUp(a, b float64) float64 { return twoSum(a, b).up() }

// AddDown returns a+b, rounded down.
func AddDown(a, b float64) float64 { return twoSum(a, b).down() }

// expansion is a sum of any number of floats, held exactly. Its parts grow in
// magnitude, and share no binary places.
type expansion []float64

// plus adds x in place.
func (e expansion) plus(x float64) expansion {
	if x == 0 {
		return e
	}
	kept := e[:0]
	for _, part := range e {
		s := twoSum(x, part)
		if s.rest != 0 {
			kept = append(kept, s.rest)
		}
		x = s.rounded
	}
	if x != 0 {
		kept = append(kept, x)
	}
	return kept
}

// up returns e, rounded up by a few units in the last place at most.
func (e expansion) up() (total float64) {
	for _, part := range e {
		total = addUp(total, part)
	}
	return total
}

// down is up in the other direction.
func (e expansion) down() (total float64) {
	for _, part := range e {
		total = twoSum(total, part).down()
	}
	return total
}

// tally is an exact sum of many floats. It is faster than an expansion while two floats
// can hold it.
type tally struct {
	high, low float64
	spilled   expansion
}

func (t *tally) add(x float64) {
	high := twoSum(t.high, x)
	low := twoSum(t.low, high.rest)
	t.high, t.low = high.rounded, low.rounded
	if low.rest != 0 {
		t.spilled = t.spilled.plus(low.rest)
	}
}

// total ends the tally.
func (t *tally) total() expansion { return t.spilled.plus(t.low).plus(t.high) }
