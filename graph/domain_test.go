package graph

import (
	"errors"
	"math/bits"
	"testing"
)

// fromMask builds the domain whose members are the set bits, in descending order.
func fromMask(mask uint) Domain {
	var intervals []Interval
	for k := bits.Len(mask); k >= 0; k-- {
		if mask>>k&1 == 1 {
			intervals = append(intervals, Interval{k, k})
		}
	}
	return NewDomain(intervals...)
}

func TestEverySmallDomainActsAsItsSet(t *testing.T) {
	const size = 8
	for mask := range uint(1 << size) {
		d := fromMask(mask)
		if back, err := ParseDomain(d.String()); err != nil || back != d {
			t.Fatalf("%v reads back as %v, %v", d, back, err)
		}
		for k := range size + 1 {
			above, below := mask>>k<<k, mask&(2<<k-1)
			if got, ok := d.Ceil(k); ok != (above != 0) || ok && got != bits.TrailingZeros(above) {
				t.Fatalf("%v.Ceil(%d) = %d, %v", d, k, got, ok)
			}
			if got, ok := d.Floor(k); ok != (below != 0) || ok && got != bits.Len(below)-1 {
				t.Fatalf("%v.Floor(%d) = %d, %v", d, k, got, ok)
			}
			if d.Contains(k) != (mask>>k&1 == 1) || d.Minus(k) != fromMask(mask>>k) {
				t.Fatalf("%v at %d: Contains %v, Minus %v", d, k, d.Contains(k), d.Minus(k))
			}
			for hi := range size + 1 {
				if got := d.Within(k, hi); got != fromMask(above&(2<<hi-1)) {
					t.Fatalf("%v.Within(%d, %d) = %v", d, k, hi, got)
				}
			}
		}
	}
}

func TestParseDomain(t *testing.T) {
	for text, want := range map[string]string{
		" 8, 3 - 5 ,0": "0,3-5,8", "2-": "2-", "0,1,2": "0-2", "0,2-99999999999999999999": "0,2-",
		"Odd": "odd", " EVEN 1-4": "2,4", "None": "none",
	} {
		if d, err := ParseDomain(text); err != nil || d.String() != want {
			t.Errorf("ParseDomain(%q) = %v, %v; want %s", text, d, err, want)
		}
	}
	for _, text := range []string{"", "1,", "-1", "5-2", "1-2-3", "x", "1.5"} {
		if _, err := ParseDomain(text); !errors.Is(err, ErrInvalid) {
			t.Errorf("ParseDomain(%q): error %v", text, err)
		}
	}
}
