package graph

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math"
	"slices"
)

// Unbounded is the upper end of an interval that has none. Larger degrees are
// taken as Unbounded.
const Unbounded = math.MaxInt32 - 1

// Interval is the degrees from Lo to Hi, both included.
type Interval struct{ Lo, Hi int }

// Domain is a set of degrees. It is an immutable value, and equal sets compare
// equal with ==. The zero value is the empty set, which no degree satisfies.
type Domain struct {
	least, end int32  // every member lies in [least, end)
	gaps       string // for each gap, the members just below and above it, in 4 bytes each; or everyOther
}

const gapBytes = 8

// everyOther stands for the gaps of any domain that goes in steps of two. It is too
// short to be a list of gaps.
const everyOther = "2"

// AtMostOne returns {0, 1}, the domain of a vertex in a matching.
func AtMostOne() Domain { return Domain{end: 2} }

// Exactly returns {k}.
func Exactly(k int) Domain { return Between(k, k) }

// Between returns the degrees from lo to hi, which is empty if lo > hi.
func Between(lo, hi int) Domain {
	lo, hi = max(lo, 0), min(hi, Unbounded)
	if lo > hi {
		return Domain{}
	}
	return Domain{least: int32(lo), end: int32(hi + 1)}
}

// Quota returns 0 and the degrees from lower to upper: the domain of a post
// that is either closed or within its quota.
func Quota(lower, upper int) Domain { return NewDomain(Interval{0, 0}, Interval{lower, upper}) }

// Odd returns the odd degrees. With [Even] at the other vertices, the solutions are
// the T-joins.
func Odd() Domain { return byTwos(1, Unbounded) }

// Even returns the even degrees, 0 among them.
func Even() Domain { return byTwos(0, Unbounded) }

// byTwos returns lo, lo+2 and so on, up to hi. lo is not negative.
func byTwos(lo, hi int) Domain {
	d := Between(lo, hi-(hi-lo)&1)
	if d.Max() > d.Min() {
		d.gaps = everyOther
	}
	return d
}

// withGaps returns d with the given list of gaps, in the one form that equal sets share.
func (d Domain) withGaps(gaps string) Domain {
	d.gaps = gaps
	count := len(gaps) / gapBytes
	if count > 0 && d.Max()-d.Min() == 2*count { // there is room only for single degrees and gaps of one
		d.gaps = everyOther
	}
	return d
}

// NewDomain returns the union of the intervals, which may overlap and come in
// any order.
func NewDomain(intervals ...Interval) Domain {
	byLo := func(a, b Interval) int { return cmp.Compare(a.Lo, b.Lo) }
	if !slices.IsSortedFunc(intervals, byLo) {
		intervals = slices.Clone(intervals)
		slices.SortFunc(intervals, byLo)
	}
	var d Domain
	gaps := make([]byte, 0, 4*gapBytes)
	for _, in := range intervals {
		switch next := Between(in.Lo, in.Hi); {
		case next.IsEmpty():
		case d.IsEmpty():
			d = next
		default:
			if next.least > d.end {
				gaps = binary.LittleEndian.AppendUint32(gaps, uint32(d.end-1))
				gaps = binary.LittleEndian.AppendUint32(gaps, uint32(next.least))
			}
			d.end = max(d.end, next.end)
		}
	}
	return d.withGaps(string(gaps))
}

// IsEmpty reports whether d allows no degree at all.
func (d Domain) IsEmpty() bool { return d.end == 0 }

// HasGaps reports whether d is more than one interval.
func (d Domain) HasGaps() bool { return d.gaps != "" }

// InStepsOfTwo reports whether d has gaps, and holds just every second degree from its
// least to its greatest, as {0, 2} and [Odd] do.
func (d Domain) InStepsOfTwo() bool { return d.gaps == everyOther }

// Min returns the least degree in d, or 0 if it is empty.
func (d Domain) Min() int { return int(d.least) }

// Max returns the greatest degree in d, or -1 if it is empty.
func (d Domain) Max() int { return int(d.end) - 1 }

// Contains reports whether d allows the degree k.
func (d Domain) Contains(k int) bool {
	next, ok := d.Ceil(k)
	return ok && next == k
}

// Ceil returns the least degree in d that is at least k, if there is one.
func (d Domain) Ceil(k int) (degree int, ok bool) {
	if d.IsEmpty() || k > d.Max() {
		return 0, false
	}
	return max(k, d.interval(d.reaching(k)).Lo), true
}

// Floor returns the greatest degree in d that is at most k, if there is one.
func (d Domain) Floor(k int) (degree int, ok bool) {
	if d.IsEmpty() || k < d.Min() {
		return 0, false
	}
	i := d.reaching(k)
	if in := d.interval(i); in.Lo <= k {
		return min(k, in.Hi), true
	}
	return d.interval(i - 1).Hi, true
}

// Intervals yields the maximal intervals of d in increasing order. [Odd] and [Even] have
// a billion, so cut them down with [Domain.Within] first.
func (d Domain) Intervals() iter.Seq[Interval] {
	return func(yield func(Interval) bool) {
		if d.IsEmpty() {
			return
		}
		for i := range d.gapCount() + 1 {
			if !yield(d.interval(i)) {
				return
			}
		}
	}
}

// Within returns the degrees of d from lo to hi.
func (d Domain) Within(lo, hi int) Domain {
	lo, okLo := d.Ceil(lo)
	hi, okHi := d.Floor(hi)
	if !okLo || !okHi || lo > hi {
		return Domain{}
	}
	if d.InStepsOfTwo() {
		return byTwos(lo, hi)
	}
	return Between(lo, hi).withGaps(d.gaps[d.reaching(lo)*gapBytes : d.reaching(hi)*gapBytes])
}

// Minus returns what d still allows once k edges are taken: each degree that
// is at least k, less k. An unbounded domain stays unbounded.
func (d Domain) Minus(k int) Domain {
	if k <= 0 {
		return d
	}
	if d.InStepsOfTwo() {
		lo, ok := d.Ceil(k)
		switch {
		case !ok:
			return Domain{}
		case d.isEndless():
			return byTwos(lo-k, Unbounded)
		}
		return byTwos(lo-k, d.Max()-k)
	}
	rest := make([]Interval, 0, 4)
	for in := range d.Intervals() {
		if in.Hi != Unbounded {
			in.Hi -= k
		}
		rest = append(rest, Interval{in.Lo - k, in.Hi})
	}
	return NewDomain(rest...)
}

// isEndless reports whether d has no upper end. The odd degrees stop one short of [Unbounded].
func (d Domain) isEndless() bool { return d.Max() >= Unbounded-1 }

func (d Domain) gapCount() int {
	if d.InStepsOfTwo() {
		return (d.Max() - d.Min()) / 2
	}
	return len(d.gaps) / gapBytes
}

// reaching returns the index of the first interval that ends at k or later, or
// else of the last.
func (d Domain) reaching(k int) int {
	if d.InStepsOfTwo() {
		return (min(max(k, d.Min()), d.Max()) - d.Min() + 1) / 2
	}
	lo, hi := 0, len(d.gaps)/gapBytes
	for lo < hi {
		if mid := (lo + hi) / 2; d.word(2*mid) < k {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func (d Domain) interval(i int) Interval {
	if d.InStepsOfTwo() {
		return Interval{d.Min() + 2*i, d.Min() + 2*i}
	}
	in := Interval{d.Min(), d.Max()}
	if i > 0 {
		in.Lo = d.word(2*i - 1)
	}
	if i < len(d.gaps)/gapBytes {
		in.Hi = d.word(2 * i)
	}
	return in
}

func (d Domain) word(i int) int {
	s := d.gaps[4*i : 4*i+4]
	return int(s[0]) | int(s[1])<<8 | int(s[2])<<16 | int(s[3])<<24
}
