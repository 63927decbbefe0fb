package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// This file derives Gomory's mixed-integer cuts (1960), in integers.
//
// Every column and every row's slack is an integer. Measure each from one of its
// bounds, as zₖ ≥ 0. Any integer multiples of rows then give Σ fₖ zₖ ≡ f (mod d)
// with 0 ≤ fₖ < d, and if f is not 0,
//
//	Σ min(fₖ (d − f), (d − fₖ) f) zₖ ≥ f (d − f).
//
// The multipliers are only guessed in floating point: the cut holds whatever they are.

const (
	maxModulus    = 1 << 10
	maxSourceCoef = 1 << 16 // rows with larger coefficients are not combined, so nothing overflows
	maxSourceSize = 1 << 24 // nor are more coefficients than this

	wholeTolerance = 1e-7 // how near to an integer a multiple of a fraction must come
)

// side returns the bound of a row that is nearer to its value, and 1 if that is
// the lower one or else -1.
func (s *separator) side(i int32) (bound, sign int64) {
	if r := &s.m.rows[i]; s.sums[i]-float64(r.lo) < float64(r.hi)-s.sums[i] {
		return r.lo, 1
	}
	return s.m.rows[i].hi, -1
}

// isHigh reports whether a column is to be measured down from 1.
func (s *separator) isHigh(col int32) bool {
	return s.value[col] == 1 || s.isFree(col) && s.x[col] > 0.5
}

func mod(a, d int64) int64 {
	a %= d
	return a + a>>63&d
}

// proposeGomory proposes the cut from multipliers by row, each in [0, d).
func (s *separator) proposeGomory(multipliers []term, d int64) {
	f, size := int64(0), 0
	for _, y := range multipliers {
		r := &s.m.rows[y.index]
		size += len(r.terms)
		if r.largest > maxSourceCoef || size > maxSourceSize {
			s.discard()
			return
		}
		for _, t := range r.terms {
			s.add(t.index, y.coef*t.coef)
		}
		bound, _ := s.side(y.index)
		f += y.coef * bound
	}
	s.work += int64(combineWork*size + strengthenWork*len(s.support))
	for _, c := range s.support {
		if s.isHigh(c) {
			f -= s.coefs[c]
		}
	}
	f = mod(f, d)
	if f == 0 {
		s.discard()
		return
	}
	// The cut is built negated, as an upper bound.
	strength := func(coef int64) int64 { coef = mod(coef, d); return min(coef*(d-f), (d-coef)*f) }
	hi := -f * (d - f)
	for _, c := range s.support {
		if s.isHigh(c) {
			s.coefs[c] = strength(-s.coefs[c])
			hi += s.coefs[c]
		} else {
			s.coefs[c] = -strength(s.coefs[c])
		}
	}
	for _, y := range multipliers {
		bound, sign := s.side(y.index)
		scale := -sign * strength(-sign*y.coef)
		for _, t := range s.m.rows[y.index].terms {
			s.coefs[t.index] += scale * t.coef
		}
		hi += scale * bound
	}
	s.propose(hi)
}

// separateTableau proposes cuts from those rows of the tableau that have a small
// common denominator.
func (s *separator) separateTableau() {
	var sources []simplex.Entry
	for c, x := range s.x {
		if min(x, 1-x) > leastFraction && s.lp.IsBasic(int32(c)) {
			sources = append(sources, simplex.Entry{Index: int32(c), Value: x * (1 - x) / s.lp.Norm(int32(c))})
		}
	}
	slices.SortStableFunc(sources, func(a, b simplex.Entry) int { return cmp.Compare(b.Value, a.Value) })
	var multipliers []term
	stop := s.charge() + tableauEffort*int64(s.m.size)
	for _, source := range sources {
		if s.charge() > stop || !s.running() {
			return
		}
		if denominator(s.x[source.Index], maxModulus) == 0 {
			continue
		}
		s.duals = s.lp.InverseRow(source.Index, s.duals)
		d := int64(1)
		for i := 0; i < len(s.duals) && d > 0; i++ {
			s.duals[i].Value *= s.m.units[s.duals[i].Index]
			d *= denominator(s.duals[i].Value*float64(d), maxModulus/d)
		}
		if d <= 1 {
			continue
		}
		multipliers = multipliers[:0]
		for _, y := range s.duals {
			if coef := mod(int64(math.Round(y.Value*float64(d))), d); coef != 0 {
				multipliers = append(multipliers, term{y.Index, coef})
			}
		}
		s.proposeGomory(multipliers, d)
	}
}

// denominator returns the least q up to most for which q·x is nearly an integer,
// by continued fractions, or 0 if there is none.
func denominator(x float64, most int64) int64 {
	before, q := 0.0, 1.0
	for rest := x; q <= float64(most); {
		if math.Abs(float64(q*x)-math.Round(q*x)) < wholeTolerance {
			return int64(q)
		}
		rest = 1 / (rest - math.Floor(rest))
		before, q = q, float64(math.Floor(rest)*q)+before
	}
	return 0
}
