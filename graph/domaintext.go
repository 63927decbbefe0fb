package graph

import (
	"errors"
	"strconv"
	"strings"
)

// ParseDomain reads a domain written as degrees and ranges between commas, such
// as "0,3-5,8". "2-" has no upper end, and "none" is the empty set. "odd" and
// "even" may stand alone or before one range: "odd 3-" is 3, 5, 7 and so on.
// The words may have capitals.
func ParseDomain(text string) (Domain, error) {
	plain := strings.ToLower(strings.TrimSpace(text))
	if plain == "none" {
		return Domain{}, nil
	}
	for parity, word := range parityWords {
		rest, found := strings.CutPrefix(plain, word)
		if !found {
			continue
		}
		if rest == "" {
			return byTwos(parity, Unbounded), nil
		}
		span, err := parseRanges(rest)
		if err != nil || span.HasGaps() {
			return Domain{}, invalidf("domain %q: %q may stand alone or before one range, like %s 2-9", text, word, word)
		}
		return byTwos(parity, Unbounded).Within(span.Min(), span.Max()), nil
	}
	return parseRanges(text)
}

// parityWords is indexed by a degree modulo 2.
var parityWords = [2]string{"even", "odd"}

func parseRanges(text string) (Domain, error) {
	intervals := make([]Interval, 0, 4)
	for part := range strings.SplitSeq(text, ",") {
		first, last, isRange := strings.Cut(part, "-")
		lo, ok := parseDegree(first)
		hi := lo
		if ok && isRange {
			hi = Unbounded
			if strings.TrimSpace(last) != "" {
				hi, ok = parseDegree(last)
			}
		}
		if !ok {
			return Domain{}, invalidf("domain %q: %q is neither a degree nor a range; write it like 0,3-5,8", text, part)
		}
		if lo > hi {
			return Domain{}, invalidf("domain %q: the lower end %d is above the upper end %d", text, lo, hi)
		}
		intervals = append(intervals, Interval{lo, hi})
	}
	return NewDomain(intervals...), nil
}

func parseDegree(text string) (int, bool) {
	k, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
	return int(min(k, Unbounded)), err == nil || errors.Is(err, strconv.ErrRange)
}

// String writes d as [ParseDomain] reads it.
func (d Domain) String() string {
	if d.IsEmpty() {
		return "none"
	}
	const longestList = 1000 // degrees; a domain in steps of two may have a billion
	if d.InStepsOfTwo() && (d.isEndless() || d.gapCount() >= longestList) {
		word, hi := parityWords[d.Min()%2], d.Max()
		if d.isEndless() {
			hi = Unbounded
		}
		if d.Min() < 2 && d.isEndless() {
			return word
		}
		return word + " " + Between(d.Min(), hi).String()
	}
	text := make([]byte, 0, 32)
	for in := range d.Intervals() {
		text = strconv.AppendInt(append(text, ','), int64(in.Lo), 10)
		if in.Hi == Unbounded {
			text = append(text, '-')
		} else if in.Hi > in.Lo {
			text = strconv.AppendInt(append(text, '-'), int64(in.Hi), 10)
		}
	}
	return string(text[1:])
}

// MarshalText writes d as [Domain.String] does.
func (d Domain) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads d as [ParseDomain] does.
func (d *Domain) UnmarshalText(text []byte) error {
	parsed, err := ParseDomain(string(text))
	if err == nil {
		*d = parsed
	}
	return err
}
