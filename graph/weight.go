package graph

import (
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Scaled is a list of numbers turned into exact weights in one common unit.
type Scaled struct {
	Weights []Weight
	// Decimals is the value for [Graph.Decimals]: the fewest places that hold
	// every number exactly, or else the most that [MaxWeight] and
	// [MaxTotalWeight] allow.
	Decimals int
	// MaxError is the most that rounding changed any number: 0 if all are exact.
	MaxError float64
}

// ParseWeights reads decimal numbers such as "12", "-0.5" and "6.7e-05". It
// refuses magnitudes above 10^12, with an error that matches [ErrInvalid].
func ParseWeights(texts []string) (Scaled, error) {
	return scale(len(texts), func(i int) (decimal.Number, error) { return decimal.Parse(strings.TrimSpace(texts[i])) }, atIndex)
}

// ScaleWeights takes each value as the shortest decimal that stands for it, so
// that 0.1 and 0.2 sum to exactly 0.3. It refuses NaN, infinities and magnitudes
// above 10^12, with an error that matches [ErrInvalid].
func ScaleWeights(values []float64) (Scaled, error) {
	return scale(len(values), func(i int) (decimal.Number, error) { return decimal.FromFloat(values[i]) }, atIndex)
}

func atIndex(i int) string { return "index " + strconv.Itoa(i) }

// scale reads count numbers. For an error, place says where one of them is.
func scale(count int, read func(i int) (decimal.Number, error), place func(i int) string) (Scaled, error) {
	weights, places := make([]Weight, count), make([]int16, count)
	for i := range count {
		n, err := read(i)
		if err != nil {
			return Scaled{}, invalidf("%s: the weight %v", place(i), err)
		}
		weights[i], places[i] = Weight(n.Digits), n.Places
	}
	s, err := decimal.Scale(count,
		func(i int) decimal.Number { return decimal.Number{Digits: int64(weights[i]), Places: places[i]} },
		func(i int, units int64) { weights[i] = Weight(units) })
	if err != nil {
		return Scaled{}, invalidf("%v", err)
	}
	return Scaled{weights, s.Places, s.MaxError}, nil
}

// FormatWeight writes a weight of g, or a sum of them, as an exact decimal: with
// [Graph.Decimals] 2, the weight 150 is "1.5".
func (g *Graph) FormatWeight(w Weight) string {
	if g == nil {
		return strconv.FormatInt(int64(w), 10)
	}
	var buffer [48]byte
	return string(decimal.Append(buffer[:0], int64(w), g.Decimals))
}

// Float returns the float64 nearest to a weight of g, or to a sum of them.
func (g *Graph) Float(w Weight) float64 {
	if g == nil || g.Decimals == 0 {
		return float64(w)
	}
	f, _ := strconv.ParseFloat(g.FormatWeight(w), 64) // always a number, and never too large
	return f
}
