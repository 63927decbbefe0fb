package decimal

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func exact(t testing.TB, text string) *big.Rat {
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is no number", text)
	}
	return r
}

func scale(t testing.TB, texts ...string) (scaled []string, s Scaling) {
	scaled = make([]string, len(texts))
	units := make([]int64, len(texts))
	s, err := Scale(len(texts), func(i int) Number {
		n, err := Parse(texts[i])
		if err != nil {
			t.Fatal(err)
		}
		return n
	}, func(i int, u int64) { units[i] = u })
	if err != nil {
		t.Fatal(err)
	}
	for i, u := range units {
		scaled[i] = string(Append(nil, u, s.Places))
		if abs(u) > MaxUnits {
			t.Fatalf("%v: %s scales to %d", texts, texts[i], u)
		}
	}
	return scaled, s
}

func TestScale(t *testing.T) {
	for texts, want := range map[string]string{
		"0.1 0.20 -3 +.5 5. 1e3 -0 0e99":        "0.1 0.2 -3 0.5 5 1000 0 0 at 1",
		"1000000000000 -1e12":                   "1000000000000 -1000000000000 at 0",
		"1e12 0.5 1.5 -2.5 2.51":                "1000000000000 0 2 -2 3 at 0",
		"0.3333333333333333 1":                  "0.333333333333 1 at 12",
		"0.30000000000000004 0.1":               "0.3 0.1 at 1",
		"1e12 0.5000000000000000000000000001":   "1000000000000 1 at 0",
		"999999999999.9":                        "1000000000000 at 0",
		"1e-300 2.5e-300":                       "1e-300 25e-301 at 301",
		"1e-300 7":                              "0 7 at 0",
		"0000000000000000000000012.50000000000": "12.5 at 1",
	} {
		if scaled, s := scale(t, strings.Fields(texts)...); strings.Join(scaled, " ")+" at "+strconv.Itoa(s.Places) != want {
			t.Errorf("%s: got %v at %d, want %s", texts, scaled, s.Places, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{
		"", "-", ".", "e3", "1e", "1e+", "1.2.3", "--1", "+-1", " 1", "1 ", "0x10", "1_0", "1e1_0", "NaN", "Inf", "1,5",
		"1000000000001", "1000000000000.000001", "1e13", "9223372036854775807", "1e99999999999", "1e-99999999999",
	} {
		if n, err := Parse(text); err == nil {
			t.Errorf("%q reads as %v", text, n)
		}
	}
}

func TestTheStatedErrorIsTheLargest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		var texts []string
		for range 1 + rng.IntN(4) {
			texts = append(texts, strconv.FormatInt(rng.Int64N(2e15)>>rng.IntN(50)-1e3, 10)+"e-"+strconv.Itoa(4+rng.IntN(20)))
		}
		scaled, s := scale(t, texts...)
		largest := 0.0
		for i := range texts {
			change, _ := new(big.Rat).Sub(exact(t, texts[i]), exact(t, scaled[i])).Float64()
			largest = max(largest, change, -change)
		}
		half, _ := exact(t, "0.5e-"+strconv.Itoa(s.Places)).Float64()
		if largest > half || s.MaxError < largest*0.999999 || s.MaxError > largest*1.000001 || (s.Note() == "") != (largest == 0) {
			t.Fatalf("%v became %v with %+v, but the largest error is %g", texts, scaled, s, largest)
		}
	}
}

func TestManyLargeWeightsGiveUpPlaces(t *testing.T) {
	all := func(n Number) (Scaling, error) {
		return Scale(3e6, func(int) Number { return n }, func(int, int64) {})
	}
	if s, err := all(Number{912345678912, 3}); err != nil || s.Places != 2 {
		t.Error(s, err)
	}
	if s, err := all(Number{Digits: MaxUnits}); err == nil {
		t.Error(s)
	}
}

// FuzzParse compares with math/big.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1", "-0.5", "6.7e-05", "1e12", "0.12345678901234567890123", "999999999999.9999999999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse(text)
		if err != nil || n.Digits == 0 {
			return
		}
		want := exact(t, text)
		change := new(big.Rat).Sub(want, exact(t, string(Append(nil, n.Digits, int(n.Places)))))
		if share, _ := change.Quo(change, want).Float64(); max(share, -share) > 1e-17 || share != 0 && abs(n.Digits) < 1e17 {
			t.Fatalf("%q reads as %v", text, n)
		}
		scale(t, text)
	})
}
