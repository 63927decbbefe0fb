// Package decimal reads and writes decimal numbers exactly, and scales a list
// of them to integers in one common unit.
package decimal

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// MaxUnits is the largest magnitude of a number, before and after scaling.
	MaxUnits = 1e12
	// MaxTotal is the largest sum of the magnitudes of a scaled list.
	MaxTotal = 2e18

	maxDigits = 18   // what an int64 always holds
	minExp    = -360 // below the least float64
	maxPlain  = 24   // the most decimal places that are written without an exponent
)

// ErrSyntax is matched by the error for a text that is no number at all.
var ErrSyntax = errors.New("is not a number")

// Number is Digits times ten to the power of -Places.
type Number struct {
	Digits int64
	Places int16 // never negative
}

// Parse reads a number such as "12", "-0.5" or "6.7e-05". Its errors read as
// the end of a sentence that begins with what the number is: "the weight ".
//
// Digits after the 18th significant one only make the 18th non-zero, which is
// enough to round correctly to the 13 that [Scale] can keep.
func Parse(text string) (Number, error) {
	mantissa, negative := strings.CutPrefix(text, "-")
	if !negative {
		mantissa = strings.TrimPrefix(text, "+")
	}
	digits, exp, rest, ok := parseMantissa(mantissa)
	if ok && rest != "" {
		power, err := strconv.ParseInt(rest[1:], 10, 32)
		ok = rest[0]|0x20 == 'e' && (err == nil || errors.Is(err, strconv.ErrRange))
		exp += power
	}
	if !ok {
		return Number{}, fmt.Errorf("%.40q %w", text, ErrSyntax)
	}
	if digits == 0 {
		return Number{}, nil
	}
	for ; exp < 0 && digits%10 == 0; exp++ {
		digits /= 10
	}
	for ; exp > 0 && digits <= MaxUnits; exp-- {
		digits *= 10
	}
	if exp > 0 || exp >= -6 && digits > MaxUnits*pow10[-exp] {
		return Number{}, fmt.Errorf("%.40s passes the limit of 10^12", text)
	}
	if exp < minExp {
		return Number{}, fmt.Errorf("%.40s has more than %d decimal places", text, -minExp)
	}
	if negative {
		digits = -digits
	}
	return Number{digits, int16(-exp)}, nil
}

// parseMantissa reads digits with at most one point, as digits times 10^exp.
func parseMantissa(text string) (digits, exp int64, rest string, ok bool) {
	point, i := false, 0
	for ; i < len(text); i++ {
		d := int64(text[i] - '0')
		if text[i] == '.' && !point {
			point = true
			continue
		} else if d > 9 {
			break
		}
		ok = true
		if point {
			exp--
		}
		if digits < pow10[maxDigits-1] {
			digits = 10*digits + d
			continue
		}
		exp++
		if d != 0 && digits%10 == 0 {
			digits++
		}
	}
	return digits, exp, text[i:], ok
}

// FromFloat returns the shortest decimal that stands for f, so 0.1 is one
// tenth. Its errors read like those of [Parse].
func FromFloat(f float64) (Number, error) {
	if f == math.Trunc(f) && math.Abs(f) <= MaxUnits {
		return Number{Digits: int64(f)}, nil
	}
	if math.Abs(f) < MaxUnits {
		return fromFraction(f), nil
	}
	return Parse(strconv.FormatFloat(f, 'g', -1, 64))
}

// fromFraction is FromFloat for a number within the limit that is not whole. It
// allocates nothing. The shortest digits never end in 0, and are at most 17.
func fromFraction(f float64) Number {
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(f), 'e', -1, 64) // as in 1.25e-07 or 5e-324
	e := len(text) - len("e-07")
	if text[e] != 'e' {
		e--
	}
	digits, places, power := int64(text[0]-'0'), 0, 0
	for _, c := range text[min(2, e):e] {
		digits, places = 10*digits+int64(c-'0'), places+1
	}
	for _, c := range text[e+2:] {
		power = 10*power + int(c-'0')
	}
	if text[e+1] == '-' {
		power = -power
	}
	if f < 0 {
		digits = -digits
	}
	return Number{digits, int16(places - power)}
}

// Append writes units times ten to the power of -places, exactly and without
// trailing zeros, as a number that is valid in JSON.
func Append(dst []byte, units int64, places int) []byte {
	for places > 0 && units%10 == 0 && units != 0 {
		units, places = units/10, places-1
	}
	if places <= 0 || units == 0 {
		return strconv.AppendInt(dst, units, 10)
	}
	if places > maxPlain {
		return strconv.AppendInt(append(strconv.AppendInt(dst, units, 10), 'e'), int64(-places), 10)
	}
	var buffer [20]byte
	digits := strconv.AppendInt(buffer[:0], units, 10)
	if units < 0 {
		dst, digits = append(dst, '-'), digits[1:]
	}
	if whole := len(digits) - places; whole > 0 {
		return append(append(append(dst, digits[:whole]...), '.'), digits[whole:]...)
	}
	dst = append(dst, "0."...)
	for range places - len(digits) {
		dst = append(dst, '0')
	}
	return append(dst, digits...)
}

var pow10 = [maxDigits + 1]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}
